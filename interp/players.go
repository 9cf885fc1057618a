package interp

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/stdlib/platform"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

// A player applies the values of a profile, or the samples of a func, at their times.
type player struct {
	run       *Run
	timer     engine.Timer
	apply     func(float64)
	next      int // counts points through all periods
	target    platform.Target
	hasTarget bool // otherwise it sets a background rate

	profile *trace.Profile
	scale   float64
	sample  func(time float64) (float64, error)
	step    float64
}

// follow makes a target take a signal's values.
func (r *Run) follow(s signal, target platform.Target) {
	if target.Property == platform.Up && s.initial <= 0 {
		r.play(&player{profile: &trace.Profile{Points: []trace.Point{{}}}}, target)
	}
	if s.player != nil {
		r.play(s.player, target)
	}
}

func (r *Run) play(p *player, target platform.Target) {
	p.target, p.hasTarget = target, true
	p.start(r, func(x float64) { r.set(target, x) })
}

func (p *player) start(r *Run, apply func(float64)) {
	p.run, p.apply, r.players = r, apply, append(r.players, p)
	p.arm()
}

// arm works each time out from the count, so that rounding does not add up.
func (p *player) arm() {
	at := float64(p.next) * p.step
	if p.profile != nil {
		points := p.profile.Points
		if p.next == len(points) && p.profile.Period == 0 {
			return
		}
		at = float64(p.next/len(points))*p.profile.Period + points[p.next%len(points)].Time
	}
	p.run.clock.Set(&p.timer, at, engine.Change, p)
}

func (p *player) Fire() {
	if p.profile != nil {
		p.apply(p.scale * p.profile.Points[p.next%len(p.profile.Points)].Value)
	} else if x, err := p.sample(p.run.clock.Now()); err != nil {
		p.run.fail(err)
	} else {
		p.apply(x)
	}
	p.next++
	p.arm()
}

// set changes a property of a host or a link.
func (r *Run) set(target platform.Target, x float64) {
	switch {
	case target.Property == platform.Bandwidth:
		r.network.SetBandwidth(target.Link, x)
	case target.Property == platform.Latency:
		r.network.SetLatency(target.Link, x)
	case target.Property == platform.Speed:
		r.cpu(target.Node).setSpeed(x)
		r.grid.HostChanged(target.Node)
	case target.Link != nil:
		r.network.SetLinkUp(target.Link, x > 0)
	default:
		r.setHostUp(target.Node, x > 0)
		r.grid.HostChanged(target.Node)
	}
}
