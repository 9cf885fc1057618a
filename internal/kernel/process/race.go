package process

import (
	"iter"

	"github.com/gsl-sim/gsl/internal/value"
)

const entrantBytes = 48

// A Race is the wait of one process for the first of several things to end. It is a part of that process, and most of its task.
type Race struct {
	joiner   *Process
	entrants []entrant
}

// An entrant is one thing in one race. Those of one thing form a ring, oldest first.
type entrant struct {
	race           *Race
	handle         value.Value
	finish         *Finish
	earlier, later *entrant
}

// A Finish is the end of a process or a job, as races wait for it.
type Finish struct{ oldest *entrant }

// Finish returns that of a live process.
func (p *Process) Finish() *Finish { return &p.extras().finish }

// Race blocks the running process until the first of some things has ended, and then gives its handle. After a time-out, or with none, it gives nil.
// finishOf returns nil for one that has ended already.
func (p *Process) Race(handles []value.Value, timeout value.Value, finishOf func(value.Value) *Finish, task func(*Race) Task) (value.Value, error) {
	p.Begin()
	if len(handles) == 0 {
		return value.Nil(), nil
	}
	race, err := p.raceFor(len(handles))
	if err != nil {
		return value.Value{}, err
	}

	for _, handle := range handles {
		p.origin.table.Machine.Spend(1)
		finish := finishOf(handle)
		if finish == nil {
			race.Abandon(p)
			return handle, nil
		}
		race.entrants = append(race.entrants, entrant{race: race, handle: handle, finish: finish})
		finish.add(&race.entrants[len(race.entrants)-1])
	}
	return p.Block(task(race), timeout, value.Nil())
}

// raceFor makes room first, since entrants must not move.
func (p *Process) raceFor(entrants int) (*Race, error) {
	race := Find[*Race](p)
	if race == nil {
		race = &Race{joiner: p}
		p.Attach(race)
	}
	if entrants <= cap(race.entrants) {
		return race, nil
	}

	room := max(entrants, 2*cap(race.entrants))
	err := p.origin.table.Memory.Afford(room * entrantBytes)
	if err != nil {
		return nil, err
	}
	race.entrants = make([]entrant, 0, room)
	return race, nil
}

// Handles gives those of the things that it waits for.
func (r *Race) Handles() iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		for i := range r.entrants {
			if !yield(r.entrants[i].handle) {
				return
			}
		}
	}
}

// First returns the handle of the first of them, and the number of the others.
func (r *Race) First() (handle value.Value, others int) {
	return r.entrants[0].handle, len(r.entrants) - 1
}

// Abandon takes it from all that it waits for.
func (r *Race) Abandon(*Process) {
	for i := range r.entrants {
		r.entrants[i].leave()
	}
	clear(r.entrants)
	r.entrants = r.entrants[:0]
}

// Interrupted returns nil.
func (*Race) Interrupted(*Process) value.Value { return value.Nil() }

// State is that of join.
func (*Race) State(*Process) State { return State{Doing: "joining", Crowd: "others to end"} }

// Release gives up its room.
func (r *Race) Release(*Process) { r.entrants = nil }

// Cross wakes the races that wait for it, in the order that they began.
func (f *Finish) Cross() {
	for f.oldest != nil {
		race, winner := f.oldest.race, f.oldest.handle
		race.Abandon(race.joiner)
		race.joiner.Wake(winner)
	}
}

func (f *Finish) joiners(yield func(*Process) bool) {
	for e := f.oldest; e != nil; e = e.later {
		if !yield(e.race.joiner) || e.later == f.oldest {
			return
		}
	}
}

func (f *Finish) add(e *entrant) {
	if f.oldest == nil {
		f.oldest = e
		e.earlier = e
	}
	e.earlier = f.oldest.earlier
	e.later = f.oldest
	e.earlier.later = e
	e.later.earlier = e
}

func (e *entrant) leave() {
	e.earlier.later = e.later
	e.later.earlier = e.earlier
	switch {
	case e.later == e:
		e.finish.oldest = nil
	case e.finish.oldest == e:
		e.finish.oldest = e.later
	}
}
