package energy

import (
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// Feature returns what the package adds to the language. The keys power and power_off are those of topology.AddPowerKeys.
func Feature() kernel.Feature { return kernel.NewFeature(start, hostFields, groupFields, jobFields) }

type entries = entry.Set[Meters]

// nodes are the object of the fields of a host, a zone, a site or a farm.
type nodes struct {
	*Meters
	first, end netmodels.Node
}

func hostFields(set *entries) {
	fields := entry.ObjectsOf(set, "host", func(m *Meters, v value.Value) nodes {
		return nodes{m, topology.NodeOf(v), topology.NodeOf(v) + 1}
	})
	fields.Number("utilization", "number", "The time average of the share of its cores that compute or that jobs hold, since the warm-up.",
		func(n nodes) float64 { return n.utilization(n.first) })
	addReadings(fields, "What it draws now.", "What it has drawn since the warm-up.")
}

func groupFields(set *entries) {
	const powerHelp, energyHelp = "What its hosts draw now.", "What they have drawn since the warm-up."
	addReadings(entry.ObjectsOf(set, "zone", zoneNodes), powerHelp, energyHelp)
	addReadings(entry.ObjectsOf(set, "site", zoneNodes), powerHelp, energyHelp)
	addReadings(entry.ObjectsOf(set, "farm", farmNodes), powerHelp, energyHelp)
}

func zoneNodes(m *Meters, v value.Value) nodes {
	zone := m.topology.ZoneAt(v)
	return nodes{m, zone.First, zone.End}
}

func farmNodes(m *Meters, v value.Value) nodes {
	farm := m.sites.Farm(v)
	return nodes{m, farm.First, farm.First + netmodels.Node(len(farm.Hosts))}
}

func addReadings(fields *entry.Objects[nodes], powerHelp, energyHelp string) {
	fields.Computed("power", "power", powerHelp, func(n nodes) (value.Value, error) {
		return value.Number(n.read(n.first, n.end).watts), n.needPower()
	})
	fields.Computed("energy", "energy", energyHelp, func(n nodes) (value.Value, error) {
		return value.Number(n.read(n.first, n.end).joules), n.needPower()
	})
}

// needPower keeps a forgotten table from passing for an answer of 0.
func (m *Meters) needPower() error {
	if m.Powered() {
		return nil
	}
	return say.Errorf("no host has a power, so there is none to read, and no energy").Mendf("give a host, a cluster or a farm one such as power = {0: 100W, 1: 200W}")
}

type billedJob struct {
	*Meters
	job *grid.Job
}

func jobFields(set *entries) {
	fields := entry.ObjectsOf(set, "job", func(m *Meters, v value.Value) billedJob { return billedJob{m, jobs.Of(v)} })
	fields.Computed("energy", "energy", "Its part, by cores, of what its hosts drew while it had them, since the warm-up.", func(j billedJob) (value.Value, error) {
		return value.Number(j.OfJob(j.job)), j.needPower()
	})
}
