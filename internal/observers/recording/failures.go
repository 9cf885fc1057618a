package recording

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/hosts"
	"github.com/gsl-sim/gsl/internal/features/links"
	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// downed is a host or a link.
type downed struct {
	node netmodels.Node // NoNode for a link
	name string
}

// A partition is one that is not yet healed.
type partition struct {
	start  float64
	groups [2][]netmodels.Node
}

func (r *recorder) followFailures() {
	r.downSince = map[downed]float64{}
	r.partitions = map[int]partition{}

	allHosts := kernel.State[hosts.Hosts](r.run)
	lookAtHost := func(node netmodels.Node) { r.setUp(downed{node, r.model.Name(node)}, allHosts.Up(node)) }
	lookAtLink := func(link *netmodels.Link) { r.setUp(downed{netmodels.NoNode, link.Name()}, link.Up()) }
	allHosts.Changed.Add(func(node netmodels.Node, _ platform.Property) { lookAtHost(node) })
	kernel.State[links.Links](r.run).Switched.Add(lookAtLink)
	kernel.State[messages.Messages](r.run).Parted.Add(r.parted)

	// A profile may have some down from the start.
	for node := range netmodels.Node(r.model.Nodes()) {
		if !allHosts.Up(node) {
			lookAtHost(node)
		}
	}
	for _, link := range r.model.Links() {
		if !link.Up() {
			lookAtLink(link)
		}
	}
}

func (r *recorder) setUp(what downed, up bool) {
	_, wasDown := r.downSince[what]
	switch {
	case !r.following():
	case up && wasDown:
		r.endOutage(what, r.now())
	case !up && !wasDown:
		r.downSince[what] = r.now()
	}
}

func (r *recorder) endOutage(what downed, at float64) {
	if r.reaches(r.downSince[what], at) {
		r.Outages = append(r.Outages, Outage{Start: r.downSince[what], End: at, Name: what.name, Host: r.host(what.node)})
		r.items++
	}
	delete(r.downSince, what)
}

func (r *recorder) parted(p messages.Partition) {
	switch {
	case !r.following():
	case p.Healed:
		r.endPartition(p.Serial, r.now())
	default:
		r.partitions[p.Serial] = partition{r.now(), p.Groups}
	}
}

func (r *recorder) endPartition(serial int, at float64) {
	p := r.partitions[serial]
	delete(r.partitions, serial)
	if !r.reaches(p.start, at) {
		return
	}

	kept := Partition{Start: p.start, End: at}
	for side, group := range p.groups {
		for _, node := range group {
			kept.Groups[side] = append(kept.Groups[side], r.host(node))
		}
		r.items += len(group)
	}
	r.Partitions = append(r.Partitions, kept)
}

func (r *recorder) closeFailures(at float64) {
	byName := func(a, b downed) int { return cmp.Or(cmp.Compare(a.node, b.node), cmp.Compare(a.name, b.name)) }
	for _, what := range slices.SortedFunc(maps.Keys(r.downSince), byName) {
		r.endOutage(what, at)
	}
	for _, serial := range slices.Sorted(maps.Keys(r.partitions)) {
		r.endPartition(serial, at)
	}

	slices.SortStableFunc(r.Outages, func(a, b Outage) int { return cmp.Compare(a.Start, b.Start) })
	slices.SortStableFunc(r.Partitions, func(a, b Partition) int { return cmp.Compare(a.Start, b.Start) })
}
