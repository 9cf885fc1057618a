package grid

import (
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// Under most stock schedulers a deep queue is in two parts: a line with the jobs that the scheduler has seen, and the slice with those that came since.

// deepFrom is the length from which a line is faster than a slice.
const deepFrom = 64

func (f *Farm) isDeep() bool { return f.linesUp && (f.line.Len() > 0 || len(f.queue) >= deepFrom) }

// askInLine has the scheduler file the arrivals into the line, and start jobs from there.
func (f *Farm) askInLine() {
	arrivals := f.queue
	f.queue, f.Arrived = nil, 0
	f.known().Offered = &f.line
	f.scheduler(&f.public, arrivals)

	clear(arrivals)
	f.queue = arrivals[:0]
}

func (f *Farm) leaveLine(j *Job) {
	f.line.Remove(j.hosts().Place)
	j.hosts().Place = nil
}

// dissolveLine puts the whole queue into the slice, and has it kept there unless the next scheduler knows lines.
func (f *Farm) dissolveLine(next Policy[sim.Scheduler]) {
	for public := range f.line.All() {
		f.leaveLine(jobBehind(public))
		f.queue = append(f.queue, public)
	}
	f.linesUp = isOneOf(next, sim.FCFS, sim.EASY, sim.ShortestFirst, sim.ByPriority)
}
