package grid

import (
	"cmp"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func (f *Farm) enqueue(j *Job) {
	f.grid.serial++
	j.Promised, j.arrival = math.NaN(), f.grid.serial
	f.queue, f.Arrived = append(f.queue, &j.public), f.Arrived+1
	j.hosts().Queued = true
	j.inSlurm = nil // that of its last stay, perhaps on another farm
	f.ask(j.Cores)
	f.countPicky(j, 1)
	if f.slurm.Controller != nil {
		f.describe(j)
		f.slurm.Enqueue(j.inSlurm, f.Now())
	}
	f.wake()
}

// dequeue notes that a job has left the queue. One in the slice stays there, since a scheduler may be going through it.
func (f *Farm) dequeue(j *Job) {
	if j.hosts().Place != nil {
		f.leaveLine(j)
	} else {
		f.gone++
	}
	j.hosts().Queued = false
	f.ask(-j.Cores)
	f.countPicky(j, -1)
	if f.slurm.Controller != nil {
		f.slurm.Dequeue(j.inSlurm)
	}
}

func (f *Farm) ask(cores int) {
	f.asked, f.Site.Queued = f.asked+cores, f.Site.Queued+cores
	f.Site.loadChanged()
	f.stats.queued.Set(f.Now(), float64(f.Queued()))
}

// tidy drops the jobs that have left the queue, at a cost that follows how far back the last of them stood.
func (f *Farm) tidy() {
	end, old := 0, len(f.queue)-f.Arrived
	for found := 0; found < f.gone; end++ {
		if jobBehind(f.queue[end]).phase != Queued {
			found++
			if end >= old {
				f.Arrived--
			}
		}
	}
	kept := end
	for i := end - 1; i >= 0; i-- {
		if jobBehind(f.queue[i]).phase == Queued {
			kept--
			f.queue[kept] = f.queue[i]
		}
	}
	clear(f.queue[:kept])
	f.queue, f.gone = f.queue[kept:], 0
}

// wake follows each change on the farm.
func (f *Farm) wake() {
	f.idleAlarms = 0
	if f.Queued() > 0 || f.wakesOnEnd {
		f.callScheduler()
	}
}

func (f *Farm) callScheduler() {
	if !f.pass.Pending() {
		f.grid.clock.Set(&f.pass, f.Now(), engine.Decide, (*pass)(f))
	}
}

// pass is a farm as the timer of its scheduler sees it.
type pass Farm

func (p *pass) Fire() {
	f := (*Farm)(p)
	f.tidy()
	cores := f.Cores
	f.deciding = true
	switch {
	case f.Custom:
		f.askCustom()
	case f.isDeep():
		f.askInLine()
	default:
		f.scheduler(&f.public, f.queue)
	}
	f.deciding, f.Arrived = false, 0
	f.tidy()

	known := f.known()
	clear(known.Ended)
	known.Ended = known.Ended[:0]
	f.requeue()
	if f.Cores > cores {
		f.wake() // a host has booted in no time
	}
}

func byArrival(a, b *sim.Job) int { return cmp.Compare(jobBehind(a).arrival, jobBehind(b).arrival) }
