package grid

import (
	"slices"

	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// Store writes a file from a node to a store or a site. If that makes its first replica, its dataset's policy is then asked for more.
func (g *Grid) Store(cause Cause, f *File, from netmodels.Node, to Place, done func(Failure)) *Errand {
	e, s := g.newErrand(done), to.storeFor(f)
	if s == nil {
		e.finish(NoSpace)
		return e
	}
	r := f.replicaFor(s)
	if r.ready {
		e.finish(NoFailure)
		return e
	}
	g.write(e, cause, r, from)
	return e
}

// replicateNew makes the copies that a file's policy wants of its first replica.
func (g *Grid) replicateNew(cause Cause, first *replica) {
	f := first.file
	g.spread(cause, f, g.wishes(sim.Stored, f, first.store.Site), f.Set.Agents)
}

// await calls tell once the replica is complete or has failed, which may be now.
func (r *replica) await(tell func(Failure)) {
	if r.ready {
		tell(NoFailure)
	} else {
		r.waiters = append(r.waiters, tell)
	}
}

// destinations returns the sites that a dataset's files may be copied to. The list must not be changed.
func (g *Grid) destinations(set *Dataset) (sites []*sim.Site) {
	if set.To != nil {
		for _, s := range set.To {
			sites = append(sites, &s.Public)
		}
		return sites
	}
	if g.storing == nil {
		for _, s := range g.Sites {
			if len(s.Stores) > 0 {
				g.storing = append(g.storing, &s.Public)
			}
		}
	}
	return g.storing
}

// wishes asks a file's replication policy where it should go.
func (g *Grid) wishes(event sim.Event, f *File, at *Site) (places []Place) {
	if isOneOf(f.Set.Replication, sim.NoReplication) {
		return nil // without a copy of the sites for each read
	}

	sites := g.destinations(f.Set)
	var public *sim.Site
	if at != nil {
		public = &at.Public
	}
	for _, wished := range f.Set.Replication.Decide(event, &f.public, public, slices.Clone(sites)) {
		if !slices.Contains(sites, wished) {
			g.blame(f.Set.Replication.At, "replication", "sent %s to %v, a site that it was not offered", f.Name, wished)
			return nil
		}

		site := SiteBehind(wished)
		if site != at || event != sim.Stored {
			places = append(places, Place{Site: site})
		}
	}
	return places
}

// Replicate copies a file to stores or sites, through agents or to each on its
// own. It has failed if any copy has. A place that has the file needs nothing.
func (g *Grid) Replicate(cause Cause, f *File, to []Place, agents bool, done func(Failure)) *Errand {
	e, left, worst := g.newErrand(done), len(to)+1, NoFailure
	arrive := func(failure Failure) {
		worst = max(worst, failure)
		left--
		if left == 0 {
			e.finish(worst)
		}
	}
	stores := storesFor(f, to)
	g.spread(cause, f, to, agents, slices.Repeat([]func(Failure){arrive}, len(to))...)
	e.noteTargets(f, stores)
	arrive(NoFailure)
	return e
}

// Fetch reads a file to a node, and leaves no replica there unless its policy
// wants one. A file on tape is first recalled to a disk of that tape's site.
func (g *Grid) Fetch(cause Cause, f *File, to netmodels.Node, done func(Failure)) *Errand {
	return g.FetchShare(cause, f, 1, to, done)
}

// FetchShare is Fetch for the first part of a file, a share above 0 and up to 1. A recall or a copy that it causes is of the whole file.
func (g *Grid) FetchShare(cause Cause, f *File, share float64, to netmodels.Node, done func(Failure)) *Errand {
	return g.fetch(cause, part{file: f, end: f.Size * share}, to, done)
}

func (g *Grid) fetch(cause Cause, p part, to netmodels.Node, done func(Failure)) *Errand {
	e, f, site := g.newRead(p, done), p.file, g.SiteOf(to)
	if site != nil && f.public.OnDiskAt(&site.Public) || len(f.Replicas) == 0 {
		g.readAt(e, cause, p, site, to)
		return e
	}
	places := g.wishes(sim.Accessed, f, site)
	waiters := make([]func(Failure), len(places))
	here := slices.IndexFunc(places, func(p Place) bool { return p.Site == site })
	if here >= 0 {
		waiters[here] = func(Failure) { g.readAt(e, cause, p, site, to) } // from afar, if the copy has failed
	} else {
		g.readAt(e, cause, p, site, to)
	}

	g.spread(cause, f, places, f.Set.Agents, waiters...)
	if e.move == nil && e.cached == nil && e.awaited == nil {
		e.awaitCopy(f, site)
	}
	return e
}

func (g *Grid) newRead(p part, done func(Failure)) *Errand {
	e := g.newErrand(done)
	e.start = p.start
	return e
}

func (g *Grid) read(e *Errand, cause Cause, p part, to Place, mayRecall bool) {
	if !e.over {
		g.readReplica(e, cause, g.choose(cause, p.file, to.node(), g.Source), p, to, mayRecall)
	}
}

// readReplica takes nil if no replica can be reached.
func (g *Grid) readReplica(e *Errand, cause Cause, r *replica, p part, to Place, mayRecall bool) {
	f := p.file
	if r == nil {
		g.endRead(e, cause, p, to, mayRecall, g.unreachable(f, to.node()))
		return
	}

	disk := r.store.Site.storeFor(f)
	if r.OnTape && mayRecall && disk != nil && !disk.IsTape() {
		g.spread(cause, f, []Place{{Store: disk}}, false, func(Failure) { g.read(e, cause, p, to, false) })
		e.awaitCopy(f, disk.Site)
		return
	}

	r.access()
	m := &move{grid: g, cause: cause, size: max(0, p.size()-e.arrived), weight: 1, from: r.place(), to: to, reading: e.nextReading()}
	m.done = func(failure Failure) {
		r.unpin()
		g.endRead(e, m.cause, p, m.to, mayRecall, failure)
	}
	e.move = m
	e.cancel = func() {
		m.stop()
		r.unpin()
	}
	m.start()
}
