package report

import (
	"cmp"
	"slices"
)

// A trace is a track with its name in a key.
type trace struct {
	name string
	*track
}

// highest returns the objects that have a series which is not always 0, those with the most of it first.
func (r *Recorder) highest(series string) (objects []string) {
	areas := map[string]float64{}
	for _, name := range r.order {
		if name.series != series {
			continue
		}
		areas[name.object] = r.tracks[name].area()
		if areas[name.object] > 0 {
			objects = append(objects, name.object)
		}
	}
	slices.SortStableFunc(objects, func(a, b string) int { return cmp.Compare(areas[b], areas[a]) })
	return objects
}

func (r *Recorder) traces(series string, objects ...string) (all []trace) {
	for _, object := range objects {
		all = append(all, r.named(object, object, series)...)
	}
	return all
}

// named returns one trace, or none if it is always 0.
func (r *Recorder) named(name, object, series string) []trace {
	t := r.tracks[trackName{object, series}]
	if t == nil || t.area() <= 0 {
		return nil
	}
	return []trace{{name, t}}
}

// reaching leaves out the traces that stay below a level in a picture of the whole run.
func (r *Recorder) reaching(level float64, traces []trace) []trace {
	return slices.DeleteFunc(traces, func(t trace) bool {
		return !slices.ContainsFunc(t.means(0, r.now, steps).values, func(mean float64) bool { return mean >= level })
	})
}

// overTime draws only the start of the run if that holds nearly all of the traces to focus on.
func (r *Recorder) overTime(title, caption string, y axis, focus []trace, traces ...trace) *figure {
	until := 0.0
	for _, t := range focus {
		until = max(until, 1.3*t.mostlyOver())
	}
	if until > 0 && until < r.now/3 {
		caption += " There is little after the start of the run, which is shown first."
	} else {
		until = r.now
	}
	return r.chartUntil(until, y, traces).figure(title, caption)
}

func (r *Recorder) wholeRun(y axis, traces []trace) *chart { return r.chartUntil(r.now, y, traces) }

// chartUntil also keeps the rest of the run, coarsely, for a zoom that goes there.
func (r *Recorder) chartUntil(until float64, y axis, traces []trace) *chart {
	c := &chart{x: timeAxis(), y: y}
	if until < 1/largestShown {
		return c
	}
	c.x.include(0, until)
	for _, t := range traces {
		l := line{name: t.name, style: joined, points: t.means(0, until, steps).points(), fine: []stairs{t.means(0, until, fineSteps)}}
		if until < r.now {
			l.fine = append(l.fine, t.means(until, r.now, steps))
		}
		c.lines = append(c.lines, l)
	}
	return c
}

func timeAxis() axis { return axis{name: "time", unit: "s", shared: true} }

func limitLine(name string, level float64) line {
	return line{name: name, points: []point{{y: level}}, style: rule | dashed, colour: palette(7)}
}

// addLimit leaves out one so far above the first line that it would flatten it.
func (c *chart) addLimit(name string, level float64) {
	const roomy = 10
	if len(c.lines) > 0 && slices.ContainsFunc(c.lines[0].points, func(p point) bool { return roomy*p.y >= level }) {
		c.lines = append(c.lines, limitLine(name, level))
	}
}
