package grid

import "github.com/gsl-sim/gsl/stdlib/sim"

// mostPreemptions of one job at one instant is far more than any scheduler that comes to rest needs.
const mostPreemptions = 100

func (f *Farm) preempt(public *sim.Job) {
	j := jobBehind(public)
	if !f.mayDecide("preempt its jobs") {
		return
	}
	if j == nil || j.Farm != f || j.phase <= Queued || j.phase == Ended {
		f.grid.blame(f.scheduledAt, "scheduler", "preempted a job that is not running on %s", f.Name)
		return
	}

	j.preemptions++
	j.inARow++
	if j.Started < f.Now() {
		j.inARow = 1
	}
	if j.inARow > mostPreemptions {
		f.grid.blame(f.scheduledAt, "scheduler", "has started and preempted job %d more than %d times at one instant", j.ID, mostPreemptions)
		return
	}
	j.withdraw(Held)
	f.preempted = append(f.preempted, j)
}

// requeue waits for the end of a pass, since the scheduler may be going through the queue.
func (f *Farm) requeue() {
	for _, j := range f.preempted {
		switch {
		case j.phase != Held:
		case j.Suspended():
			j.course.parked = true
		default:
			j.queueAt(f)
		}
	}
	f.preempted = nil
}
