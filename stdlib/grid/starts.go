package grid

import (
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// How a job gets its cores, and gives them up.

func (f *Farm) start(public *sim.Job) bool {
	j := f.startable(public)
	placed := j != nil && f.place(j)
	if placed {
		f.begin(j)
	}
	return placed
}

func (f *Farm) startOnHosts(public *sim.Job, indexes []int) bool {
	hosts := make([]*host, len(indexes))
	for i, index := range indexes {
		hosts[i] = &f.hosts[index]
	}

	j := f.startable(public)
	placed := j != nil && f.placeOn(j, hosts)
	if placed {
		f.begin(j)
	}
	return placed
}

// startable returns the job behind an object, or nil if the scheduler may not start it or the farm lacks its cores.
func (f *Farm) startable(public *sim.Job) *Job {
	j := jobBehind(public)
	if !f.mayDecide("start its jobs") {
		return nil
	}
	if j == nil || j.Farm != f || j.phase != Queued {
		f.grid.blame(f.scheduledAt, "scheduler", "started a job that is not in the queue of %s", f.Name)
		return nil
	}
	if !f.TimeShared && j.Cores > f.Free {
		return nil
	}
	return j
}

// begin starts a job that has its shares.
func (f *Farm) begin(j *Job) {
	j.Started = f.Now()
	j.hosts().Cores = backfill.CoresOf(j.shares())
	f.starts++
	j.start = f.starts
	for _, share := range j.shares() {
		f.hosts[share.Host].tenants.add(j)
	}

	f.occupy(j, 1)
	f.dequeue(j)
	f.addRunning(j)
	if f.slurm.Controller != nil {
		f.slurm.Started(j.inSlurm, j.shares(), j.Started)
	}
	j.begin()
}

// occupy counts a job's cores as in use, or with a sign of -1 as free again.
func (f *Farm) occupy(j *Job, sign int) {
	cores, now := sign*j.hosts().Cores, f.Now()
	f.used += cores
	f.Site.Used += cores
	f.Site.loadChanged()
	f.stats.busy.Set(now, float64(f.Cores-f.Free))
	f.countPicky(j, sign)
	f.known().Changes++
	for _, ledger := range f.ledgers {
		ledger.Add(j.terms(), cores, now)
	}
}

func (f *Farm) countPicky(j *Job, sign int) {
	if j.hosts().Picky {
		f.known().Picky += sign
	}
}

// release takes back the cores of a job that has started.
func (f *Farm) release(j *Job) {
	j.tell(batch.GaveUpCores)
	if f.slurm.Controller != nil {
		f.slurm.Left(j.inSlurm, f.Now())
	}
	for _, share := range j.shares() {
		f.hosts[share.Host].tenants.remove(j)
	}
	f.unplace(j)
	f.removeRunning(j)
	f.occupy(j, -1)
	f.wake()
}
