// Package energy meters hosts: the use of their cores, the power that they draw, and the part of it that goes to each job.
// It listens to the run only if a host has power, or the script may ask for a host's utilization.
package energy

import (
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/features/compute"
	"github.com/gsl-sim/gsl/internal/features/hosts"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/sites"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

const meterBytes = 230 // roughly

// Meters are those of one run. A host has none until something happens to it, and draws its idle power until then.
type Meters struct {
	run      *kernel.Run
	topology *topology.Topology
	model    *platform.Model
	hosts    *hosts.Hosts
	compute  *compute.Computations
	world    *world.World
	sites    *sites.Sites
	jobs     *jobs.Jobs

	byNode    map[netmodels.Node]*meter
	accounts  map[int]*account // by the index of their span
	total     account
	totalIdle float64
	listening bool
	bills     bills
}

// An account is what some hosts draw beyond their idle power.
type account struct {
	watts   float64
	hosts   int             // that draw another power than that
	counted engine.Integral // since the warm-up
	ever    engine.Integral
}

func start(run *kernel.Run) *Meters {
	m := &Meters{
		run:      run,
		topology: kernel.State[topology.Topology](run),
		hosts:    kernel.State[hosts.Hosts](run),
		compute:  kernel.State[compute.Computations](run),
		world:    kernel.State[world.World](run),
		sites:    kernel.State[sites.Sites](run),
		jobs:     kernel.State[jobs.Jobs](run),
		byNode:   map[netmodels.Node]*meter{},
		accounts: map[int]*account{},
	}
	m.model = m.topology.Model
	m.hosts.Changed.Add(m.hostChanged)

	run.Setup.At(kernel.Settling, m.listen)
	run.Hooks.Figures.Add(m.figures)
	run.Hooks.Tables.Add(kernel.NamedTable{Name: "energy", Make: m.table})
	run.Memory.Weigh(m.hog)
	return m
}

func (m *Meters) spans() power.Spans { return hidden.Of(m.model).Power }

// Powered reports whether any host has power.
func (m *Meters) Powered() bool { return len(m.spans()) > 0 }

// mayRead reports whether the script reads a field, or is open to inputs that might.
func (m *Meters) mayRead(field string) bool {
	return m.run.Script.Loading.Open || m.run.Script.Usage().ReadsField(field)
}

func (m *Meters) listen() error {
	if !m.Powered() && !m.mayRead("host.utilization") {
		return nil
	}
	m.listening = true
	m.compute.Busy.Add(m.computationChanged)
	m.world.Attempts.Add(m.attemptChanged)
	m.world.Switches.Add(m.switched)
	m.jobs.Ended.Add(m.jobEnded) // after those of the histories, which read the bill
	m.bills.keepsEnded = m.Powered() && m.mayRead("job.energy")

	for _, span := range m.spans() {
		m.totalIdle += idlePower(span)
	}
	// The warm-up was not yet known when these hosts were declared as down.
	for _, node := range slices.Sorted(maps.Keys(m.byNode)) {
		m.update(m.byNode[node])
	}
	return nil
}

// now stands still until the warm-up ends, so that nothing counts before.
func (m *Meters) now() float64 { return max(m.run.Clock.Now(), m.run.Warmup) }

func (m *Meters) elapsed() float64 { return m.now() - m.run.Warmup }

func (m *Meters) hostChanged(node netmodels.Node, _ platform.Property) {
	_, powered := m.spans().Find(node)
	if !powered {
		return
	}
	changed := m.meter(node)
	if m.listening {
		m.update(changed)
	}
}

func (m *Meters) computationChanged(node netmodels.Node, cores int) {
	changed := m.meter(node)
	changed.plainCores += cores
	m.update(changed)
}

func (m *Meters) switched(node netmodels.Node, state batch.Power) {
	changed := m.meter(node)
	changed.state = state
	m.update(changed)
}

// change moves one host of an account from one excess over its idle power to another.
func (m *Meters) change(a *account, from, to float64) {
	if from == 0 {
		a.hosts++
	}
	if to == 0 {
		a.hosts--
	}
	a.watts += to - from
	if a.hosts == 0 {
		a.watts = 0 // but for rounding
	}
	a.counted.Set(m.now(), a.watts)
	a.ever.Set(m.run.Clock.Now(), a.watts)
}

func (m *Meters) hog() quota.Hog {
	return quota.Hog{Bytes: len(m.byNode) * meterBytes, What: "the use of " + say.Rounded(len(m.byNode)) + " hosts is metered", Mend: "model a smaller system"}
}
