package slurm

import (
	"math"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// A planner reserves whole hosts for waiting jobs, one job after another.
type planner struct {
	rules    *Rules
	fitter   *fitter
	now      float64
	hosts    usage // as the next job to be planned finds them
	calendar calendar

	future                    []backfill.Amount // what hosts will have free
	partition, usable, chosen backfill.HostSet
}

func newPlanner(rules *Rules, f *fitter) planner {
	count := len(f.empty)
	return planner{
		rules: rules, fitter: f, calendar: calendar{rules: rules}, future: make([]backfill.Amount, count),
		partition: backfill.NoHosts(count), usable: backfill.NoHosts(count), chosen: backfill.NoHosts(count),
	}
}

func (p *planner) reset(now float64, hosts *usage, up backfill.HostSet, closures backfill.Closures) {
	p.now = now
	p.hosts.become(hosts)
	p.calendar.reset(now, up)
	for _, closure := range closures {
		p.calendar.reserve(closure.Hosts, closure.Start, closure.End)
	}
}

// reserve tries the present, and then each time at which a reservation ends, until the job can start before the next of those.
func (p *planner) reserve(job *Job, up backfill.HostSet) {
	copy(p.partition, up)
	p.partition.Keep(job.Hosts)

	for from := p.now; from < never() && from <= p.now+p.rules.Window; {
		slice := p.calendar.at(from)
		later := never()
		next := p.calendar.nextOpening(p.partition, slice)
		if next >= 0 {
			later = p.calendar.starts[next]
		}

		start := never()
		copy(p.usable, p.partition)
		enough := p.calendar.keepOpen(p.usable, slice, from+job.Length, job.LeastHosts)
		if enough {
			start = max(from, p.willRun(job, later))
		}
		if start > later || start == never() {
			from = later
			continue
		}

		done := p.reserveAt(job, start, start > from)
		if done {
			return
		}
		from = start
	}
}

// willRun returns when the usable hosts will have room for a job, and leaves in future what they have free then.
// Running jobs are freed in batches, and the job starts when the last of its batch ends. Any time past the limit stands for all those.
func (p *planner) willRun(job *Job, limit float64) float64 {
	room := 0
	for host := range p.usable.All() {
		p.future[host] = p.hosts.free[host]
		room += job.Room(p.future[host], p.hosts.empty[host])
	}
	if room >= job.Pieces {
		return p.now
	}

	first, start, batchEnd := never(), never(), never()
	for _, running := range p.hosts.running {
		if running.due > batchEnd {
			break
		}
		if running.due > limit && room < job.Pieces {
			return never()
		}
		gained, inTheWay := p.free(running, job)
		if !inTheWay {
			continue
		}

		first = min(first, running.due)
		room += gained
		if room >= job.Pieces {
			start = max(running.due, math.Nextafter(p.now, never()))
			batchEnd = min(batchEnd, p.rules.batchEnd(first, running.due))
		}
	}
	return start
}

// free gives back what a running job has of the usable hosts, and returns the pieces of another job that this makes room for.
func (p *planner) free(running, job *Job) (gained int, inTheWay bool) {
	for _, share := range running.shares {
		if !p.usable.Has(share.Host) {
			continue
		}
		inTheWay = true
		had, empty := p.future[share.Host], p.hosts.empty[share.Host]
		has := had.Plus(share.Amount)
		p.future[share.Host] = has
		gained += job.Room(has, empty) - job.Room(had, empty)
	}
	return gained, inTheWay
}

// reserveAt reports false if the hosts that the job would get are reserved for part of its time. Only a delayed job can find them so.
func (p *planner) reserveAt(job *Job, start float64, delayed bool) bool {
	begin := p.rules.onGrid(start)
	if begin > p.now+p.rules.Window {
		return true
	}
	end := max(p.rules.onGrid(start+job.Length), begin+p.rules.Resolution, math.Nextafter(begin, never()))

	clear(p.chosen)
	for _, share := range p.fitter.bestFit(&job.Need, p.usable, p.future) {
		p.chosen.Add(share.Host)
	}
	if delayed && !p.calendar.isOpen(p.chosen, begin, end) {
		return false
	}
	p.calendar.reserve(&p.chosen, begin, end)
	return true
}
