package interp

import "container/heap"

// A pool hands out units to claims, by priority and then in order of arrival.
// A claim that does not fit holds up those behind it, so none starves.
type pool struct {
	free    int
	queue   claims
	arrived uint64
}

type claim struct {
	units    int
	priority float64
	arrival  uint64
	index    int
	owner    interface{ granted() }
}

// take grants a claim at once and reports true, or queues it.
func (p *pool) take(c *claim) bool {
	if c.units <= p.free && (len(p.queue) == 0 || c.priority > p.queue[0].priority) {
		p.free -= c.units
		return true
	}
	p.arrived++
	c.arrival = p.arrived
	heap.Push(&p.queue, c)
	return false
}

func (p *pool) withdraw(c *claim) {
	heap.Remove(&p.queue, c.index)
	p.give(0)
}

func (p *pool) give(units int) {
	for p.free += units; len(p.queue) > 0 && p.queue[0].units <= p.free; {
		first := p.queue[0]
		heap.Pop(&p.queue)
		p.free -= first.units
		first.owner.granted()
	}
}

type claims []*claim

func (q *claims) Len() int { return len(*q) }

func (q *claims) Less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	return a.priority > b.priority || a.priority == b.priority && a.arrival < b.arrival
}

func (q *claims) Swap(i, j int) {
	s := *q
	s[i], s[j] = s[j], s[i]
	s[i].index, s[j].index = i, j
}

func (q *claims) Push(x any) {
	c, _ := x.(*claim)
	c.index = len(*q)
	*q = append(*q, c)
}

func (q *claims) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}
