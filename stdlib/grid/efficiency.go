package grid

// notePause must be called after a job has entered a phase, or has begun or ended a suspension or a checkpoint.
func (j *Job) notePause() {
	c := j.course
	if c == nil {
		return
	}
	c.paused = j.pausedTime()
	c.noted = j.grid.clock.Now()
	c.isPaused = j.phase == Running && (c.suspended || c.saving)
}

// pausedTime returns how much of the phase Running the job has not computed in.
func (j *Job) pausedTime() float64 {
	c := j.course
	switch {
	case c == nil:
		return 0
	case c.isPaused:
		return c.paused + (j.grid.clock.Now() - c.noted)
	}
	return c.paused
}

func (j *Job) computingTime() float64 { return max(0, j.Time(Running)-j.pausedTime()) }

// CPUEfficiency returns the time that the job has computed over the time that it has had cores. It is NaN while that is none.
func (j *Job) CPUEfficiency() float64 {
	return j.computingTime() / (j.Time(StagingIn) + j.Time(Running) + j.Time(StagingOut))
}

// CPUEfficiency returns the core time that jobs computed in over all that they had, for those that have ended since the statistics started.
func (f *Farm) CPUEfficiency() float64 { return f.stats.computing / f.stats.holding }

// WaitedForData reports whether any of those jobs has.
func (m farmMethods) WaitedForData() bool { return m.farm.stats.staged }
