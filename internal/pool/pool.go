// Package pool hands out units to claims, by priority and then in order of arrival.
// A claim that does not fit holds up those behind it, so none starves.
package pool

import "container/heap"

// A Pool is some units, with a queue for them.
type Pool struct {
	Free    int // below 0 while more are in use than there are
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

// Arrival returns a number that is higher for each later claim on its pool.
func (c *Claim) Arrival() uint64 { return c.arrival }

// First returns the claim at the head of the queue, or nil.
func (p *Pool) First() *Claim {
	if len(p.queue) == 0 {
		return nil
	}
	return p.queue[0]
}

// Waiting returns the length of the queue.
func (p *Pool) Waiting() int { return len(p.queue) }

// Take grants a claim at once and reports true, or queues it.
func (p *Pool) Take(c *Claim) bool {
	p.arrived++
	c.arrival = p.arrived

	goesFirst := len(p.queue) == 0 || c.Priority > p.queue[0].Priority
	if goesFirst && c.Units <= p.Free {
		p.Free -= c.Units
		return true
	}
	heap.Push(&p.queue, c)
	return false
}

// Requeue queues a claim that was granted, in the place that its arrival gives it: ahead of its equals that came later.
func (p *Pool) Requeue(c *Claim) { heap.Push(&p.queue, c) }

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
