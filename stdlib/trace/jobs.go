// Package trace reads the files that drive a run: logs of jobs, lists of transfers, and profiles.
package trace

import (
	"io"

	"github.com/gsl-sim/gsl/internal/joblog"
)

// A Job is a record of a log in the Standard Workload Format, after the rules have been applied.
type Job struct {
	Number        int64
	Submit        float64
	Run, Estimate float64
	Cores         int
	Killed        bool // its run was cut to its estimate
}

// JobRules say how to read a log.
type JobRules struct {
	Cores   int     // of the machine; wider jobs are skipped
	Extend  bool    // raise the estimate of a job that overruns it, in place of cutting the job short
	Speedup float64 // divides the submit times
}

// Jobs gives the jobs of a log by submit time, and then in the order of the file.
type Jobs struct {
	// Count is the number of jobs.
	Count int
	// Skipped counts the records that are left out: "no_submit", "no_runtime", "no_size" and "too_wide".
	Skipped    map[string]int64
	LastNumber int64 // the greatest

	log *joblog.Log
}

// OpenJobs checks a whole log, and prepares to read it.
func OpenJobs(path string, rules JobRules) (*Jobs, error) {
	overrun := joblog.Kill
	if rules.Extend {
		overrun = joblog.Extend
	}
	log, err := joblog.OpenSWF(path, joblog.Rules{Cores: rules.Cores, Overrun: overrun, Speedup: rules.Speedup})
	if err != nil {
		return new(Jobs), err
	}
	return &Jobs{Count: log.Count, Skipped: log.Skipped, LastNumber: log.LastNumber, log: log}, nil
}

// Next returns the following job, or io.EOF.
func (j *Jobs) Next() (Job, error) {
	if j.log == nil {
		return Job{}, io.EOF
	}
	job, err := j.log.Next()
	return Job{Number: job.Number, Submit: job.Submit, Run: job.Run, Estimate: job.Estimate, Cores: job.Cores, Killed: job.Killed}, err
}

// Close releases the file.
func (j *Jobs) Close() {
	if j.log != nil {
		j.log.Close()
	}
}
