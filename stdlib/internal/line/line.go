// Package line keeps many jobs in order, so that one can join, leave or be found without a walk past the others.
package line

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// A Line holds jobs, either all by a key or all by arrival. The zero value is empty.
type Line[Job any] struct {
	first, last *Place
	unfiled     *Place // from here to the last, jobs have yet to be put in order of key
	length      int
	joined      uint64
	classes     []class // by size; none is empty
}

// A Size is what the jobs of one class have in common.
type Size struct {
	Cores int
	Spans bool
}

// rank differs for all sizes.
func (s Size) rank() int {
	if s.Spans {
		return -s.Cores
	}
	return s.Cores
}

type class struct {
	size Size
	root *Place
}

// A Place is that of one job, in the line and in the tree of its class.
type Place struct {
	key         float64
	serial      uint64 // breaks ties
	left, right *Place
	estimate    float64
	shortest    float64 // of the estimates in its subtree

	previous, next *Place
	isFiled        bool // in a tree
	size           Size
	job            any // so that a job can hold its place without naming its own type
}

// Len returns the number of jobs.
func (l *Line[Job]) Len() int { return l.length }

// First returns the job at the head, or nil.
func (l *Line[Job]) First() *Job {
	l.sort()
	if l.first == nil {
		return nil
	}
	return jobAt[Job](l.first)
}

func jobAt[Job any](p *Place) *Job {
	job, _ := p.job.(*Job)
	return job
}

// All yields the jobs in order. The one that is yielded may be removed.
func (l *Line[Job]) All() iter.Seq[*Job] {
	return func(yield func(*Job) bool) {
		l.sort()
		for p := l.first; p != nil; {
			next := p.next
			if !yield(jobAt[Job](p)) {
				return
			}
			p = next
		}
	}
}

// Append adds a job to the end of a line by arrival.
func (l *Line[Job]) Append(job *Job, size Size, estimate float64) *Place {
	if math.IsNaN(estimate) {
		estimate = math.Inf(1) // or it would hide the others' from min
	}
	p := &Place{job: job, size: size, estimate: estimate}
	l.join(p)
	l.file(p)
	return p
}

// Insert adds a job to a line by key, behind all whose key is no greater. That costs no search until the order is asked for.
func (l *Line[Job]) Insert(job *Job, key float64) *Place {
	p := &Place{job: job, key: key}
	l.join(p)
	l.unfiled = cmp.Or(l.unfiled, p)
	return p
}

func (l *Line[Job]) join(p *Place) {
	l.joined++
	l.length++
	p.serial = l.joined
	l.linkAfter(l.last, p)
}

func (l *Line[Job]) sort() {
	for l.unfiled != nil {
		p := l.unfiled
		l.unfiled = p.next
		l.link(p.previous, p.next)

		var previous *Place
		if len(l.classes) > 0 {
			previous = l.classes[0].root.lastUpTo(p.key)
		}
		l.linkAfter(previous, p)
		l.file(p)
	}
}

func (l *Line[Job]) file(p *Place) {
	p.isFiled = true
	i, found := l.classOf(p.size)
	if !found {
		l.classes = slices.Insert(l.classes, i, class{size: p.size})
	}
	l.classes[i].root = l.classes[i].root.with(p)
}

// Remove takes a job out.
func (l *Line[Job]) Remove(p *Place) {
	l.length--
	l.link(p.previous, p.next)
	if p == l.unfiled {
		l.unfiled = p.next
	}
	if !p.isFiled {
		return
	}

	i, _ := l.classOf(p.size)
	l.classes[i].root = l.classes[i].root.without(p)
	if l.classes[i].root == nil {
		l.classes = slices.Delete(l.classes, i, i+1)
	}
}

// linkAfter puts a place behind another, or with nil at the head.
func (l *Line[Job]) linkAfter(previous, p *Place) {
	next := l.first
	if previous != nil {
		next = previous.next
	}
	l.link(previous, p)
	l.link(p, next)
}

// link makes two places neighbours. Nil stands for an end of the line.
func (l *Line[Job]) link(previous, next *Place) {
	if previous == nil {
		l.first = next
	} else {
		previous.next = next
	}
	if next == nil {
		l.last = previous
	} else {
		next.previous = previous
	}
}

func (l *Line[Job]) classOf(size Size) (i int, found bool) {
	return slices.BinarySearchFunc(l.classes, size.rank(), func(c class, rank int) int { return cmp.Compare(c.size.rank(), rank) })
}

// A Test of jobs that passes one estimate must pass all shorter ones. In the course of a Sieve it may only get stricter.
type Test func(size Size, estimate float64) bool

// Sieve yields the jobs of a line by arrival that pass a test, in order. The one that is yielded may be removed.
func (l *Line[Job]) Sieve(passes Test) iter.Seq[*Job] {
	return func(yield func(*Job) bool) {
		heads := make([]*Place, 0, 16) // of each class, the first that may pass
		for _, c := range l.classes {
			head := c.root.firstAfter(0, c.size, passes)
			if head != nil {
				heads = append(heads, head)
			}
		}

		for len(heads) > 0 {
			turn := earliest(heads)
			p := heads[turn]
			if passes(p.size, p.estimate) && !yield(jobAt[Job](p)) {
				return
			}
			heads[turn] = l.nextOfClass(p, passes)
			if heads[turn] == nil {
				heads = slices.Delete(heads, turn, turn+1)
			}
		}
	}
}

func (l *Line[Job]) nextOfClass(p *Place, passes Test) *Place {
	i, found := l.classOf(p.size)
	if !found {
		return nil
	}
	return l.classes[i].root.firstAfter(p.serial, p.size, passes)
}

func earliest(places []*Place) (first int) {
	for i, p := range places {
		if p.serial < places[first].serial {
			first = i
		}
	}
	return first
}
