// Package world holds the grid of a run, which the features of sites, stores, files and jobs fill. It is the rest of the run
// as that grid sees it, and so also as the Go code of package sim does. It has no entries.
package world

import (
	"strconv"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/features/buffers"
	"github.com/gsl-sim/gsl/internal/features/compute"
	"github.com/gsl-sim/gsl/internal/features/hosts"
	"github.com/gsl-sim/gsl/internal/features/links"
	"github.com/gsl-sim/gsl/internal/features/metrics"
	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// Feature returns what the package adds to a run.
func Feature() kernel.Feature { return kernel.NewFeature(start) }

// A World is that of one run.
type World struct {
	Grid *grid.Grid
	// OnJobEnd is told of each job once.
	OnJobEnd func(*grid.Job)
	// Attempts is told of each step of an attempt, with what the job has of each host of its farm.
	Attempts kernel.Hook[func(*grid.Job, batch.Change, []backfill.Share)]
	// Switches is told when a scheduler's switch has brought a host to another state.
	Switches kernel.Hook[func(netmodels.Node, batch.Power)]

	run       *kernel.Run
	topology  *topology.Topology
	profiles  *profiles.Profiles
	outcomes  *outcomes.Outcomes
	hosts     *hosts.Hosts
	links     *links.Links
	compute   *compute.Computations
	transfers *transfers.Transfers
	metrics   *metrics.Metrics

	surveyed     *profiles.Changes
	sitesChanges bool // by those
}

func start(run *kernel.Run) *World {
	w := &World{
		run:       run,
		topology:  kernel.State[topology.Topology](run),
		profiles:  kernel.State[profiles.Profiles](run),
		outcomes:  kernel.State[outcomes.Outcomes](run),
		hosts:     kernel.State[hosts.Hosts](run),
		links:     kernel.State[links.Links](run),
		compute:   kernel.State[compute.Computations](run),
		transfers: kernel.State[transfers.Transfers](run),
		metrics:   kernel.State[metrics.Metrics](run),
	}
	w.Grid = grid.New(run.Clock, w.topology.Model, w.compute.Solver, (*gridView)(w))
	kernel.State[buffers.Buffers](run).InGo = w.Grid.BufferPolicy
	w.hosts.Changed.Add(func(node netmodels.Node, _ platform.Property) { w.Grid.HostChanged(node) })

	run.Setup.At(kernel.Building, w.connect)
	run.Hooks.WarmedUp.Add(w.Grid.RestartStatistics)
	run.Hooks.Awaited.Add(func() int { return w.Grid.Awaited })
	run.Hooks.Tables.Add(kernel.NamedTable{Name: "hosts", Make: w.hostTable})
	run.Deadlocks.AddHope(func() bool { return w.Grid.Awaited > 0 && (w.Grid.Active() || w.mayChange()) })
	return w
}

func (w *World) connect() error {
	w.Grid.Connect(w.topology.Network)
	return nil
}

// Prospect is that of any job or file operation.
func (w *World) Prospect() process.Prospect {
	return process.Prospect{Advances: w.Grid.Active(), MayChange: w.mayChange()}
}

// mayChange reports whether a profile has yet to change anything that a site may need.
func (w *World) mayChange() bool {
	ahead := w.profiles.Ahead()
	if ahead == w.surveyed {
		return w.sitesChanges
	}
	w.surveyed = ahead
	w.sitesChanges = ahead.AnyRoute || len(ahead.Links) > 0
	for node := range ahead.Hosts {
		w.sitesChanges = w.sitesChanges || w.Grid.SiteOf(node) != nil
	}
	return w.sitesChanges
}

// hostTable counts the cores of jobs beside the computations.
func (w *World) hostTable() *kernel.Table {
	row := func(v value.Value) []string {
		node := topology.NodeOf(v)
		host, cores := w.Grid.Host(node), w.topology.Model.Hosts.At(node).Cores
		busy := w.compute.Load(node)
		if host.Farm() != nil {
			busy += int(host.Load()*float64(cores) + 0.5)
		}
		return []string{host.Name(), say.Speed(w.hosts.Speed(node)), strconv.Itoa(cores), strconv.Itoa(busy), stateOf(host)}
	}
	return kernel.TableOf(w.topology.Hosts(0, w.topology.End()), row, "host", "speed", "cores", "load", "state")
}

func stateOf(host *sim.Host) string {
	switch {
	case host.Off():
		return "off"
	case host.Booting():
		return "booting"
	case host.ShuttingDown():
		return "shutting down"
	}
	return say.State(host.Up())
}
