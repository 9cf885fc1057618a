package grid

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Wait is what a job that has cores is waiting for. At most one of its parts is set.
type Wait struct {
	Transfer *netmodels.Transfer
	// Queue has other requests to serve first. Service is busy with this one, before its data flows. Room has to make some.
	Queue, Service, Room *Store
	// SharedCores says that it computes more slowly than it could.
	SharedCores bool

	hiddenWait
}

// Wait may be asked when the events of an instant are over.
func (j *Job) Wait() (w Wait) {
	if j.errand == nil || j.phase == Running {
		w.SharedCores = j.flow.Running() && j.grid.cores.Rate(&j.flow) < j.fullSpeed*(1-1e-9)
		hidden.Of(&w).Checkpoint = j.phase == Running && j.course != nil && j.course.saving
		return w
	}
	e, m := j.errand.underWay()
	if r := e.awaited; r != nil && !r.ready && (m == nil || m.stopped) {
		m = r.move
		if m == nil {
			return Wait{Room: r.store}
		}
	}
	switch {
	case m == nil || m.stopped:
	case m.delay != nil:
		hidden.Of(&w).Delay = m.delay
	case m.abort != nil:
		w.Transfer = m.transfer
	case m.asked > 0 && m.requests[m.asked-1].admitted:
		w.Service = m.requests[m.asked-1].store
	case m.asked > 0:
		w.Queue = m.requests[m.asked-1].store
	}
	return w
}

// awaitCopy notes which copy of a file an errand has begun to wait for, if one is on its way to a site.
func (e *Errand) awaitCopy(f *File, at *Site) {
	for _, r := range f.all {
		if !r.ready && r.store.Site == at {
			e.awaited = r
		}
	}
}

// carriedBy notes the move that the replicas below a branch wait for.
func (b *branch) carriedBy(m *move) {
	if b.end != nil {
		b.end.move = m
	}
	for _, child := range b.children {
		child.carriedBy(m)
	}
}

// StoreOf returns the store that a stage of a transfer belongs to, or nil.
func (g *Grid) StoreOf(stage *engine.Resource) *Store {
	for _, s := range g.Stores {
		if stage == &s.reads || stage == &s.writes || stage == &s.both {
			return s
		}
	}
	return nil
}
