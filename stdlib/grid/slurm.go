package grid

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/slurm"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// slurmState is what a farm keeps once its scheduler has called sim.Slurm.
type slurmState struct {
	*slurm.Controller
	timer   engine.Timer
	passDue bool // the timer is for more than an update of the priorities
}

func (f *Farm) runSlurm(queue []*sim.Job) {
	if !f.mayDecide("start its jobs") {
		return
	}
	if f.slurm.Controller == nil {
		f.startController()
	}
	if f.Custom {
		f.showOnly(queue)
	}

	pass, update := f.slurm.Schedule(f.Now(), f.known().Closures)
	f.slurm.passDue = !math.IsInf(pass, 1)
	again := min(pass, update)
	if math.IsInf(again, 1) {
		f.grid.clock.Cancel(&f.slurm.timer)
	} else {
		f.grid.clock.Set(&f.slurm.timer, again, engine.Act, (*slurmTimer)(f))
	}
}

type slurmTimer Farm

func (s *slurmTimer) Fire() {
	s.slurm.passDue = false
	(*Farm)(s).wake()
}

// showOnly hides the queued jobs that a scheduler in Go has left out. With nil it hides none.
func (f *Farm) showOnly(queue []*sim.Job) {
	shown := make(map[*sim.Job]bool, len(queue))
	for _, public := range queue {
		shown[public] = true
	}
	for _, public := range f.queue {
		job, hidden := jobBehind(public).inSlurm, queue != nil && !shown[public]
		if job.Hidden != hidden {
			job.Hidden = hidden
			f.slurm.Touch()
		}
	}
}

func (f *Farm) startController() {
	hosts := make([]backfill.Amount, len(f.hosts))
	for i := range hosts {
		hosts[i] = f.hosts[i].Empty
	}
	f.slurm.Controller = slurm.New(&f.cluster.Slurm, slurm.Cluster{Hosts: hosts, Weights: f.cluster.Weights, Start: f.startForSlurm})

	for i := range f.hosts {
		f.slurm.SetUp(i, !f.hosts[i].Down)
	}
	for _, j := range f.runningByStart() {
		f.describe(j)
		f.slurm.Started(j.inSlurm, j.shares(), j.Started)
	}

	queued := slices.SortedFunc(slices.Values(f.queue), byArrival)
	for _, public := range queued {
		j := jobBehind(public)
		f.describe(j)
		if j.phase == Queued {
			f.slurm.Enqueue(j.inSlurm, f.Now())
		}
	}
}

// describe gives a job what the controller knows of it, unless it runs and has that.
func (f *Farm) describe(j *Job) {
	if j.phase > Queued && j.inSlurm != nil {
		return
	}
	partition, terms := f.partitionFor(j), j.terms()
	need := j.hosts().Need
	need.Length = j.Estimate
	j.inSlurm = &slurm.Job{
		Need: need, LeastHosts: partition.LeastHosts(need), User: terms.User, Group: terms.Group,
		Tier: partition.Tier, Factor: partition.Factor, Boost: j.Priority, Since: j.entered, Logged: j.spec.Logged, Owner: j,
	}
}

func (f *Farm) startForSlurm(job *slurm.Job, shares []backfill.Share) {
	j, _ := job.Owner.(*Job)
	for _, share := range shares {
		f.take(&f.hosts[share.Host], share.Amount)
	}
	j.hosts().Held = slices.Clone(shares)
	f.begin(j)
}
