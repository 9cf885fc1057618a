package sim

import (
	"math"

	"github.com/gsl-sim/gsl/stdlib/internal/line"
)

// The stock schedulers on a deep queue. The farm then keeps the queue in a line, and hands them only the jobs that have arrived since.
// They start just the jobs that they would start from a slice.

type deepQueue = line.Line[Job]

// takeLine returns the farm's line if this call of a scheduler is the farm's own and the queue is deep, or else nil.
func (f *Farm) takeLine() *deepQueue {
	queue := f.batch().Offered
	f.batch().Offered = nil
	return queue
}

func fcfsInLine(farm *Farm, queue *deepQueue, arrivals []*Job, key func(*Job) float64) {
	for _, job := range arrivals {
		job.hosts().Place = queue.Insert(job, key(job))
	}
	startHeadOfLine(farm, queue)
	if queue.Len() > 1 && farm.batch().Divided {
		startElsewhere(farm, queue.First(), queue.All())
	}
}

func startHeadOfLine(farm *Farm, queue *deepQueue) {
	for job := range queue.All() {
		if !farm.Start(job) {
			return
		}
	}
}

func easyInLine(farm *Farm, queue *deepQueue, arrivals []*Job) {
	for _, job := range arrivals {
		job.hosts().Place = queue.Append(job, line.Size{Cores: job.Cores(), Spans: job.Spans()}, float64(job.Estimate()))
	}
	startHeadOfLine(farm, queue)
	if queue.Len() < 2 || farm.FreeCores() == 0 {
		return
	}
	if !farm.batch().IsPlain() {
		easyByHost(farm, queue.First(), queue.All())
		return
	}

	head := queue.First()
	gap := gapBefore(farm, head)
	tooWide := math.MaxInt // cores that no one host has free
	mayStart := func(size line.Size, estimate float64) bool {
		return (size.Spans || size.Cores < tooWide) && gap.admits(size.Cores, Time(estimate))
	}
	for job := range queue.Sieve(mayStart) {
		if job == head || !gap.admits(job.Cores(), job.Estimate()) {
			continue
		}
		started := gap.start(job)
		if !started && !job.Spans() && job.Memory() == 0 && farm.batch().PlacesAnywhere {
			tooWide = job.Cores()
		}
	}
}
