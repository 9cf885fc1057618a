package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/accounts"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/internal/observers/timeline"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/netmodels"
)

const (
	linksInChart = 4
	mostQueues   = 3
	longestText  = 50_000
)

// Run returns the page of one run.
func (r *Recorder) Run(subject Subject, result *interp.Result, run *interp.Run) ([]byte, error) {
	behind := (*kernel.Handle)(run).Run()
	p := subject.page("A run of", fact{"Seed", fmt.Sprint(result.Seed)}, fact{"Ended at", withUnit(result.End, "s", 10)})
	if result.Partial {
		p.Lead = "These results are partial: the run was cut short."
	}
	p.add(viewer(r.Recording, behind))
	p.add(section{Title: "Topology", Figures: []*figure{topology(run.Outline())}})
	p.add(section{Title: "Links", Figures: append(r.links(series.ChosenLinks(behind)), r.windows())})
	p.add(realWaits(result.RealWaits, &kernel.State[accounts.Accounts](behind).Real.All))
	p.add(r.farms(result))
	p.add(hosts(kernel.State[timeline.Timeline](behind), result))
	p.add(r.stores(behind))
	p.add(waitsBySize(result.Waits))
	for _, byName := range waitsByName(result.Waits) {
		p.add(byName)
	}
	p.add(section{Title: "Jobs and transfers", Figures: r.work(result.End)})
	p.add(section{Title: "Energy", Figures: r.powerFigures(result)})
	p.add(section{Title: "Distributions", Note: "Each curve gives the share of the samples at or below a value. The warm-up is left out.", Figures: r.distributions(result)})
	p.add(section{Title: "Gauges", Figures: r.gauges(result)})
	p.add(section{Title: "Summary", Text: shorten(summary.Text(result), longestText)})
	return p.render()
}

// highest returns the objects that have a series which is not always 0, those with the most of it first.
func (r *Recorder) highest(series string) (objects []string) {
	areas := map[string]float64{}
	for _, name := range r.order {
		area := r.tracks[name].area()
		if name.series == series && area > 0 {
			objects, areas[name.object] = append(objects, name.object), area
		}
	}
	slices.SortStableFunc(objects, func(a, b string) int { return cmp.Compare(areas[b], areas[a]) })
	return objects
}

// A trace is a track with its name in a key.
type trace struct {
	name string
	*track
}

func (r *Recorder) traces(series string, objects ...string) (all []trace) {
	for _, object := range objects {
		all = append(all, r.named(object, object, series)...)
	}
	return all
}

func (r *Recorder) named(name, object, series string) []trace {
	if t := r.tracks[trackName{object, series}]; t != nil && t.area() > 0 {
		return []trace{{name, t}}
	}
	return nil
}

// overTime draws only the start of the run if that holds nearly all of the traces to focus on.
func (r *Recorder) overTime(title, caption string, y axis, focus []trace, traces ...trace) *figure {
	until := 0.0
	for _, t := range focus {
		until = max(until, 1.3*t.mostlyOver())
	}
	if until > 0 && until < r.now/3 {
		caption += " There is little after the time shown."
	} else {
		until = r.now
	}
	c := &chart{x: axis{name: "time", unit: "s"}, y: y}
	for i := 0; i < len(traces) && until > 1e-300; i++ {
		c.lines = append(c.lines, line{name: traces[i].name, points: traces[i].points(until), style: joined})
	}
	return c.figure(title, caption)
}

func (r *Recorder) links(chosen []*netmodels.Link) []*figure {
	if len(chosen) > 0 {
		return r.chosenLinks(chosen)
	}
	return append(r.linkUse(), r.queues(r.longestQueues())...)
}

func (r *Recorder) linkUse() (figures []*figure) {
	y, busiest := axis{name: "bandwidth in use", unit: "%"}, r.highest("utilization")
	top := r.traces("utilization", busiest[:min(len(busiest), linksInChart)]...)
	figures = append(figures, r.overTime("Link use", "The directions of links that were busiest over the run.", y, top, top...))
	for _, object := range r.longestQueues() {
		if !slices.ContainsFunc(top, func(t trace) bool { return t.name == object }) {
			figures = append(figures, r.overTime("Use of "+object, "Where a queue was long.", y, r.traces("queue", object), r.named("", object, "utilization")...))
		}
	}
	if len(figures) == 1 && len(busiest) > linksInChart {
		next := r.traces("utilization", busiest[linksInChart:min(len(busiest), 2*linksInChart)]...)
		figures = append(figures, r.overTime("Link use, continued", "The next busiest.", y, next, next...))
	}
	return figures
}

// longestQueues leaves out those that never come near the longest.
func (r *Recorder) longestQueues() []string {
	objects, peaks, longest := r.highest("queue"), map[string]float64{}, 0.0
	for _, object := range objects {
		for _, s := range r.tracks[trackName{object, "queue"}].stretches {
			peaks[object], longest = max(peaks[object], s.level), max(longest, s.level)
		}
	}
	slices.SortStableFunc(objects, func(a, b string) int { return cmp.Compare(peaks[b], peaks[a]) })
	return slices.DeleteFunc(objects[:min(len(objects), mostQueues)], func(object string) bool { return peaks[object] < longest/4 })
}

func (r *Recorder) queues(objects []string) (figures []*figure) {
	for _, object := range objects {
		queue := r.named("queue", object, "queue")
		figures = append(figures,
			r.overTime("Queue at "+object, "Averaged over short steps of time.", axis{name: "waiting", unit: "packets"}, queue, append(queue, r.named("RED's average", object, "average")...)...),
			r.overTime("RED's max_p at "+object, "The highest chance of an early drop.", axis{name: "max_p", unit: "%"}, queue, r.named("", object, "maxp")...))
	}
	return figures
}

func (r *Recorder) windows() *figure {
	senders := r.highest("window")
	slices.Sort(senders)
	windows := r.traces("window", senders[:min(len(senders), linksInChart)]...)
	return r.overTime("TCP windows", "Those of the first transfers.", axis{name: "window", unit: "packets"}, windows, windows...)
}

func (r *Recorder) work(end float64) []*figure {
	return []*figure{
		r.overTime("Jobs over time", "On all farms together, averaged over short steps of time.", axis{name: "jobs"}, nil, append(r.named("running", "jobs", "running"), r.named("queued", "jobs", "queued")...)...),
		r.overTime("Transfers over time", "Averaged over short steps of time, with messages and copies of files.", axis{name: "transfers under way"}, nil, r.named("", "transfers", "under way")...),
		jobBars(r.jobs, end), transferBars(r.transfers, end),
	}
}

func (r *Recorder) distributions(result *interp.Result) (figures []*figure) {
	for _, m := range r.metrics {
		if known := result.Metrics[m.name]; !known.Gauge {
			figures = append(figures, distribution(m.name, m.name, known.Unit, &m.tally))
		}
	}
	return append(figures, distribution("Jobs' time in the queue", "wait", "s", &r.waits),
		distribution("Jobs' time from submission to end", "turnaround", "s", &r.turnarounds), distribution("Durations of the transfers that were done", "duration", "s", &r.durations))
}

func distribution(title, name, unit string, tally *engine.Tally) *figure {
	const wide, narrow = 300, 0.02 // a tally cannot tell closer values apart
	if tally.Weight() < 2 || tally.Quantile(1)-tally.Quantile(0) <= narrow*math.Abs(tally.Mean()) {
		return nil
	}
	c := &chart{x: axis{name: name, unit: unit}, y: axis{name: "samples", unit: "%"}, lines: []line{{points: cumulative(tally), style: joined}}}
	c.x.log = tally.Quantile(0) > 0 && tally.Quantile(1) > wide*tally.Quantile(0.25)
	c.x.tight = tally.Quantile(0) > tally.Quantile(1)/2
	return c.figure(title, fmt.Sprintf("%.0f samples, with a mean of %s and 95%% at or below %s.", tally.Weight(), withUnit(tally.Mean(), unit, 4), withUnit(tally.Quantile(0.95), unit, 4)))
}

// cumulative returns the share of the samples at or below each value: as stairs if they are few.
func cumulative(tally *engine.Tally) (points []point) {
	n := math.Min(steps, tally.Weight())
	for i := 1.0; i <= n; i++ {
		x := tally.Quantile(i / n)
		points = append(points, point{x: x, y: (i - 1) / n}, point{x: x, y: i / n})
		if n < tally.Weight() && i < n {
			points[len(points)-2].x = tally.Quantile((i - 1) / n)
		}
	}
	return points
}

func (r *Recorder) gauges(result *interp.Result) (figures []*figure) {
	for _, m := range r.metrics {
		if known := result.Metrics[m.name]; known.Gauge {
			m.track.add(m.since, result.End, m.level)
			figures = append(figures, r.overTime(m.name, "Averaged over short steps of time.", axis{name: m.name, unit: known.Unit}, nil, trace{track: &m.track}))
		}
	}
	return figures
}
