// Package reachability warns, before the run, of hosts that no link reaches. It has no entries.
package reachability

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Feature returns what the package adds to a run.
func Feature() kernel.Feature { return kernel.NewFeature(start) }

// Reachability looks at the platform of one run.
type Reachability struct {
	run      *kernel.Run
	topology *topology.Topology
	model    *platform.Model
	grid     *grid.Grid
}

func start(run *kernel.Run) *Reachability {
	r := &Reachability{run: run, topology: kernel.State[topology.Topology](run), grid: kernel.State[world.World](run).Grid}
	r.model = r.topology.Model
	run.Setup.At(kernel.Reviewing, r.review)
	return r
}

func (r *Reachability) review() error {
	if !r.topology.Network.UsesRoutes() || !movesData(r.run.Script.Usage()) {
		return nil
	}
	err := r.run.Memory.Afford(len(r.model.Links()) * topology.ConnectionBytes)
	if err != nil {
		return err
	}
	parts := findIslands(r.model)
	if parts.count <= 1 {
		return nil
	}

	found := r.warnOfTransfersWithNoWay(parts)
	if !found {
		r.warnOfLoneHosts(parts)
	}
	return nil
}

// warnOfTransfersWithNoWay looks at those whose both ends the text names.
func (r *Reachability) warnOfTransfersWithNoWay(parts *islands) (found bool) {
	unwarned := map[*process.Origin][]usage.Use{}
	for _, origin := range r.run.Processes.Origins() {
		if !spawnsElsewhere(origin.Code.Func.Body) {
			unwarned[origin] = usage.CallsWithin(origin.Code.Func, "transfer")
		}
	}

	for _, p := range r.run.Processes.All() {
		from := topology.HostOf(p)
		unwarned[p.Origin()] = slices.DeleteFunc(unwarned[p.Origin()], func(transfer usage.Use) bool {
			goal := r.goalOf(transfer)
			if from == netmodels.NoNode || goal == netmodels.NoNode || parts.of(goal) == parts.of(from) {
				return false
			}
			found = true
			r.run.Warnings.Add(warning.At(transfer.Span, warning.Unreachable, "nothing reaches %s from %s, so the run fails if it comes to this transfer", r.model.Name(goal), r.model.Name(from)).
				Mendf("add a link that closes the gap"))
			return true
		})
	}
	return found
}

// goalOf returns the node that a transfer from the process's own host always goes to, or NoNode.
func (r *Reachability) goalOf(transfer usage.Use) netmodels.Node {
	to := transfer.Given("to")
	for to != nil && to.Op == ir.Same {
		to = to.Args[0]
	}
	if to == nil || to.Op != ir.Load || !to.Var.Global || !to.Var.Declared || transfer.Gives("from") {
		return netmodels.NoNode
	}
	goal := r.run.Machine.Global(to.Var)
	if !goal.Given() {
		return netmodels.NoNode
	}
	return topology.NodeOf(goal)
}

// warnOfLoneHosts names the hosts, clusters and sites that have no link where others have, unless they only compute.
func (r *Reachability) warnOfLoneHosts(parts *islands) {
	uses := r.run.Script.Usage()
	anyLinked := slices.Contains(parts.linked, true)
	communicates := r.unitsThatCommunicate(parts)
	computing := namesGiven(uses, "on", "compute")
	addressed := namesGiven(uses, "to", "transfer", "store", "fetch", "replicate")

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
		subject += " and " + say.Count(len(lone)-1, "other", "others")
	}
	r.run.Warnings.Add(warning.At(r.model.Hosts.At(lone[0]).Span, warning.Unreachable, "no link reaches %s, so a transfer from or to there will fail the run", subject).
		Mendf("add a link, or remove what is not needed"))
}

// unitsThatCommunicate has an entry for each unit with a process, which says whether any of those moves data.
func (r *Reachability) unitsThatCommunicate(parts *islands) map[int32]bool {
	talks := map[*process.Origin]bool{}
	for _, origin := range r.run.Processes.Origins() {
		talks[origin] = len(usage.CallsWithin(origin.Code.Func, dataVerbs()...)) > 0
	}
	byUnit := map[int32]bool{}
	for _, p := range r.run.Processes.All() {
		if p.Host() != process.NoHost {
			unit := parts.unit(topology.HostOf(p))
			byUnit[unit] = byUnit[unit] || talks[p.Origin()]
		}
	}
	return byUnit
}

func (r *Reachability) unitName(first netmodels.Node) string {
	z := r.model.ZoneOf(first)
	if z.Parent() != nil && z.Gateway() != netmodels.NoNode {
		_, listed := z.Connections()
		if !listed {
			return z.Name()
		}
	}
	return r.model.Name(first)
}
