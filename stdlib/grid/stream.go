package grid

import "github.com/gsl-sim/gsl/internal/hidden"

// A stream is the progress of a job that computes while it reads. Every byte of its inputs stands for the same work.
type stream struct {
	bytes float64 // that it reads in all
	input int     // the one that it reads now
	part          // of that, from its start or from a checkpoint
	begun float64 // where the last block of it ends that has begun to arrive
	ready float64 // the bytes of such blocks that it has yet to compute
	work  float64 // that it has begun, in this attempt or up to a checkpoint
}

func (j *Job) streams() bool { return hidden.Of(&j.spec).Stream && j.inputBytes() > 0 }

func (j *Job) inputBytes() (sum float64) {
	for i := range j.spec.Inputs {
		sum += j.inputPart(i).size()
	}
	return sum
}

// startStream passes over what a checkpoint has kept.
func (j *Job) startStream() {
	s := &stream{bytes: j.inputBytes(), work: j.spec.Work - j.workLeft()}
	j.stream = s

	kept := 0.0
	if s.work > 0 {
		kept = s.bytes * (s.work / j.spec.Work)
	}
	for kept > 0 && kept >= j.inputPart(s.input).size() && s.input+1 < len(j.spec.Inputs) {
		kept -= j.inputPart(s.input).size()
		s.input++
	}
	j.readInput(kept)
	j.followStream()
}

func (j *Job) readInput(from float64) {
	s := j.stream
	s.part = j.inputPart(s.input)
	s.start = min(from, s.end)
	s.begun = s.start
	j.errand = j.grid.fetch(j.spec.Cause, s.part, j.Host, j.inputRead)
	j.errand.onProgress = j.followStream
}

func (j *Job) inputRead(failure Failure) {
	j.errand = nil
	if failure != NoFailure {
		j.setback(failure)
		return
	}

	s := j.stream
	s.reach(s.end)
	s.input++
	if s.input < len(j.spec.Inputs) {
		j.readInput(0)
	}
	j.followStream()
}

func (s *stream) reach(position float64) {
	if position > s.begun {
		s.ready += position - s.begun
		s.begun = position
	}
}

// followStream takes the next step of a job that waits for data, if it can. That wait is its phase StagingIn.
func (j *Job) followStream() {
	if j.phase != StagingIn {
		return
	}

	s := j.stream
	if j.errand != nil {
		s.reach(s.blockEnd(j.errand.front(), blocksOfJob))
	}
	switch {
	case s.ready > 0:
		j.run()
	case j.errand == nil:
		j.enter(StagingOut)
		j.stage(NoFailure)
	case s.begun < s.end:
		j.errand.awaitFront(s.begun)
	}
}

func (j *Job) blocksComputed() {
	j.enter(StagingIn)
	j.followStream()
}

// takeWork returns what the job computes when it next runs.
func (j *Job) takeWork() float64 {
	s := j.stream
	if s == nil {
		return j.workLeft()
	}

	work := j.spec.Work * (s.ready / s.bytes)
	s.ready = 0
	s.work += work
	return work
}

// workBegun returns what the job will have done when it next stops by itself.
func (j *Job) workBegun() float64 {
	if j.stream == nil {
		return j.spec.Work
	}
	return j.stream.work
}
