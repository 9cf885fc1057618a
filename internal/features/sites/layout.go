package sites

import (
	"cmp"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/slurm"
	"github.com/gsl-sim/gsl/internal/slurmconf"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// shapeKeys say what hosts a farm has.
type shapeKeys struct {
	count, cores, memory, gpus      entry.Param
	hostCores, hostMemory, hostGPUs entry.Param
	config                          entry.Param
}

func addShapeKeys(keys *entry.Params, count, cores, memory entry.Param) shapeKeys {
	return shapeKeys{
		count: count, cores: cores, memory: memory,
		gpus:       keys.Default("gpus", "number", "0", vocab.Whole, "of each host"),
		hostCores:  keys.Optional("host_cores", "list of number", vocab.Unbounded, "one for each host, in place of cores"),
		hostMemory: keys.Optional("host_memory", "list of data", vocab.Unbounded, "one for each host, in place of memory"),
		hostGPUs:   keys.Optional("host_gpus", "list of number", vocab.Unbounded, "one for each host, in place of gpus"),
		config:     keys.Optional("config", "string", vocab.Unbounded, "a slurm.conf, which gives the hosts, the partitions and the scheduling; the farm's own keys override it"),
	}
}

// A layout is a farm before its hosts are made.
type layout struct {
	grid.FarmSpec
	cluster *batch.Cluster // the spec's
	names   []string       // of its first hosts, from the config
	config  *slurmconf.Config
}

func (s *Sites) layOut(d entry.Declaration, keys shapeKeys) (*layout, error) {
	made := &layout{FarmSpec: grid.FarmSpec{Name: d.Name, Hosts: d.Int(keys.count), Cores: d.Int(keys.cores), Memory: d.Or(keys.memory, math.Inf(1))}}
	made.cluster = &batch.Cluster{GPUs: d.Int(keys.gpus), Slurm: slurm.DefaultRules()}
	hidden.Of(&made.FarmSpec).Cluster = made.cluster
	if d.Given(keys.config) {
		err := s.configure(made, d, keys)
		if err != nil {
			return nil, err
		}
	}

	errCores := made.vary(d.Arg(keys.hostCores), vocab.Count, units.Dim{}, func(host *backfill.Amount, x float64) { host.Cores = int(x) })
	errMemory := made.vary(d.Arg(keys.hostMemory), vocab.Positive, units.Dim{Data: 1}, func(host *backfill.Amount, x float64) { host.Memory = x })
	errGPUs := made.vary(d.Arg(keys.hostGPUs), vocab.Whole, units.Dim{}, func(host *backfill.Amount, x float64) { host.GPUs = int(x) })
	for _, host := range made.cluster.Hosts {
		made.Cores = max(made.Cores, host.Cores)
	}
	return made, cmp.Or(errCores, errMemory, errGPUs)
}

// vary gives each host its own figure, from a list that may be absent.
func (l *layout) vary(list entry.Arg, bound vocab.Bound, dim units.Dim, set func(*backfill.Amount, float64)) error {
	if !list.Given() {
		return nil
	}
	if len(list.Ref.Items) != l.Hosts {
		return list.Errorf("%s has %s for %s", list.Param.Name, say.Count(len(list.Ref.Items), "item", "items"), say.Count(l.Hosts, "host", "hosts")).
			Mendf("give one for each host, and their number as hosts")
	}

	if l.cluster.Hosts == nil {
		l.cluster.Hosts = slices.Repeat([]backfill.Amount{{Cores: l.Cores, GPUs: l.cluster.GPUs, Memory: l.Memory}}, l.Hosts)
	}
	for i, item := range list.Ref.Items {
		if !bound.Holds(item.Num) {
			return source.Place(bound.Explain("an item of "+list.Param.Name, item.Num, dim), list.Node.Span)
		}
		set(&l.cluster.Hosts[i], item.Num)
	}
	return nil
}
