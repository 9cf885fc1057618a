package grid

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A farm's hosts, as its jobs must fit them.

func (f *Farm) known() *facts.Batch[sim.Job] { return facts.BatchOf(&f.farmFacts) }

// emptyHost returns what one has with no job.
func (f *Farm) emptyHost(index int) backfill.Amount {
	if f.cluster.Hosts != nil {
		return f.cluster.Hosts[index]
	}
	return backfill.Amount{Cores: f.spec.Cores, GPUs: f.cluster.GPUs, Memory: f.spec.Memory}
}

func (f *Farm) countShapes() {
	f.whole.Exclusive = f.cluster.WholeHosts
	f.whole.Count(len(f.hosts), f.emptyHost)
	f.usual = &f.whole

	f.partitions = map[string]*batch.Partition{}
	for _, p := range f.cluster.Partitions {
		p.Exclusive = p.Exclusive || f.cluster.WholeHosts
		p.Count(len(f.hosts), f.emptyHost)
		f.partitions[p.Name] = p
		if p.Default {
			f.usual = p
		}
	}

	known := f.known()
	known.Most = f.whole.Most()
	known.Mixed = f.whole.IsMixed()
	known.Divided = slices.ContainsFunc(f.cluster.Partitions, func(p *batch.Partition) bool { return p.Hosts != nil })
}

// partitionFor returns that of a job, or nil if it names one that the farm lacks. A logged job then goes to the default one.
func (f *Farm) partitionFor(j *Job) *batch.Partition {
	name := j.terms().Partition
	if name == "" || len(f.partitions) == 0 {
		return f.usual
	}
	named := f.partitions[name]
	if named == nil && j.spec.Logged {
		return f.usual
	}
	return named
}

func (j *Job) ask() batch.Ask {
	return batch.Ask{Cores: j.Cores, Memory: j.Memory, Spans: j.Spans, Terms: j.terms()}
}

// fit returns what a job would need of the farm, and whether it could run there if that were empty.
func (f *Farm) fit(j *Job) (need backfill.Need, fits bool) {
	partition := f.partitionFor(j)
	if partition == nil {
		return need, false
	}
	need, fits = partition.Fit(j.ask())
	needsOwnCores := j.spec.Logged || need.Whole
	return need, fits && (!f.TimeShared || !needsOwnCores)
}

// misfit says why a job could not run on the farm even if that were empty, or returns "".
func (f *Farm) misfit(j *Job) string {
	need, fits := f.fit(j)
	partition := f.partitionFor(j)
	switch {
	case fits:
		return ""
	case partition == nil:
		names := slices.Sorted(maps.Keys(f.partitions))
		return fmt.Sprintf("%s has no partition %q, only %s", f.Name, j.terms().Partition, strings.Join(names, ", "))
	case f.TimeShared && j.spec.Logged:
		return "a logged job cannot be time-shared on " + f.Name
	case f.TimeShared && need.Whole:
		return "an exclusive job cannot be time-shared on " + f.Name
	case partition == &f.whole:
		return partition.Lack(j.ask(), f.Name)
	}
	return partition.Lack(j.ask(), "the partition "+partition.Name+" of "+f.Name)
}

// adopt works out what a job that fits needs of the farm, and for how long.
func (f *Farm) adopt(j *Job) {
	partition, terms, hosts := f.partitionFor(j), j.terms(), j.hosts()
	need, _ := f.fit(j)
	hosts.Need = need
	hosts.Partition = partition.Name
	hosts.Picky = need.Whole || need.Hosts != nil || terms.GPUs > 0 || need.Pieces > 1 && need.Piece.Cores > 1
	hosts.Limit = cmp.Or(terms.Limit, j.limitIn(partition))

	j.Estimate = j.spec.Estimate
	if math.IsNaN(j.Estimate) {
		j.Estimate = j.withCheckpoints(j.workLeft() / float64(j.Cores) / f.slowest)
	}
	limitIsNew := !j.spec.Logged || terms.Limit == 0
	switch {
	case hosts.Limit == 0 || !limitIsNew:
	case math.IsNaN(j.spec.Estimate) || j.spec.Logged:
		j.Estimate = hosts.Limit
	default:
		j.Estimate = min(j.Estimate, hosts.Limit)
	}
	hosts.Enforced = hosts.Limit > 0 && limitIsNew
}

// limitIn returns that of a job that gives none. One that its log has running past the default must have asked for more.
func (j *Job) limitIn(partition *batch.Partition) float64 {
	usual := partition.LimitFor()
	if j.spec.Logged && j.withCheckpoints(j.spec.Work) > usual {
		return partition.MaxTime
	}
	return usual
}
