package profiles

import (
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Changes are what the profiles have yet to change. Only a change to what it needs can free work that stands still.
type Changes struct {
	// Hosts change their speeds or their states, and Toggled ones their states.
	Hosts, Toggled map[netmodels.Node]bool
	Links          map[*netmodels.Link]bool
	// AnyRoute says that a failure, or background traffic, may change any.
	AnyRoute bool
	events   int64 // when this was so
}

// Ahead returns the same until the next event, so each process of a search for deadlocks may ask.
func (p *Profiles) Ahead() *Changes {
	events := p.run.Clock.Events()
	if p.ahead != nil && p.ahead.events == events {
		return p.ahead
	}

	p.ahead = &Changes{Hosts: map[netmodels.Node]bool{}, Toggled: map[netmodels.Node]bool{}, Links: map[*netmodels.Link]bool{}, events: events}
	for _, played := range p.playbacks {
		if played.timer.Pending() {
			p.ahead.add(played.target)
		}
	}
	return p.ahead
}

func (c *Changes) add(target *platform.Target) {
	if target == nil || target.Property == platform.Up {
		c.AnyRoute = true
	}
	switch {
	case target == nil:
	case target.Link != nil:
		c.Links[target.Link] = true
	case target.Property == platform.Up:
		c.Hosts[target.Node] = true
		c.Toggled[target.Node] = true
	default:
		c.Hosts[target.Node] = true
	}
}
