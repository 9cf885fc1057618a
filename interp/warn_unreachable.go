package interp

import (
	"slices"
	"sort"
	"strings"

	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/netmodels"
)

// islands are the parts of a platform that no link joins. They are found without routing, which would make clusters' links.
// A unit is a node, or a whole zone that computes its routes.
type islands struct {
	starts []netmodels.Node // of the units, in order
	parent []int32
	linked []bool
	count  int
}

func (r *Run) findIslands() *islands {
	all := new(islands)
	listed := map[*netmodels.Zone]bool{}
	firstUnit := map[*netmodels.Zone]netmodels.Node{}
	var connections []netmodels.Connection

	nodes := netmodels.Node(r.model.Nodes())
	for node := netmodels.Node(0); node < nodes; {
		var computed *netmodels.Zone
		for z := r.model.ZoneOf(node); z != nil; z = z.Parent() {
			_, known := listed[z]
			if !known {
				var own []netmodels.Connection
				own, listed[z] = z.Connections()
				connections = append(connections, own...)
			}
			if !listed[z] {
				computed = z
			}
		}
		all.starts = append(all.starts, node)
		if computed == nil {
			node++
			continue
		}

		first, split := firstUnit[computed]
		if split {
			connections = append(connections, netmodels.Connection{From: first, To: node})
		}
		firstUnit[computed] = node
		node += netmodels.Node(sort.Search(int(nodes-node), func(i int) bool {
			return !r.model.Holds(netmodels.Place{Zone: computed}, netmodels.Place{Node: node + netmodels.Node(i)})
		}))
	}

	all.count = len(all.starts)
	all.linked = make([]bool, all.count)
	for unit := range all.starts {
		all.parent = append(all.parent, int32(unit))
	}
	for _, c := range connections {
		all.join(c.From, c.To)
	}
	return all
}

func (is *islands) unit(node netmodels.Node) int32 {
	return int32(sort.Search(len(is.starts), func(i int) bool { return is.starts[i] > node }) - 1)
}

// of returns the same number for all the nodes of one island.
func (is *islands) of(node netmodels.Node) int32 {
	at := is.unit(node)
	for is.parent[at] != at {
		is.parent[at] = is.parent[is.parent[at]]
		at = is.parent[at]
	}
	return at
}

func (is *islands) join(a, b netmodels.Node) {
	first, second := is.of(a), is.of(b)
	if first != second {
		is.parent[second] = first
		is.linked[is.unit(a)], is.linked[is.unit(b)] = true, true
		is.count--
	}
}

func (r *Run) warnOfUnreachableHosts() {
	if !r.network.UsesRoutes() || !r.doubts.script.usage.MovesData() {
		return
	}
	if !r.mayTake(len(r.model.Links()) * connectionBytes) {
		return
	}
	parts := r.findIslands()
	if parts.count > 1 && !r.warnOfTransfersWithNoWay(parts) {
		r.warnOfLoneHosts(parts)
	}
}

// warnOfTransfersWithNoWay looks at those whose both ends the text names, and reports whether it found any.
func (r *Run) warnOfTransfersWithNoWay(parts *islands) (found bool) {
	transfers := map[*origin][]usage.Use{}
	for _, o := range r.origins {
		if !spawnsElsewhere(o.code.Func.Body) {
			transfers[o] = usage.CallsWithin(o.code.Func, "transfer")
		}
	}

	for _, p := range r.table {
		transfers[p.origin] = slices.DeleteFunc(transfers[p.origin], func(transfer usage.Use) bool {
			target := usage.Target(transfer)
			if target == nil || p.host == netmodels.NoNode || !r.machine.Global(target).Given() {
				return false
			}
			goal := nodeOf(r.machine.Global(target))
			if parts.of(goal) == parts.of(p.host) {
				return false
			}
			found = true
			r.warn(warning.At(transfer.Span, warning.Unreachable, "nothing reaches %s from %s, so the run fails if it comes to this transfer", r.model.Name(goal), r.model.Name(p.host)).
				Mendf("add a link that closes the gap"))
			return true
		})
	}
	return found
}

// spawnsElsewhere errs towards yes, for any call.
func spawnsElsewhere(n *ir.Node) bool {
	switch {
	case n == nil:
		return false
	case n.Op == ir.Call || n.Op == ir.Spawn && n.Args[0] != nil:
		return true
	case n.Func != nil && spawnsElsewhere(n.Func.Body):
		return true
	}
	return slices.ContainsFunc(n.Args, spawnsElsewhere)
}

// warnOfLoneHosts names the hosts, clusters and sites that have no link where others have, unless they only compute.
func (r *Run) warnOfLoneHosts(parts *islands) {
	anyLinked := slices.Contains(parts.linked, true)
	communicates := r.unitsThatCommunicate(parts)
	computing := r.namesInUse("on", "compute")
	addressed := r.namesInUse("to", "transfer", "store", "fetch", "replicate")

	var lone []netmodels.Node
	for unit, node := range parts.starts {
		isHost := r.model.Hosts.At(node).Cores > 0
		if parts.linked[unit] || !isHost {
			continue
		}
		name := declaredName(r.unitName(node))
		talks, hasProcess := communicates[int32(unit)]
		single := r.unitName(node) == r.model.Name(node) && r.grid.SiteOf(node) == nil
		inUse := talks || addressed[name]
		if single && inUse || anyLinked && (inUse || !hasProcess && !computing[name]) {
			lone = append(lone, node)
		}
	}
	if len(lone) == 0 {
		return
	}

	subject := r.unitName(lone[0])
	if len(lone) > 1 {
		subject += " and " + countOf(len(lone)-1, "other", "others")
	}
	r.warn(warning.At(r.model.Hosts.At(lone[0]).Span, warning.Unreachable, "no link reaches %s, so a transfer from or to there will fail the run", subject).
		Mendf("add a link, or remove what is not needed"))
}

// unitsThatCommunicate has an entry for each unit with a process, which says whether any of those moves data.
func (r *Run) unitsThatCommunicate(parts *islands) map[int32]bool {
	movesData := map[*origin]bool{}
	for _, o := range r.origins {
		movesData[o] = len(usage.CallsWithin(o.code.Func, usage.DataVerbs()...)) > 0
	}
	units := map[int32]bool{}
	for _, p := range r.table {
		if p.host != netmodels.NoNode {
			unit := parts.unit(p.host)
			units[unit] = units[unit] || movesData[p.origin]
		}
	}
	return units
}

// namesInUse returns the names that some verbs are given for a parameter.
func (r *Run) namesInUse(param string, verbs ...string) map[string]bool {
	names := map[string]bool{}
	for _, call := range r.doubts.script.usage.Calls(verbs...) {
		names[usage.NameIn(call.Given(param))] = true
	}
	return names
}

func (r *Run) unitName(first netmodels.Node) string {
	z := r.model.ZoneOf(first)
	if z.Parent() != nil && z.Gateway() != netmodels.NoNode {
		_, listed := z.Connections()
		if !listed {
			return z.Name()
		}
	}
	return r.model.Name(first)
}

// declaredName returns the name that a script knows an object by: b for a[1].b[2].
func declaredName(full string) string {
	name, _, _ := strings.Cut(full[strings.LastIndex(full, ".")+1:], "[")
	return name
}
