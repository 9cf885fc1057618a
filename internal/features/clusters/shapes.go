package clusters

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// finishShape is finish for a kind whose keys give a shape.
func finishShape(kind *entry.Kind[Clusters], read func(entry.Declaration) (platform.Shape, error)) {
	gateway := kind.Default("gateway", "number", "0", vocab.Whole, "the index of the host that links to the zone end at")

	finish(kind, func(c *Clusters, d entry.Declaration, host *platform.Host, joints netmodels.Cluster) error {
		shape, err := read(d)
		if err != nil {
			return err
		}
		count, err := shape.Hosts()
		if err != nil {
			return err
		}
		if d.Int(gateway) >= count {
			return d.Arg(gateway).Errorf("there is no host %d to be the gateway", d.Int(gateway)).Mendf("they count from 0 to %d", count-1)
		}

		zone := c.topology.Zone.Zone
		first, err := c.topology.Model.AddHosts(zone, c.hostSeries(count), host)
		if err != nil {
			return err
		}
		zone.SetGateway(first + netmodels.Node(d.Int(gateway)))
		shape.Wire(zone, joints, 0)
		return nil
	})
}

func torusKind(set *entries) {
	kind := regularKind(set, "torus", "A zone of like hosts on a grid whose lines close into rings.")
	dimensions := kind.Required("dimensions", "list of number", vocab.Unbounded, "the size of each ring; the first varies fastest with a host's index")

	finishShape(kind, func(d entry.Declaration) (platform.Shape, error) {
		sizes, err := counts(d.Arg(dimensions), 0)
		return platform.Shape{Torus: sizes}, err
	})
}

func fatTreeKind(set *entries) {
	kind := regularKind(set, "fat_tree", "A zone of like hosts under levels of switches. Each list has a number for each level, from the hosts up.")
	children := kind.Required("children", "list of number", vocab.Unbounded, "of each switch")
	parents := kind.Required("parents", "list of number", vocab.Unbounded, "of each node on the level below")
	cables := kind.Optional("cables", "list of number", vocab.Unbounded, "in parallel between a child and a parent; one without it")

	finishShape(kind, func(d entry.Declaration) (platform.Shape, error) {
		below, errChildren := counts(d.Arg(children), 0)
		above, errParents := counts(d.Arg(parents), len(below))
		parallel, errCables := counts(d.Arg(cables), len(below))
		err := cmp.Or(errChildren, errParents, errCables)
		if err != nil {
			return platform.Shape{}, err
		}

		tiers := make([]netmodels.Tier, len(below))
		for level := range tiers {
			tiers[level] = netmodels.Tier{Children: below[level], Parents: above[level], Cables: parallel[level]}
		}
		return platform.Shape{FatTree: tiers}, nil
	})
}

func dragonflyKind(set *entries) {
	kind := regularKind(set, "dragonfly", "A zone of like hosts on routers, in chassis, in groups.")
	groups := kind.Count("groups", "", "how many; at most as many as routers")
	chassis := kind.Count("chassis", "1", "in each group")
	routers := kind.Count("routers", "", "in each chassis")
	perRouter := kind.Count("hosts_per_router", "1", "on each router")
	groupCables := kind.Count("group_cables", "1", "between two groups")
	chassisCables := kind.Count("chassis_cables", "1", "between like routers of two chassis")
	routerCables := kind.Count("router_cables", "1", "between two routers of a chassis")

	finishShape(kind, func(d entry.Declaration) (platform.Shape, error) {
		return platform.Shape{Dragonfly: &netmodels.Dragonfly{
			Groups: d.Int(groups), Chassis: d.Int(chassis), Routers: d.Int(routers), Hosts: d.Int(perRouter),
			GroupCables: d.Int(groupCables), ChassisCables: d.Int(chassisCables), RouterCables: d.Int(routerCables),
		}}, nil
	})
}

// counts reads a list of whole numbers from 1 up, which are all 1 if it is absent. It must have so many items, or any number above none for 0.
func counts(key entry.Arg, length int) ([]int, error) {
	if !key.Given() {
		return slices.Repeat([]int{1}, length), nil
	}
	name, items := key.Param.Name, key.Ref.Items
	if len(items) == 0 || length > 0 && len(items) != length {
		return nil, key.Errorf("%s has %d items, but needs %d", name, len(items), max(1, length)).Mendf("give one for each level or ring")
	}

	numbers := make([]int, len(items))
	for i, item := range items {
		if !vocab.Count.Holds(item.Num) {
			return nil, source.Place(vocab.Count.Explain("an item of "+name, item.Num, units.Dim{}), key.Node.Span)
		}
		numbers[i] = int(item.Num)
	}
	return numbers, nil
}
