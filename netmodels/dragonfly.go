package netmodels

import (
	"fmt"
	"strconv"
)

// A Dragonfly is the shape of a dragonfly network. It has no more groups than a chassis has routers.
type Dragonfly struct {
	Groups, Chassis, Routers, Hosts int // each within one of the last
	// The cables in parallel between two groups, two chassis and two routers.
	GroupCables, ChassisCables, RouterCables int
	// SimGridRoutes makes a route go on from chassis 0 after its last hop between
	// routers, wherever that was. It is no path, but it is what SimGrid computes.
	SimGridRoutes bool
}

// A dragonfly takes minimal routes. The routers of a chassis are all joined, and
// so are like routers in the chassis of a group. In chassis 0, router j of group i is joined to router i of group j.
type dragonfly struct {
	computed
	fittings
	Dragonfly
	local, routerLimiters                      *linkSet
	acrossRouters, acrossChassis, acrossGroups mesh
}

// A mesh is many sets of members, with a link between each two members of a set.
type mesh struct {
	links *linkSet
	pairs int
}

func (p *Platform) newMesh(c Cluster, cables, sets, members int, kind string) mesh {
	c.Link.Bandwidth *= float64(cables)
	pairs := members * (members - 1) / 2
	return mesh{pairs: pairs, links: p.cables(c, sets*pairs, func(slot int) string {
		low, high := slot%pairs, 1
		for ; low >= high; high++ {
			low -= high
		}
		return fmt.Sprintf("%s_%d_to_%d_in_%d", kind, low, high, slot/pairs)
	})}
}

func (m mesh) pass(w *walk, set, from, to int) {
	low, high := min(from, to), max(from, to)
	w.pass(m.links, set*m.pairs+high*(high-1)/2+low, from < to)
}

// MakeDragonfly makes z route as a dragonfly. Its nodes must be exactly as many as the shape has hosts.
func (z *Zone) MakeDragonfly(shape Dragonfly, c Cluster) {
	p, hosts := z.platform, int(z.vertices)
	z.router = &dragonfly{
		fittings: p.fit(c, 0, hosts), Dragonfly: shape, local: p.cables(c, hosts, strconv.Itoa),
		routerLimiters: p.limiters(c, hosts/shape.Hosts, func(i int) string { return "router_" + strconv.Itoa(i) }),
		acrossRouters:  p.newMesh(c, shape.RouterCables, shape.Groups*shape.Chassis, shape.Routers, "router"),
		acrossChassis:  p.newMesh(c, shape.ChassisCables, shape.Groups*shape.Routers, shape.Chassis, "chassis"),
		acrossGroups:   p.newMesh(c, shape.GroupCables, 1, shape.Groups, "group"),
	}
}

type routerPlace struct{ group, chassis, router int }

func (d *dragonfly) placeOf(host int) routerPlace {
	router := host / d.Hosts
	return routerPlace{router / d.Routers / d.Chassis, router / d.Routers % d.Chassis, router % d.Routers}
}

func (d *dragonfly) limit(w *walk, at routerPlace) {
	w.pass(d.routerLimiters, (at.group*d.Chassis+at.chassis)*d.Routers+at.router, true)
}

// within moves to a router of the same group: first along the chassis, then to the other chassis.
func (d *dragonfly) within(w *walk, at routerPlace, chassis, router int, last bool) routerPlace {
	if at.router != router {
		d.limit(w, at)
		d.acrossRouters.pass(w, at.group*d.Chassis+at.chassis, at.router, router)
		at.router = router
		if last && d.SimGridRoutes {
			at.chassis = 0
		}
	}
	if at.chassis != chassis {
		d.limit(w, at)
		d.acrossChassis.pass(w, at.group*d.Routers+at.router, at.chassis, chassis)
		at.chassis = chassis
	}
	return at
}

func (d *dragonfly) cross(w *walk, _ *Zone, from, to int32) bool {
	src, dst := int(from), int(to)
	looped := d.loops(w, src, dst)
	if looped {
		return true
	}
	at, goal := d.placeOf(src), d.placeOf(dst)
	w.pass(d.limiters, src, true)
	w.pass(d.local, src, true)
	if at.group != goal.group {
		at = d.within(w, at, 0, goal.group, false)
		d.acrossGroups.pass(w, 0, at.group, goal.group)
		d.limit(w, at)
		at = routerPlace{goal.group, 0, at.group}
	}
	d.limit(w, d.within(w, at, goal.chassis, goal.router, true))
	w.pass(d.local, dst, false)
	w.pass(d.limiters, dst, true)
	return w.arrive(from, to)
}
