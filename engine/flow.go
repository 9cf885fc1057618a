package engine

import "slices"

// A Resource is a capacity that flows share, in units per second. The zero
// Resource has none; Solver.SetCapacity gives it some. It belongs to one solver
// and must not be copied while in use.
type Resource struct {
	capacity float64
	demand   sum     // of cost * weight over its flows
	promise  float64 // while passive: no flow on it may pass this level unnoticed
	first    *use
	node     *node // nil while passive
	flows    int32
}

// Capacity returns what the resource offers per second.
func (r *Resource) Capacity() float64 { return r.capacity }

// Flows returns how many flows use the resource.
func (r *Resource) Flows() int { return int(r.flows) }

// share is the level that would fill r if all of its flows ran at it.
func (r *Resource) share() float64 { return r.capacity / r.demand.value() }

// A use ties a flow to a resource, in the resource's list of users.
type use struct {
	flow       *Flow
	resource   *Resource
	cost       float64
	next, prev *use
}

// A Flow is an amount of work that drains through resources. Its owner embeds
// it and may start it again once it has ended.
type Flow struct {
	uses      []use
	weight    float64
	limit     float64 // the highest rate that sharing may give it
	base      float64 // the level that it has beside that
	done      Handler
	group     *group
	more      *extras // nil until it first needs them
	serial    uint64
	index     int32 // in its group's heap
	capped    bool  // its limit is part of the problem that the solver sees
	stopped   bool  // under a tolerance: it was last stopped short of its end
	earlyEnds uint8 // how often a group with a higher base has found it done
}

// extras are what few flows need.
type extras struct {
	milestone
	joined float64 // in a group with a higher base: when it was last level with the virtual clock
	amount float64 // under a tolerance: what it started with
}

func (f *Flow) extras() *extras {
	if f.more == nil {
		f.more = new(extras)
	}
	return f.more
}

// Reset forgets the resources of an idle flow and makes room for n of them.
func (f *Flow) Reset(n int) {
	if cap(f.uses) < n {
		f.uses = make([]use, 0, n)
	}
	f.uses, f.base = f.uses[:0], 0
}

// Guarantee gives an idle flow a rate beside its share, until it is reset. The solver
// does not count that rate on the resources: whoever grants it takes it off their capacities.
func (f *Flow) Guarantee(rate, weight float64) { f.base = rate / weight }

// Use makes an idle flow take cost units of r for each unit of its own rate.
// Costs on the same resource add up.
func (f *Flow) Use(r *Resource, cost float64) {
	if len(f.uses) == cap(f.uses) {
		f.uses = slices.Grow(f.uses, 1)
	}
	f.uses = f.uses[:len(f.uses)+1]
	u := &f.uses[len(f.uses)-1]
	u.flow, u.resource, u.cost = f, r, cost
}

// Running reports whether the flow has started and not ended.
func (f *Flow) Running() bool { return f.group != nil }

// rateAlone returns what sharing would give f if it had its resources to itself, and the one that it would fill, if any.
func (f *Flow) rateAlone() (rate float64, full *Resource) {
	rate = f.limit
	for i := range f.uses {
		if most := f.uses[i].resource.capacity / f.uses[i].cost; most < rate {
			rate, full = most, f.uses[i].resource
		}
	}
	return rate, full
}

// attach enters f in its resources' lists, and reports whether it has them all to itself.
func (f *Flow) attach() (alone bool) {
	alone = true
	kept := 0
	for i := range f.uses {
		r, cost := f.uses[i].resource, f.uses[i].cost
		if r.first != nil && r.first.flow == f {
			r.first.cost += cost
			continue
		}
		u := &f.uses[kept]
		kept++
		u.resource, u.cost, u.next, u.prev = r, cost, r.first, nil
		if r.first != nil {
			r.first.prev = u
			alone = false
		} else {
			r.promise = unlimited
		}
		r.first = u
		r.flows++
	}
	f.uses = f.uses[:kept]
	for i := range f.uses {
		u := &f.uses[i]
		u.resource.demand.add(u.cost * f.weight)
	}
	return alone
}

func (u *use) detach() {
	r := u.resource
	if u.prev != nil {
		u.prev.next = u.next
	} else {
		r.first = u.next
	}
	if u.next != nil {
		u.next.prev = u.prev
	}
	u.next, u.prev = nil, nil // or each flow that has ended would keep its neighbours alive, and they theirs
	r.flows--
	if r.flows == 0 {
		r.demand = sum{}
	} else {
		r.demand.add(-u.cost * u.flow.weight)
	}
}

// A sum keeps its rounding error, so that a large term can come and go without
// wiping out the small ones.
type sum struct{ high, low float64 }

func (s *sum) add(x float64) {
	total := s.high + x
	taken := total - s.high
	s.low += (s.high - (total - taken)) + (x - taken)
	s.high = total
}

func (s *sum) value() float64 { return s.high + s.low }
