// Package timeline keeps which job had which host when, for the report, in a space that does not grow with the run.
package timeline

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

const (
	// MostFarms are followed: the first to start a job.
	MostFarms = 12
	// MostAttempts are kept of each: the first.
	MostAttempts = 10_000
	mostShares   = 200_000
)

// Feature gives a run a timeline, which does nothing until it is told to record.
func Feature() kernel.Feature {
	return kernel.NewFeature(func(run *kernel.Run) *Timeline { return &Timeline{run: run} })
}

// A Timeline is that of one run. It is complete when that has ended.
type Timeline struct {
	Farms []*Farm
	// Incomplete says that there were more farms with jobs.
	Incomplete bool

	run    *kernel.Run
	byFarm map[*grid.Farm]*Farm
	latest map[*grid.Job]*Attempt // of the jobs that have not ended
}

// A Farm has the history of one.
type Farm struct {
	Name  string
	Hosts int
	// Attempts are in the order that they began. None is missing that began before Until.
	Attempts []*Attempt
	Until    float64
	// Begun counts all attempts, and Occupancy covers them all.
	Begun     int64
	Occupancy *Occupancy

	model  *platform.Model
	first  netmodels.Node
	shares int // of the attempts
}

// An Attempt is one stay of a job on some hosts.
type Attempt struct {
	Label, Name, User, Group string
	Number                   int // from 1
	Cores, GPUs              int
	Submit, Start, End       float64
	// Outcome is the job's status, or "cut short" if this attempt did not end the job.
	Outcome string
	Shares  []backfill.Share // one for each host, in order
}

// Record starts it.
func (t *Timeline) Record() {
	t.byFarm = map[*grid.Farm]*Farm{}
	t.latest = map[*grid.Job]*Attempt{}
	kernel.State[world.World](t.run).Attempts.Add(t.jobChanged)
	kernel.State[jobs.Jobs](t.run).Ended.Add(t.jobEnded)
}

// follow returns nil for a farm too many.
func (t *Timeline) follow(farm *grid.Farm) *Farm {
	f := t.byFarm[farm]
	if f != nil {
		return f
	}
	if len(t.Farms) == MostFarms {
		t.Incomplete = true
		return nil
	}

	f = &Farm{Name: farm.Name, Hosts: len(farm.Hosts), Until: math.Inf(1), model: kernel.State[topology.Topology](t.run).Model, first: farm.First}
	f.Occupancy = newOccupancy(f.Hosts, f.HostCores)
	t.byFarm[farm] = f
	t.Farms = append(t.Farms, f)
	return f
}

func (t *Timeline) jobChanged(job *grid.Job, change batch.Change, shares []backfill.Share) {
	if change != batch.TookCores && change != batch.GaveUpCores {
		return
	}
	f, now := t.follow(job.Farm), t.run.Clock.Now()
	if f == nil {
		return
	}

	if change == batch.TookCores {
		f.Occupancy.change(now, shares, 1)
		f.Begun++
		t.keep(f, job, shares)
		return
	}

	f.Occupancy.change(now, shares, -1)
	attempt := t.latest[job]
	if attempt != nil {
		attempt.End = now
		attempt.Outcome = "cut short"
	}
	if attempt != nil && job.Phase() != grid.Ended {
		delete(t.latest, job)
	}
}

func (t *Timeline) keep(f *Farm, job *grid.Job, shares []backfill.Share) {
	now := t.run.Clock.Now()
	if now >= f.Until {
		return
	}
	shares = ByHost(shares)
	f.shares += len(shares)
	if len(f.Attempts) == MostAttempts || f.shares > mostShares {
		f.Until = now
		return
	}

	terms := &hidden.Of(job.Spec()).Terms
	attempt := &Attempt{
		Label: cmp.Or(terms.Label, strconv.FormatInt(job.ID, 10)), Name: terms.Name, User: terms.User, Group: terms.Group,
		Number: job.Attempts, Cores: job.Cores, GPUs: terms.GPUs, Submit: job.Submitted, Start: now, End: now, Shares: slices.Clone(shares),
	}
	f.Attempts = append(f.Attempts, attempt)
	t.latest[job] = attempt
}

// jobEnded is also told of the jobs that are unfinished when the run ends.
func (t *Timeline) jobEnded(job *grid.Job) {
	attempt := t.latest[job]
	if attempt != nil {
		attempt.End = t.run.Clock.Now()
		attempt.Outcome = job.Status.String()
		delete(t.latest, job)
	}
}

// HostName returns that of a host, by its index in the farm.
func (f *Farm) HostName(index int) string { return f.model.Name(f.first + netmodels.Node(index)) }

// HostCores returns how many it has.
func (f *Farm) HostCores(index int) int {
	return f.model.Hosts.At(f.first + netmodels.Node(index)).Cores
}

// ByHost returns a job's cores as one share for each host, in order. A placement may have come back to a host. The result may be its argument.
func ByHost(shares []backfill.Share) []backfill.Share {
	inOrder := true
	for i := 1; i < len(shares) && inOrder; i++ {
		inOrder = shares[i-1].Host < shares[i].Host
	}
	if inOrder {
		return shares
	}

	sorted := slices.Clone(shares)
	slices.SortFunc(sorted, func(a, b backfill.Share) int { return cmp.Compare(a.Host, b.Host) })
	merged := sorted[:1]
	for _, share := range sorted[1:] {
		last := &merged[len(merged)-1]
		if last.Host == share.Host {
			last.Cores += share.Cores
		} else {
			merged = append(merged, share)
		}
	}
	return merged
}
