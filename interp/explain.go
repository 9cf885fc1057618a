package interp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A Question names what to explain: a job or a transfer by its id, or with neither the whole run.
type Question struct{ Job, Transfer *int64 }

// An Explanation says where time went. The parts of each account add up to its total.
type Explanation struct {
	// Subject describes the job or the transfer, and is empty for a whole run.
	Subject  string    `json:"subject"`
	Accounts []Account `json:"accounts"`
	// Sampled says that there was too much under way to look at every instant, so the parts are estimates.
	Sampled bool `json:"sampled"`
}

// An Account is the time of some jobs, of some transfers, or of the waits for resources.
type Account struct {
	Name  string  `json:"name"`
	Count int64   `json:"count"`
	Total float64 `json:"total"`
	Parts []Part  `json:"parts"`
}

// A Part is the time that one cause took.
type Part struct {
	Phase  string  `json:"phase"` // of a job
	Cause  string  `json:"cause"`
	Object string  `json:"object"` // the link, store, farm or resource, if the cause has one
	Time   float64 `json:"time"`
}

// Each event pays for a look at so many jobs and transfers. A packet is a much smaller event than a flow's start.
const looksPerEvent, looksPerPacket = 300, 4

// A cause is a Part before it has a time and a name.
type cause struct {
	phase   grid.Phase // Ended for a transfer that is counted for itself
	what    string
	channel *netmodels.Channel
	stage   *engine.Resource
	name    string
}

type look struct {
	cause
	until float64
}

// An explainer looks at what everything waits for after each instant, and books the time until the next to that.
type explainer struct {
	*Run
	Question
	job      *grid.Job
	transfer *transfer
	subject  string

	looks   []look
	since   float64
	events  int64
	sampled bool
	times   map[cause]float64
	// Exact totals: by phase, of which the last is that of the transfers, and of the time queued by farm.
	totals        [grid.Ended + 1]float64
	queued        map[string]float64
	jobs, carried int64
}

// Explain runs the simulation in place of Execute, as far as it must. Expects are not checked.
func (r *Run) Explain(ctx context.Context, q Question) (*Explanation, error) {
	defer r.Close()
	e := &explainer{Run: r, Question: q, times: map[cause]float64{}, queued: map[string]float64{}}
	r.ctx, r.explainer = ctx, e
	r.loop()
	r.reportUnfinished()
	r.conclude()
	e.book()
	switch {
	case e.subject != "" || q == Question{}:
		return e.explanation(), r.failure
	case r.failure != nil:
		return nil, r.failure
	case q.Job != nil:
		return nil, fmt.Errorf("%w: there is no job %d\n  gsl run --out lists the ids in jobs.csv", ErrNoSubject, *q.Job)
	}
	return nil, fmt.Errorf("%w: there is no transfer %d\n  gsl run --out lists the ids in transfers.csv", ErrNoSubject, *q.Transfer)
}

// ErrNoSubject says that the run has no such job or transfer.
var ErrNoSubject = errors.New("nothing to explain")

func (e *explainer) whole() bool { return e.Question == Question{} }

func (e *explainer) transferBegan(t *transfer) {
	if e != nil && e.Transfer != nil && t.id == *e.Transfer {
		e.transfer = t
	}
}

func (e *explainer) jobBegan(j *grid.Job) {
	if e != nil && e.Job != nil && j.ID == *e.Job && e.job == nil {
		e.job = j
	}
}

func (e *explainer) transferEnded(t *transfer, status string) {
	if e == nil || !e.whole() && t != e.transfer {
		return
	}
	start := min(max(t.start, t.Service().Start), e.clock.Now())
	e.totals[grid.Ended], e.carried = e.totals[grid.Ended]+e.clock.Now()-start, e.carried+1
	if !e.whole() {
		e.subject = fmt.Sprintf("transfer %d, of %s from %s to %s: started at %s, %s", t.id, figure(t.Size, dataDim()), e.model.Name(t.From), e.model.Name(t.To), seconds(start), status)
		e.transfer, e.halted = nil, true
	}
}

func (e *explainer) jobEnded(j *grid.Job) {
	if e == nil || !e.whole() && (e.Job == nil || j.ID != *e.Job || e.subject != "") {
		return
	}
	for phase := range grid.Ended {
		e.totals[phase] += j.Time(phase)
	}
	if e.jobs++; j.Farm != nil {
		e.queued[j.Farm.Name] += j.Time(grid.Queued)
	}
	if !e.whole() {
		e.subject = fmt.Sprintf("job %d at %s: submitted at %s, %v", j.ID, cmp.Or(j.Site(), j.Spec().Site).Name, seconds(j.Submitted), j.Status)
		if e.halted = true; j.Reason != "" {
			e.subject += " (" + j.Reason + ")"
		}
	}
}

// book gives the time since the last look to what that saw.
func (e *explainer) book() {
	now := e.clock.Now()
	for _, l := range e.looks {
		turn := min(max(l.until, e.since), now)
		if e.times[l.cause] += turn - e.since; turn < now {
			e.times[cause{phase: l.phase, what: causeNames()[netmodels.ByRoundTrips]}] += now - turn
		}
	}
	e.looks, e.since = e.looks[:0], now
}

func (e *explainer) observe() {
	transfers, jobs, budget := e.network.Live(), e.grid.LiveJobs(), int64(looksPerEvent)
	if e.network.Model == netmodels.Packet {
		budget = looksPerPacket
	}
	if !e.whole() {
		if transfers, jobs = nil, nil; e.transfer != nil {
			transfers = []*netmodels.Transfer{&e.transfer.Transfer}
		} else if e.job != nil {
			jobs = []*grid.Job{e.job}
		}
	}
	if (e.clock.Events()-e.events)*budget < int64(len(transfers)+len(jobs)) {
		e.sampled = e.sampled || e.clock.Events() > e.events
		return
	}
	e.book()
	e.events = e.clock.Events()
	for _, t := range transfers {
		if accounted(t).id != noID && t.Service().Start <= e.clock.Now() {
			e.looks = append(e.looks, e.lookAtTransfer(t, grid.Ended))
		}
	}
	for _, j := range jobs {
		if j.Phase() > grid.Queued && j.Phase() < grid.Ended {
			e.looks = append(e.looks, e.lookAtJob(j))
		}
	}
}

func causeNames() [netmodels.ByModel + 1]string {
	return [...]string{
		netmodels.ByLatency: "latency", netmodels.ByLink: "link", netmodels.ByStage: "disk", netmodels.ByOwnLimit: "tape drive", netmodels.ByWindow: "window",
		netmodels.ByRoundTrips: "round trips", netmodels.ByLoss: "time-out", netmodels.ByPause: "suspended", netmodels.ByModel: "delay",
	}
}

func (e *explainer) lookAtTransfer(t *netmodels.Transfer, phase grid.Phase) look {
	h := e.network.Hindrance(t)
	c := cause{phase: phase, what: causeNames()[h.Kind], channel: h.Channel, stage: h.Stage}
	if h.Kind == netmodels.ByOwnLimit {
		for _, s := range e.grid.Stores {
			if s.IsTape() && (s.Node == t.From || s.Node == t.To) && s.Read == t.Limit() {
				c.name = s.Name
			}
		}
	}
	return look{c, h.Until}
}

func (e *explainer) lookAtJob(j *grid.Job) look {
	w, c := j.Wait(), cause{phase: j.Phase()}
	switch {
	case w.Transfer != nil:
		return e.lookAtTransfer(w.Transfer, j.Phase())
	case w.Queue != nil:
		c.what, c.name = "queue", w.Queue.Name
	case w.Service != nil && w.Service.IsTape():
		c.what, c.name = "mount and seek", w.Service.Name
	case w.Service != nil:
		c.what, c.name = "service time", w.Service.Name
	case w.Room != nil:
		c.what, c.name = "room", w.Room.Name
	case w.SharedCores:
		c.what, c.name = "shared cores", j.Farm.Name
	case j.Phase() == grid.Running:
		c.what, c.name = "cores", j.Farm.Name
	default:
		c.what = "other"
	}
	return look{c, math.Inf(1)}
}
