package recording

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// Some kinds of span, and some outcomes.
const (
	computing    = "computing"
	transferring = "transferring"
	done         = "done"
	suspended    = "suspended"
	timedOut     = "timed out"
	unfinished   = "unfinished"
)

// IsWork reports whether a kind of span is a computation or a transfer.
func IsWork(kind string) bool { return kind == computing || kind == transferring }

type familyName struct {
	kind RowKind
	name string
	host netmodels.Node
}

// A family is all who share lanes.
type family struct {
	familyName
	chosen  bool
	members int // so far
	lanes   int
	free    []int // rows, the first of them last, so that the depth of the lanes in use shows how many there are
}

// An actor is one who uses a row: a process, an attempt of a job, or a transfer.
type actor struct {
	*family
	process *process.Process // or nil
	job     *grid.Job        // or nil
	serial  int64
	who     string
	row     int  // None until it needs one
	gone    bool // it has given its lane back, or has found none

	span   Span // the open one, if it has a kind
	at     source.Span
	state  State // the open one, if it has a name
	fickle int   // its place among those, or None
}

func (r *recorder) newActor(name familyName) *actor {
	f := r.families[name]
	if f == nil {
		f = &family{familyName: name, chosen: r.chooses(name)}
		r.families[name] = f
	}
	f.members++
	r.actors++
	return &actor{family: f, serial: r.actors, row: None, fickle: None}
}

// rowOf gives an actor its row, if it has none. It returns None for one that is not chosen, or is gone.
func (r *recorder) rowOf(a *actor) int {
	if a == nil || a.gone || !a.chosen {
		return None
	}
	last := len(a.free) - 1
	switch {
	case a.row != None:
	case last >= 0:
		a.row = a.free[last]
		a.free = a.free[:last]
	case len(r.Rows) < mostRows:
		a.row = len(r.Rows)
		r.Rows = append(r.Rows, Row{Kind: a.kind, Name: a.name, Host: r.host(a.host), Lane: a.lanes})
		a.lanes++
	default:
		r.lackRows = true
		a.gone = true // a lane that comes free later would not cover what it has begun
	}
	return a.row
}

// leave gives an actor's lane to the next of its family.
func (r *recorder) leave(a *actor) {
	a.gone = true
	if a.row != None {
		at, _ := slices.BinarySearchFunc(a.free, a.row, func(row, sought int) int { return sought - row })
		a.free = slices.Insert(a.free, at, a.row)
	}
}

func (r *recorder) beginSpan(a *actor, at float64, kind, detail string) {
	a.span = Span{Start: at, Kind: kind, Detail: detail, Who: a.who}
	if r.inWindow() {
		r.rowOf(a)
	}
}

// endSpan keeps the open one, if there is one. A wait that has ended at once says nothing, but the last wait of a deadlock does.
func (r *recorder) endSpan(a *actor, at float64, outcome string) {
	span := a.span
	a.span = Span{}
	r.setFickle(a, false)
	isEmpty := at == span.Start && !IsWork(span.Kind) && outcome != unfinished
	if span.Kind == "" || isEmpty || !r.reaches(span.Start, at) || r.rowOf(a) == None {
		return
	}

	span.End = at
	if outcome != done {
		span.Outcome = outcome
	}
	span.Line = r.line(a.at)
	r.Rows[a.row].Spans = append(r.Rows[a.row].Spans, span)
	r.items++
}

func (r *recorder) endState(a *actor, at float64) {
	state := a.state
	a.state = State{}
	if state.Name == "" || !r.reaches(state.Start, at) || r.rowOf(a) == None {
		return
	}
	state.End = at
	r.Rows[a.row].States = append(r.Rows[a.row].States, state)
	r.items++
}

func (r *recorder) setFickle(a *actor, fickle bool) {
	switch {
	case fickle && a.fickle == None && a.chosen && !a.gone:
		a.fickle = len(r.fickle)
		r.fickle = append(r.fickle, a)
	case !fickle && a.fickle != None:
		last := r.fickle[len(r.fickle)-1]
		last.fickle = a.fickle
		r.fickle[a.fickle] = last
		r.fickle = r.fickle[:len(r.fickle)-1]
		a.fickle = None
	}
}

// lookAtFickle begins a new span for each job that has gone over to something else. It goes backwards, since such a one moves to the end.
func (r *recorder) lookAtFickle(at float64) {
	for i := len(r.fickle) - 1; i >= 0; i-- {
		a := r.fickle[i]
		switch {
		case a.gone:
			r.setFickle(a, false)
		case pauseOf(a.job) != a.span.Kind:
			r.endSpan(a, at, "")
			r.beginPause(a, at)
		}
	}
}
