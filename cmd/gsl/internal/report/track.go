package report

import (
	"math"
	"slices"
)

const (
	steps         = 250  // in the picture of a chart over time
	fineSteps     = 2000 // behind it, for zooming
	mostStretches = 3 * fineSteps
)

// A track is a level over time. It is fine over the whole run, and any start of the run can be drawn in as many steps as a picture has.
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
	if !(to > from) || !(math.Abs(level) < largestShown) || !(to < largestShown) {
		return
	}
	t.extend(stretch{from, to, level}, to/fineSteps)
	if len(t.stretches) > mostStretches {
		t.coarsen(to)
	}
}

// extend makes one of a stretch and the last, if they are level or together no longer than given.
func (t *track) extend(s stretch, longest float64) {
	n := len(t.stretches)
	if n > 0 && t.stretches[n-1].to == s.from {
		last := &t.stretches[n-1]
		if last.level == s.level {
			last.to = s.to
			return
		} else if s.to-last.from <= longest {
			*last = merged(*last, s)
			return
		}
	}
	t.stretches = append(t.stretches, s)
}

// coarsen makes room. If that is not enough, the very start of the run becomes one stretch.
func (t *track) coarsen(now float64) {
	all := t.stretches
	t.stretches = all[:0]
	for _, s := range all {
		t.extend(s, min(now/fineSteps, s.to/steps))
	}

	surplus := len(t.stretches) - (mostStretches - steps)
	if surplus > 1 {
		t.stretches = slices.Replace(t.stretches, 0, surplus, merged(t.stretches[:surplus]...))
	}
}

func (t *track) area() (total float64) {
	for _, s := range t.stretches {
		total += s.area()
	}
	return total
}

// peak returns the highest level of any stretch.
func (t *track) peak() (level float64) {
	for _, s := range t.stretches {
		level = max(level, s.level)
	}
	return level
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

// A stairs is a value for each of some equal steps of time, or NaN where nothing is known.
type stairs struct {
	from, width float64
	values      []float64
	counts      []float64 // of the samples in each step, if the values are their means
}

func (t *track) means(from, until float64, count int) stairs {
	areas, times := make([]float64, count), make([]float64, count)
	width := (until - from) / float64(count)
	for _, s := range t.stretches {
		start, end := s.from-from, s.to-from
		for i := int(min(float64(count), max(0, start/width))); i < count && float64(i)*width < end; i++ {
			overlap := max(0, min(end, float64(i+1)*width)-max(start, float64(i)*width))
			areas[i] += overlap * s.level
			times[i] += overlap
		}
	}
	for i := range areas {
		areas[i] /= times[i]
	}
	return stairs{from: from, width: width, values: areas}
}

// points has one in the middle of each step.
func (s stairs) points() []point {
	all := make([]point, len(s.values))
	for i, y := range s.values {
		all[i] = point{x: s.from + (float64(i)+0.5)*s.width, y: y}
	}
	return all
}
