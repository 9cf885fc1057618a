// Package pool hands out units to claims, by priority and then in order of arrival.
// A claim that does not fit holds up those behind it, so none starves.
package pool

import "container/heap"

// A Pool is some units, with a queue for them.
type Pool struct {
	Free    int
	queue   claims
	arrived uint64
}

// A Claim asks for units. Its owner embeds it, so that queueing never allocates.
type Claim struct {
	Units    int
	Priority float64
	// Owner is told when a claim that had to queue has got its units.
	Owner   interface{ Granted() }
	arrival uint64
	index   int
}

// Waiting returns the length of the queue.
func (p *Pool) Waiting() int { return len(p.queue) }

// Take grants a claim at once and reports true, or queues it.
func (p *Pool) Take(c *Claim) bool {
	goesFirst := len(p.queue) == 0 || c.Priority > p.queue[0].Priority
	if goesFirst && c.Units <= p.Free {
		p.Free -= c.Units
		return true
	}

	p.arrived++
	c.arrival = p.arrived
	heap.Push(&p.queue, c)
	return false
}

// Withdraw takes a claim out of the queue.
func (p *Pool) Withdraw(c *Claim) {
	heap.Remove(&p.queue, c.index)
	p.Give(0)
}

// Give returns units, and grants the claims that then fit.
func (p *Pool) Give(units int) {
	p.Free += units
	for len(p.queue) > 0 && p.queue[0].Units <= p.Free {
		first := p.queue[0]
		heap.Pop(&p.queue)
		p.Free -= first.Units
		first.Owner.Granted()
	}
}

type claims []*Claim

func (q *claims) Len() int { return len(*q) }

func (q *claims) Less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	return a.Priority > b.Priority || a.Priority == b.Priority && a.arrival < b.arrival
}

func (q *claims) Swap(i, j int) {
	s := *q
	s[i], s[j] = s[j], s[i]
	s[i].index, s[j].index = i, j
}

func (q *claims) Push(x any) {
	c, _ := x.(*Claim)
	c.index = len(*q)
	*q = append(*q, c)
}

func (q *claims) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}
