package report

import (
	"math"
	"slices"
)

const (
	steps         = 250 // in a chart over time
	mostStretches = 12 * steps
)

// A track is a level over time. Its stretches grow with the time, so that any start of the run can be drawn as finely as the whole.
type track struct{ stretches []stretch }

type stretch struct{ from, to, level float64 }

func (s stretch) area() float64 { return (s.to - s.from) * s.level }

func merged(some ...stretch) stretch {
	whole := stretch{from: some[0].from, to: some[len(some)-1].to}
	for _, s := range some {
		whole.level += s.area() / (whole.to - whole.from)
	}
	return whole
}

func (t *track) add(from, to, level float64) {
	if !(to > from) || !(math.Abs(level) < 1e150) || !(to < 1e150) {
		return
	}

	n := len(t.stretches)
	if n > 0 && t.stretches[n-1].to == from {
		if last := &t.stretches[n-1]; last.level == level {
			last.to = to
			return
		} else if to-last.from <= to/steps {
			*last = merged(*last, stretch{from, to, level})
			return
		}
	}

	t.stretches = append(t.stretches, stretch{from, to, level})
	if len(t.stretches) > mostStretches {
		t.stretches = slices.Replace(t.stretches, 0, steps, merged(t.stretches[:steps]...))
	}
}

func (t *track) area() (total float64) {
	for _, s := range t.stretches {
		total += s.area()
	}
	return total
}

// mostlyOver returns when nearly all of the area has come.
func (t *track) mostlyOver() float64 {
	left := 0.97 * t.area()
	for _, s := range t.stretches {
		left -= s.area()
		if left <= 0 {
			return s.to
		}
	}
	return math.Inf(1)
}

// points returns the mean in each step up to a time, or NaN where nothing is known.
func (t *track) points(until float64) []point {
	var areas, times [steps]float64
	width := until / steps
	for _, s := range t.stretches {
		for i := int(min(steps, s.from/width)); i < steps && float64(i)*width < s.to; i++ {
			overlap := max(0, min(s.to, float64(i+1)*width)-max(s.from, float64(i)*width))
			areas[i], times[i] = areas[i]+overlap*s.level, times[i]+overlap
		}
	}
	all := make([]point, steps)
	for i := range all {
		all[i] = point{x: (float64(i) + 0.5) * width, y: areas[i] / times[i]}
	}
	return all
}
