// Package policies holds policies in ordinary Go. The scripts beside them
// have gsl interpret them, and a Go program can import them as they are.
package policies

import "github.com/gsl-sim/gsl/stdlib/sim"

// Backfill is a scheduler. It starts jobs in order until one does not fit, and
// then any later job that, by the estimates, will not delay that one.
func Backfill(farm *sim.Farm, queue []*sim.Job) {
	for len(queue) > 0 && farm.Start(queue[0]) {
		queue = queue[1:]
	}
	if len(queue) < 2 {
		return
	}
	start, spare := booking(farm, queue[0])
	for _, job := range queue[1:] {
		switch {
		case job.Cores() > farm.FreeCores():
		case farm.Now()+job.Estimate() <= start:
			farm.Start(job)
		case job.Cores() <= spare && farm.Start(job):
			spare -= job.Cores()
		}
	}
}

// booking returns when a job will have its cores, and how many more will be free then.
func booking(farm *sim.Farm, job *sim.Job) (start sim.Time, spare int) {
	spare = farm.FreeCores() - job.Cores()
	for _, running := range farm.Running() {
		if spare >= 0 && running.Due() > start {
			break
		}
		start, spare = running.Due(), spare+running.Cores()
	}
	return start, spare
}
