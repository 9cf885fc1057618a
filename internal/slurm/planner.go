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

	forecast forecast
	window   window

	partition, usable, chosen backfill.HostSet
}

func newPlanner(rules *Rules, f *fitter) planner {
	count := len(f.empty)
	return planner{
		rules: rules, fitter: f, calendar: calendar{rules: rules}, forecast: newForecast(rules, count),
		partition: backfill.NoHosts(count), usable: backfill.NoHosts(count), chosen: backfill.NoHosts(count),
	}
}

func (p *planner) reset(now float64, hosts *usage, up backfill.HostSet, closures backfill.Closures) {
	p.now = now
	p.hosts.become(hosts)
	p.forecast.outdate()
	p.calendar.reset(now, up)
	for _, closure := range closures {
		p.calendar.reserve(closure.Hosts, closure.Start, closure.End)
	}
}

// reserve tries the present, and then each time at which a reservation ends, until the job can start before the next of those.
func (p *planner) reserve(job *Job, up backfill.HostSet) {
	copy(p.partition, up)
	p.partition.Keep(job.Hosts)
	p.forecast.begin(&p.hosts, p.now)

	calendar := &p.calendar
	p.window.begin(calendar)
	first, from := 0, p.now
	for from < never() && from <= p.now+p.rules.Window {
		copy(p.usable, p.partition)
		p.window.keepOpen(p.usable, first, from+job.Length)
		next, later := calendar.nextOpening(p.partition, first)

		start := never()
		if p.usable.Count() >= job.LeastHosts && p.forecast.hasCoresBy(job, p.usable, later) {
			start = max(from, p.forecast.willRun(job, p.usable))
		}
		if start > later || start == never() {
			first, from = next, later
			continue
		}

		done := p.reserveAt(job, start, start > from)
		if done {
			return
		}
		first, from = calendar.at(start), start
	}
}

// reserveAt reports false if the hosts that the job would get are reserved for part of its time. Only a delayed job can find them so.
func (p *planner) reserveAt(job *Job, start float64, delayed bool) bool {
	begin := p.rules.onGrid(start)
	if begin > p.now+p.rules.Window {
		return true
	}
	end := max(p.rules.onGrid(start+job.Length), begin+p.rules.Resolution, math.Nextafter(begin, never()))

	clear(p.chosen)
	for _, share := range p.fitter.bestFit(&job.Need, p.forecast.roomy, p.forecast.free) {
		p.chosen.Add(share.Host)
	}
	if delayed && !p.calendar.isOpen(p.chosen, begin, end) {
		return false
	}
	p.calendar.reserve(&p.chosen, begin, end)
	return true
}
