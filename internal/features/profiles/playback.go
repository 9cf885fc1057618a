package profiles

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/stdlib/platform"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

// A playback applies the values of a profile, or the samples of a func, at their times.
type playback struct {
	run    *kernel.Run
	timer  engine.Timer
	apply  func(float64)
	next   int              // counts points through all periods
	target *platform.Target // nil if it sets a background rate

	points *trace.Profile
	scale  float64
	sample func(time float64) (float64, error)
	step   float64
}

// A Setter changes a property of a host or a link.
type Setter interface {
	Set(target platform.Target, x float64)
}

// Follow makes a target take a signal's values. One that starts out down fails at time 0.
func (p *Profiles) Follow(s Signal, target platform.Target, setter Setter) {
	if target.Property == platform.Up && s.Initial <= 0 {
		p.Play(&trace.Profile{Points: []trace.Point{{}}}, 0, target, setter)
	}
	if s.playback != nil {
		p.playTo(s.playback, target, setter)
	}
}

// Play makes a target take the values of some points, times a scale.
func (p *Profiles) Play(points *trace.Profile, scale float64, target platform.Target, setter Setter) {
	p.playTo(&playback{points: points, scale: scale}, target, setter)
}

// FollowRate makes background traffic take a signal's values after the first.
func (p *Profiles) FollowRate(s Signal, setRate func(float64)) {
	if s.playback != nil {
		p.begin(s.playback, setRate)
	}
}

func (p *Profiles) playTo(played *playback, target platform.Target, setter Setter) {
	played.target = &target
	p.begin(played, func(x float64) { setter.Set(target, x) })
}

func (p *Profiles) begin(played *playback, apply func(float64)) {
	played.run = p.run
	played.apply = apply
	p.playbacks = append(p.playbacks, played)
	p.ahead = nil
	played.arm()
}

// arm works each time out from the count, so that rounding does not add up.
func (p *playback) arm() {
	at := float64(p.next) * p.step
	if p.points != nil {
		points := p.points.Points
		if p.next == len(points) && p.points.Period == 0 {
			return
		}
		at = float64(p.next/len(points))*p.points.Period + points[p.next%len(points)].Time
	}
	p.run.Clock.Set(&p.timer, at, engine.Change, p)
}

func (p *playback) Fire() {
	x, err := p.value()
	if err == nil {
		p.apply(x)
	}
	p.run.Fail(err)
	p.next++
	p.arm()
}

func (p *playback) value() (float64, error) {
	if p.points == nil {
		return p.sample(p.run.Clock.Now())
	}
	points := p.points.Points
	return p.scale * points[p.next%len(points)].Value, nil
}
