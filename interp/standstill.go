package interp

import (
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// changesAhead is what the profiles have yet to change. Only a change to what it needs can free work that stands still.
type changesAhead struct {
	toggled    map[netmodels.Node]bool
	cpus       map[*cpu]bool
	links      map[*netmodels.Link]bool
	anyRoute   bool // by a failure, or by background traffic
	reachSites bool
}

func (r *Run) surveyProfiles() changesAhead {
	c := changesAhead{toggled: map[netmodels.Node]bool{}, cpus: map[*cpu]bool{}, links: map[*netmodels.Link]bool{}}
	for _, p := range r.players {
		target := p.target
		switch {
		case !p.timer.Pending():
			continue
		case !p.hasTarget:
			c.anyRoute = true
		case target.Link != nil:
			c.links[target.Link] = true
		case target.Property == platform.Up:
			c.toggled[target.Node] = true
			c.cpus[r.cpu(target.Node)] = true
		default:
			c.cpus[r.cpu(target.Node)] = true
			c.reachSites = c.reachSites || r.grid.SiteOf(target.Node) != nil
		}
		c.anyRoute = c.anyRoute || p.hasTarget && target.Property == platform.Up
	}
	c.reachSites = c.reachSites || c.anyRoute || len(c.links) > 0
	return c
}

// mayMove reports whether a transfer has bandwidth, or may get some or fail.
func (o *outlook) mayMove(t *netmodels.Transfer) bool {
	starving := o.network.Starving(t)
	return starving == nil || o.anyRoute || o.links[starving]
}

// profileMayFree is for a process that does not advance.
func (o *outlook) profileMayFree(p *process) bool {
	switch task := p.task.(type) {
	case *transfer:
		return o.mayMove(&task.Transfer)
	case *computation:
		return o.cpus[task.cpu]
	case *job, *errand:
		return o.reachSites
	}
	return false
}

// standsStill reports whether a process's work has no speed or bandwidth, and no profile will give it any.
func (o *outlook) standsStill(p *process) bool {
	switch task := p.task.(type) {
	case *transfer:
		return !o.mayMove(&task.Transfer)
	case *computation:
		return task.cpu.speed == 0 && !o.cpus[task.cpu]
	case *job:
		if task.Phase() != grid.Running {
			return false
		}
		first := o.cpu(task.Host)
		return first.speed == 0 && !o.cpus[first]
	}
	return false
}
