package slurm

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// A pass of backfilling takes the waiting jobs in order. Each starts if it delays no reservation, and else gets one.
//
// Reservations are dear, and count only where they keep a later job from starting. So a pass puts them off until a job
// could start, and then makes only those up to the last that might be in its way. The result is that of making them all.
type pass struct {
	*Controller
	now     float64
	jobs    []*Job
	planned int // jobs from the head that the planner has seen
}

func (c *Controller) backfill(now float64, closures backfill.Closures) {
	p := pass{Controller: c, now: now, jobs: c.tested()}
	first := slices.IndexFunc(p.jobs, func(job *Job) bool { return job.cores() <= c.hosts.cores.all })
	if first < 0 {
		return
	}

	c.planner.reset(now, &c.hosts, c.up, closures)
	p.surveyPresent()
	for i := first; i < len(p.jobs) && c.hosts.cores.all > 0; i++ {
		if p.fitsNow(p.jobs[i]) && p.delaysNone(i) {
			c.startOn(p.jobs[i], c.usable)
			p.surveyPresent()
		}
	}
}

// tested returns the jobs that a pass looks at.
func (c *Controller) tested() []*Job {
	c.depth = c.depth[:0]
	for _, job := range c.queue.jobs {
		if len(c.depth) == c.rules.Depth {
			break
		}
		if !job.Hidden {
			c.depth = append(c.depth, job)
		}
	}
	return c.depth
}

func (p *pass) surveyPresent() { p.present.survey(&p.planner.calendar, p.now, p.hosts.cores) }

// fitsNow reports whether a job could start beside the reservations so far, and leaves the hosts that it may use in usable.
func (p *pass) fitsNow(job *Job) bool {
	end := p.now + job.Length
	if !p.present.mayHold(job.cores(), end) {
		return false
	}

	copy(p.usable, p.up)
	p.usable.Keep(job.Hosts)
	p.usable.Keep(&p.hosts.cores.hosts)
	enough := p.planner.calendar.keepOpen(p.usable, end, job.LeastHosts)
	return enough && p.fitter.findRows(&job.Need, p.usable, p.hosts.free) >= job.Pieces
}

// delaysNone reports whether a job that fits still does when those ahead of it have their reservations.
func (p *pass) delaysNone(index int) bool {
	job := p.jobs[index]
	horizon := p.now + job.Length + p.rules.Resolution
	surveyed := false
	for i := p.planned; i < index; i++ {
		if !surveyed {
			p.surveyFuture(horizon)
			surveyed = true
		}
		ahead := p.jobs[i]
		if ahead.gone || !p.coming.mayHold(ahead.cores(), p.now+ahead.Length-p.rules.Resolution) {
			continue
		}

		p.planThrough(i)
		p.surveyPresent()
		if !p.fitsNow(job) {
			return false
		}
		surveyed = false
	}
	return true
}

// surveyFuture counts the cores that will be free by a time. A job can start by then only if enough of them stay open for it.
func (p *pass) surveyFuture(horizon float64) {
	forecast := &p.planner.forecast
	forecast.begin(&p.planner.hosts, p.now)
	forecast.sweep(horizon)
	p.coming.survey(&p.planner.calendar, horizon, forecast.swept)
}

func (p *pass) planThrough(index int) {
	for ; p.planned <= index; p.planned++ {
		job := p.jobs[p.planned]
		if job.gone {
			p.planner.hosts.occupy(job) // this pass has started it
			p.planner.forecast.outdate()
		} else {
			p.planner.reserve(job, p.up)
		}
	}
}
