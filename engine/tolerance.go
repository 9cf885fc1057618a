package engine

import (
	"math"

	"github.com/gsl-sim/gsl/internal/hidden"
)

// Under a tolerance, one solve serves all the starts and ends of a short while. Until it comes, a newcomer
// stands still and what an ended flow has left stays unused, so no resource is ever overfull.
//
// That while is a part of the least time that any recent flow can take: its time alone, or its age if that is more.
// The time that flows really take would not do. Where they keep coming, the capacity that is lost builds up
// as a backlog, which lengthens them in proportion to their number.

type hiddenSolver = hidden.Part[solverMethods]

// solverMethods has those of a Solver that are hidden.
type solverMethods struct{ solver *Solver }

// SetTolerance gives the error that durations may have, as a fraction. Once a flow has started it may only be set to 0, which is exact.
func (m solverMethods) SetTolerance(tolerance float64) { m.solver.tolerance = tolerance }

// Fewer flows than this are solved at once. That costs little, and each change is a large one to them.
const fewFlows = 32

// An arrival is when a flow started, and the time that it would take with its resources to itself.
type arrival struct{ at, alone float64 }

// arrivals holds those that may yet be the shortest. Both of their times rise along it.
type arrivals []arrival

func (a *arrivals) add(newest arrival) {
	kept := *a
	for len(kept) > 0 && kept[len(kept)-1].alone >= newest.alone {
		kept = kept[:len(kept)-1]
	}
	*a = append(kept, newest)
	a.forget(newest.at)
}

// forget drops those that have grown older than a later one is long.
func (a *arrivals) forget(now float64) {
	kept := *a
	for len(kept) > 1 && now-kept[0].at >= kept[1].alone {
		kept = kept[1:]
	}
	*a = kept
}

// shortest returns the least, over all arrivals, of the time alone or the age, whichever is more.
func (a *arrivals) shortest(now float64) float64 {
	a.forget(now)
	first := (*a)[0]
	return max(first.alone, now-first.at)
}

// noteArrival counts a flow that stands still as one that takes no time, since its rate to come is not known.
func (s *Solver) noteArrival(f *Flow, amount float64) {
	rate, _ := f.rateAlone()
	rate += f.base * f.weight
	newest := arrival{at: s.clock.now}
	if rate > 0 && rate < unlimited {
		newest.alone = amount / rate
	}
	s.arrivals.add(newest)
	f.extras().amount = amount
}

// end takes out a flow that has drained, under a tolerance.
func (s *Solver) end(f *Flow) {
	latest, rate := s.nextSolve(), f.group.level*f.weight
	s.Stop(f)
	f.stopped = false
	if rate > 0 {
		// What it leaves unused must be little beside what it has moved, however fast it has become.
		latest = min(latest, s.clock.now+s.tolerance*f.more.amount/rate)
	}
	s.putOff(latest)
}

// nextSolve returns the time for which a solve is set, which may be never.
func (s *Solver) nextSolve() float64 {
	if s.timer.Pending() {
		return s.timer.When()
	}
	return math.Inf(1)
}

// putOff moves the solve that a start or an end has asked for, but not past a time.
func (s *Solver) putOff(latest float64) {
	if s.running < fewFlows || !s.timer.Pending() {
		return
	}
	// A flow loses both by its own start and by the ends of others, so each gets half of the tolerance.
	// The run's own age is a bound too, for the figures of a run that is over before its flows are.
	now := s.clock.now
	delay := s.tolerance * min(s.arrivals.shortest(now)/2, now)
	s.clock.Set(&s.timer, min(latest, now+delay), settle, (*settler)(s))
}

// tightest returns the resource with the least share for a flow, or nil if its own limit is less.
func (f *Flow) tightest() (tightest *Resource) {
	least := f.limit / f.weight
	for i := range f.uses {
		r := f.uses[i].resource
		if r.share() < least {
			tightest, least = r, r.share()
		}
	}
	return tightest
}
