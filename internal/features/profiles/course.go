package profiles

import (
	"math"
	"slices"
)

// A Course is the playback of a key that is no part of the platform. Its owner asks it, and not Ahead, what is to come.
type Course struct {
	*playback
	peaks []float64 // the highest value from each point on, once that has been asked for
}

// FollowCourse applies a signal's values at their times. It returns nil for a constant.
func (p *Profiles) FollowCourse(s Signal, apply func(float64)) *Course {
	if s.playback == nil {
		return nil
	}
	s.playback.run = p.run
	s.playback.apply = apply
	s.playback.arm()
	return &Course{playback: s.playback}
}

// Due reports whether it has yet to apply a value at this instant.
func (c *Course) Due() bool { return c.timer.Pending() && c.timer.When() <= c.run.Clock.Now() }

// Peak returns the highest value to come: -Inf if there is none, and +Inf for a func, which may give any.
func (c *Course) Peak() float64 {
	switch {
	case !c.timer.Pending():
		return math.Inf(-1)
	case c.points == nil:
		return math.Inf(1)
	case c.peaks == nil:
		c.findPeaks()
	}
	if c.points.Period > 0 {
		return c.peaks[0]
	}
	return c.peaks[c.next]
}

func (c *Course) findPeaks() {
	c.peaks = make([]float64, len(c.points.Points))
	peak := math.Inf(-1)
	for i, point := range slices.Backward(c.points.Points) {
		peak = max(peak, point.Value)
		c.peaks[i] = peak
	}
}
