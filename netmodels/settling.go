package netmodels

import (
	"slices"

	"github.com/gsl-sim/gsl/engine"
)

// settling is what a network needs for routes that follow failures. They learn a link's state once that has held for the settling time.
type settling struct {
	unsettled int // links whose state the routes have yet to learn
	changed   bool
	reviewing engine.Timer
	loads     []*Load
	keys      uint64 // how many have been given out
}

// news is a link's change of state, on its way to the routes.
type news struct {
	network *Network
	link    *Link
	timer   engine.Timer
}

func (n *Network) reroutes() bool { return n.steering != nil && n.steering.Reroute }

// announce starts the settling time of a link that has failed or come back, or ends it if the link is again as the routes know it.
func (n *Network) announce(l *Link) {
	if l.changes.news == nil {
		l.changes.news = &news{network: n, link: l}
	}
	latest, now := l.changes.news, n.clock.Now()
	n.startWatching()
	n.platform.forgetDetours(workingLinks)
	n.reviewSoon()

	if l.down == l.avoided {
		n.unsettled--
		n.clock.Cancel(&latest.timer)
		return
	}
	n.unsettled++
	if now == 0 { // routes know how a run begins
		latest.Fire()
		return
	}
	n.clock.Set(&latest.timer, now+n.steering.SettleTime, engine.Change, latest)
}

// Fire lets the routes learn it.
func (e *news) Fire() {
	n := e.network
	n.unsettled--
	e.link.avoided = e.link.down
	if e.link.down {
		n.platform.avoided++
	} else {
		n.platform.avoided--
	}

	n.platform.forgetDetours(settledLinks)
	n.changed = true
	n.reviewSoon()
}

// reviewSoon makes one review serve all the changes of an instant.
func (n *Network) reviewSoon() {
	n.clock.Set(&n.reviewing, n.clock.Now(), engine.Change, (*routeReview)(n))
}

// routeReview is a Network as the timer for its review of routes sees it.
type routeReview Network

func (r *routeReview) Fire() {
	n := (*Network)(r)
	changed := n.changed
	n.changed = false
	if changed {
		for _, l := range n.loads {
			l.follow()
		}
	}

	var lapsed []*Transfer
	for _, t := range n.live {
		if t.Failure != NoFailure || t.forward == 0 || t.stage == booked {
			continue
		}
		n.reviewRoute(t, changed)
		if t.hasLapsed() {
			lapsed = append(lapsed, t)
		}
	}
	inOrderOfAdmission(lapsed)
	for _, t := range lapsed {
		n.seekWayOn(t)
	}
}

// newKey returns that of a connection, which is 0 if all take the same path.
func (n *Network) newKey() uint64 {
	if !n.steering.ECMP {
		return 0
	}
	n.keys++
	stream := n.steering.Draws.Numbered(n.keys)
	return uint64(stream.Uniform()*(1<<52)) + 1
}

// seek appends the route of a connection under a view to r, and reports whether there is one.
func (n *Network) seek(r *Route, from, to Node, c course) bool {
	if c.view == settledLinks && n.platform.avoided == 0 {
		c.view = allLinks
	}
	found := n.platform.steer(r, from, to, c, nil)
	if n.platform.walk.chose {
		n.steering.Chose()
	}
	return found
}

// follow moves a load to the route that it has now. With none, it stays.
func (l *Load) follow() {
	n := l.network
	var route Route
	found := n.seek(&route, l.from, l.to, course{settledLinks, l.key})
	if !found || slices.Equal(route.Channels, l.channels) {
		return
	}

	rate := l.rate
	l.SetRate(0)
	l.channels = route.Channels
	if l.source != nil {
		l.source.Move(n.path(0, &route))
	}
	l.SetRate(rate)
}

// foresee replaces a route that is down by the one that will take its place, if any will, and returns the wait for that.
func (n *Network) foresee(route *Route, from, to Node) (wait float64) {
	var coming Route
	if workingLinks.firstBarred(route.Channels) == nil && settledLinks.firstBarred(route.Channels) == nil || !n.seek(&coming, from, to, course{view: workingLinks}) {
		return 0
	}
	for _, c := range append(route.Channels, coming.Channels...) {
		if c.link.down != c.link.avoided {
			wait = max(wait, c.link.changes.news.timer.When()-n.clock.Now())
		}
	}
	route.Channels, route.Distance = append(route.Channels[:0], coming.Channels...), coming.Distance
	return wait
}
