package sites

import (
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

const (
	hostsHelp = "Its hosts, indexed from 0."
	loadHelp  = "The cores that running and queued jobs ask for, over cores."
)

// A counter is a field of a farm, which a site has as the sum over its farms.
type counter struct {
	name, help string
	count      func(*grid.Farm) int
}

func counters() []counter {
	return []counter{
		{"cores", "The cores for jobs, on the hosts that are up.", func(f *grid.Farm) int { return f.Cores }},
		{"free_cores", "Those that no job has.", func(f *grid.Farm) int { return f.Free }},
		{"running", "The jobs that have cores.", func(f *grid.Farm) int { return hidden.Of(f).RunningJobs() }},
		{"queued", "The jobs that wait for some.", (*grid.Farm).Queued},
	}
}

func siteFields(set *entries) {
	fields := entry.ObjectsOf(set, "site", (*Sites).at)
	fields.Named(func(s *site) string { return s.Name })
	fields.Field("hosts", "indexed set of host", hostsHelp, func(s *site) value.Value { return s.zone.Hosts() })
	for _, c := range counters() {
		fields.Count(c.name, c.help, func(s *site) (total int) {
			for _, f := range s.Farms {
				total += c.count(f)
			}
			return total
		})
	}
	fields.Number("load", "number", loadHelp, func(s *site) float64 { return s.Public.Load() })
	fields.Policy(brokerKey(), func(s *site) *policy.Slot { return s.broker })
}

func farmFields(set *entries) {
	fields := entry.ObjectsOf(set, "farm", (*Sites).farmAt)
	fields.Named(func(f *farm) string { return f.Name })
	fields.Field("hosts", "indexed set of host", hostsHelp, (*farm).hostValues)
	for _, c := range counters() {
		fields.Count(c.name, c.help, func(f *farm) int { return c.count(f.Farm) })
	}
	fields.Number("load", "number", loadHelp, func(f *farm) float64 { return f.Load() })
	fields.Number("utilization", "number", "The time average of the share of cores in use, since the warm-up.", func(f *farm) float64 { return f.Summary().Utilization })
	fields.Number("cpu_efficiency", "number", "The core time that jobs computed in, over all that they had, for those that have ended since the warm-up.", (*farm).CPUEfficiency)
	fields.Count("gpus", "The GPUs of the hosts that are up.", func(f *farm) int { return f.countUp((*sim.Host).GPUs) })
	fields.Count("free_gpus", "Those that no job has.", func(f *farm) int { return f.countUp((*sim.Host).FreeGPUs) })
	fields.Policy(schedulerKey(), func(f *farm) *policy.Slot { return f.scheduler })
	fields.Policy(placementKey(), func(f *farm) *policy.Slot { return f.placement })
}

func (f *farm) countUp(count func(*sim.Host) int) (total int) {
	for _, host := range f.Hosts {
		if host.Up() {
			total += count(host)
		}
	}
	return total
}
