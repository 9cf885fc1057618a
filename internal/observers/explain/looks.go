package explain

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A cause is a Part before it has a time and a name.
type cause struct {
	phase   grid.Phase
	what    string
	channel *netmodels.Channel
	stage   *engine.Resource
	name    string
}

// A look is a cause that holds until some time. After that, a transfer waits for its round trips.
type look struct {
	cause
	until float64
}

func causeName(kind netmodels.HindranceKind) string {
	return [...]string{
		netmodels.ByLatency: "latency", netmodels.ByLink: "link", netmodels.ByStage: "disk", netmodels.ByOwnLimit: "tape drive", netmodels.ByWindow: "window",
		netmodels.ByRoundTrips: "round trips", netmodels.ByLoss: "time-out", netmodels.ByPause: "suspended", netmodels.ByModel: "delay",
		netmodels.BySlowStart: "slow start", netmodels.ByCongestion: "loss", netmodels.ByRerouting: "rerouting",
	}[kind]
}

// book gives the time since the last look to what that saw.
func (e *Explainer) book() {
	now := e.run.Clock.Now()
	for _, l := range e.looks {
		turn := min(max(l.until, e.since), now)
		e.times[l.cause] += turn - e.since
		if turn < now {
			e.times[cause{phase: l.phase, what: causeName(netmodels.ByRoundTrips)}] += now - turn
		}
	}
	e.looks = e.looks[:0]
	e.since = now
}

// watched returns what the question is about, of all that is under way.
func (e *Explainer) watched() ([]*netmodels.Transfer, []*grid.Job) {
	switch {
	case e.whole():
		return e.network.Live(), e.grid.LiveJobs()
	case e.transfer != nil:
		return []*netmodels.Transfer{&e.transfer.Transfer}, nil
	case e.job != nil:
		return nil, []*grid.Job{e.job}
	}
	return nil, nil
}

// budget returns the looks that an event pays for.
func (e *Explainer) budget() int64 {
	hasBlocks := e.streams || len(e.grid.Caches) > 0
	switch {
	case e.network.Model == netmodels.Packet:
		return looksPerPacket
	case hasBlocks && e.looked > firstLooks:
		return looksPerBlock
	}
	return looksPerEvent
}

func (e *Explainer) observe() {
	clock := e.run.Clock
	carried, submitted := e.watched()
	count := int64(len(carried) + len(submitted))
	if (clock.Events()-e.events)*e.budget() < count {
		e.sampled = e.sampled || clock.Events() > e.events
		return
	}

	e.book()
	e.events = clock.Events()
	e.looked += count
	for _, t := range carried {
		if transfers.Of(t).ID != transfers.NoID && t.Service().Start <= clock.Now() {
			e.looks = append(e.looks, e.lookAtTransfer(t, ownTime))
		}
	}
	for _, job := range submitted {
		if job.Phase() > grid.Queued && job.Phase() < grid.Ended {
			e.looks = append(e.looks, e.lookAtJob(job))
		} else if job.Phase() == grid.Held {
			e.lookAtHeld(job)
		}
	}
}

// lookAtHeld leaves out the usual cause, which gets the rest of that phase.
func (e *Explainer) lookAtHeld(job *grid.Job) {
	switch {
	case job.Suspended():
		e.looks = append(e.looks, look{cause{phase: grid.Held, what: "suspended"}, math.Inf(1)})
	case hidden.Of(job.Spec()).Terms.Eligible > e.run.Clock.Now():
		e.looks = append(e.looks, look{cause{phase: grid.Held, what: "not yet eligible"}, math.Inf(1)})
	}
}

func (e *Explainer) lookAtTransfer(t *netmodels.Transfer, phase grid.Phase) look {
	bottleneck := e.network.Hindrance(t)
	if bottleneck.Kind == netmodels.ByPause {
		return e.lookAtPause(t, phase)
	}

	c := cause{phase: phase, what: causeName(bottleneck.Kind), channel: bottleneck.Channel, stage: bottleneck.Stage}
	if bottleneck.Kind == netmodels.ByOwnLimit {
		for _, s := range e.grid.Stores {
			if s.IsTape() && (s.Node == t.From || s.Node == t.To) && s.Read == t.Limit() {
				c.name = s.Name
			}
		}
	}
	return look{c, bottleneck.Until}
}

// lookAtPause blames what holds up a cache's fetch for the time that its readers wait.
func (e *Explainer) lookAtPause(t *netmodels.Transfer, phase grid.Phase) look {
	fetch, passesOn := transfers.Fetch(t)
	switch {
	case fetch != nil:
		return e.lookAtTransfer(fetch, phase)
	case passesOn:
		return look{cause{phase: phase, what: "fetch of a cache"}, math.Inf(1)}
	}
	return look{cause{phase: phase, what: causeName(netmodels.ByPause)}, math.Inf(1)}
}

func (e *Explainer) lookAtJob(job *grid.Job) look {
	seen := func(what, name string) look {
		return look{cause{phase: job.Phase(), what: what, name: name}, math.Inf(1)}
	}
	wait := job.Wait()
	more := hidden.Of(&wait)
	switch {
	case wait.Transfer != nil:
		return e.lookAtTransfer(wait.Transfer, job.Phase())
	case more.Delay != nil:
		return seen(more.Delay.Cause, more.Delay.Object)
	case wait.Queue != nil:
		return seen("queue", wait.Queue.Name)
	case wait.Service != nil && wait.Service.IsTape():
		return seen("mount and seek", wait.Service.Name)
	case wait.Service != nil:
		return seen("service time", wait.Service.Name)
	case wait.Room != nil:
		return seen("room", wait.Room.Name)
	case job.Phase() == grid.Running && job.Suspended():
		return seen("suspended", "")
	case more.Checkpoint:
		return seen("checkpoints", job.Farm.Name)
	case wait.SharedCores:
		return seen("shared cores", job.Farm.Name)
	case job.Phase() == grid.Running:
		return seen("cores", job.Farm.Name)
	}
	return seen("other", "")
}
