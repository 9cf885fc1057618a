package grid

import (
	"container/heap"
	"math"
	"reflect"
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A Policy is one of the functions of package sim.
type Policy[Func any] struct {
	Decide Func
	Custom bool        // it is not a stock one, so it gets copies of what it could spoil
	At     source.Span // what to blame for an impossible answer
}

// blame ends the run because a policy gave an impossible answer.
func (g *Grid) blame(at source.Span, policy, format string, args ...any) {
	d := source.Errorf(at, format, args...)
	d.Message = "the " + policy + " policy " + d.Message
	g.world.Blame(d.Mendf("the fault is in the policy: see what its type in package sim allows"))
}

// SetScheduler gives a farm a scheduler, which finds the queue in order of arrival and with nothing promised.
func (f *Farm) SetScheduler(policy Policy[sim.Scheduler]) {
	f.scheduler, f.Custom, f.scheduledAt = policy.Decide, policy.Custom, policy.At
	f.sharesQueue = false
	f.tidy()
	f.dissolveLine(policy)
	slices.SortFunc(f.queue, byArrival)
	for _, j := range f.queue {
		jobBehind(j).Promised = math.NaN()
	}
	f.Arrived = len(f.queue)
	f.forgetScheduler()
	if !policy.Custom {
		f.bootAll()
	}
	if f.slurm.Controller != nil {
		f.showOnly(nil)
	}
	f.wake()
}

// ShareQueue says that the present scheduler neither changes nor keeps its queue, and so needs no copy.
func (m farmMethods) ShareQueue() { m.farm.sharesQueue = true }

// askCustom runs the scheduler on a copy of the queue, and keeps its order if that still has every job.
func (f *Farm) askCustom() {
	if f.sharesQueue {
		f.scheduler(&f.public, f.queue)
		return
	}

	lent := slices.Clone(f.queue)
	f.scheduler(&f.public, lent)
	if slices.Equal(lent, f.queue) {
		return
	}

	missing := make(map[*sim.Job]bool, len(lent))
	for _, j := range f.queue {
		missing[j] = true
	}
	for _, j := range lent {
		delete(missing, j)
	}
	if len(missing) == 0 {
		f.queue = lent
	}
}

// SetPlacement gives a farm a placement.
func (f *Farm) SetPlacement(policy Policy[sim.Placement]) {
	f.placement, f.placedAt = policy.Decide, policy.At
	f.known().PlacesAnywhere = isOneOf(policy, sim.FirstFit, sim.NextFit, sim.LeastLoaded, sim.Fastest)
	if policy.Custom {
		lent := make([]*sim.Host, len(f.Hosts))
		f.placement = func(job *sim.Job, hosts []*sim.Host) *sim.Host { return policy.Decide(job, lent[:copy(lent, hosts)]) }
	}
	f.wake()
}

// SetEviction gives a disk another eviction policy, which values all its replicas anew.
func (s *Store) SetEviction(policy Policy[sim.Eviction]) {
	s.Eviction = policy
	if s.Files == 0 {
		return
	}
	if s.cache != nil {
		s.cache.revalue()
		return
	}

	for _, set := range append(slices.Clip(s.grid.Datasets), s.grid.Loose) {
		for _, f := range set.Files {
			r := f.replicaOn(s)
			if r != nil && r.ready {
				r.value()
			}
		}
	}
	heap.Init(&s.idle)
}

// isOneOf reports whether a policy is one of some top-level functions itself, and no wrapper.
func isOneOf[Func any](policy Policy[Func], stock ...Func) bool {
	code := reflect.ValueOf(policy.Decide).Pointer()
	isSame := func(f Func) bool { return reflect.ValueOf(f).Pointer() == code }
	return !policy.Custom && slices.ContainsFunc(stock, isSame)
}
