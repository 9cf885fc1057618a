package facts

import (
	"iter"
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/stdlib/internal/line"
)

// JobHosts says what a job needs of its farm, and where it is or will be. It is for grid and sim alone, so it has no exported field in a Job.
type JobHosts struct {
	Terms     *batch.Terms
	Farm      int           // the number of the one that it was last queued on
	GPUs      int           // of the job, or of the piece that a placement sees
	Need      backfill.Need // on the farm where it is queued, without a length
	Queued    bool
	Place     *line.Place // in a deep queue, or among the running jobs of a wide farm
	Picky     bool        // cores and memory alone do not say whether it fits
	Partition string
	Limit     float64 // its own or its partition's; 0 for none
	Enforced  bool    // that limit is not one that its log has applied

	Finished float64
	Held     []backfill.Share // while it has cores
	Cores    int              // of those
	Booked   backfill.Booking // by conservative backfilling; it counts only if it starts as promised
	// Room, if set, says how many of the job's pieces a host can take now without breaking another job's promise.
	Room func(host int) int
}

// HostsOf returns those of a job.
func HostsOf[Site, File any](j *Job[Site, File]) *JobHosts { return &j.hosts }

// Batch is the rest of a Farm, which has no exported field in it either.
type Batch[Job any] struct {
	Number   int             // among the run's farms, from 1
	Most     backfill.Amount // of each thing, that any host has
	Mixed    bool            // the hosts differ
	Divided  bool            // some partition lacks some host
	Picky    int             // such jobs, queued and running
	Closures backfill.Closures
	Ended    []*Job // since the scheduler last ran
	Changes  int    // counts those that outdate a plan

	Offered        *line.Line[Job]    // a deep queue, until the scheduler that is being asked takes it
	Due            line.Line[Job]     // the running jobs while they are many; Running is then empty
	PlacesAnywhere bool               // the placement refuses a job only if no host has room
	Waiting        []backfill.Waiting // room for conservative backfilling to work in

	StartOn   func(job *Job, hosts []int) bool
	Preempt   func(*Job)
	WakeAt    func(time float64)
	WakeOnEnd func()
	Ledger    func(halfLife float64) *batch.Ledger
	Switch    func(host int, on bool) bool
	Slurm     func(queue []*Job)
	Misuse    func(message, mend string) // panics
}

// BatchOf returns that of a farm.
func BatchOf[Job, Host any](f *Farm[Job, Host]) *Batch[Job] { return &f.batch }

// RunningOn yields a farm's running jobs, in the order that they are due.
func RunningOn[Job, Host any](f *Farm[Job, Host]) iter.Seq[*Job] {
	return func(yield func(*Job) bool) {
		slices.Values(f.Running)(yield)
		f.batch.Due.All()(yield)
	}
}

// IsPlain reports whether a scheduler needs to know no more of the hosts than one shape.
func (b *Batch[Job]) IsPlain() bool { return !b.Mixed && b.Picky == 0 && len(b.Closures) == 0 }
