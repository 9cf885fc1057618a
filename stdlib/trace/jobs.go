package trace

import (
	"math"

	"github.com/gsl-sim/gsl/internal/filekind"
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
	// Dependencies makes a job that names a preceding one its follower.
	Dependencies bool
}

// Jobs gives the jobs of a log by submit time, and then in the order of the file.
type Jobs struct {
	feed[Job]
	// Skipped counts the records that are left out: "no_submit", "no_runtime", "no_size" and "too_wide".
	Skipped    map[string]int64
	LastNumber int64 // the greatest
	// Followers holds, by a job's number, those that are submitted after it ends. Their Submit counts from then, and Next leaves them out.
	Followers map[int64][]Job

	rules    JobRules
	split    splitJobs
	hasParts bool
}

// OpenJobs checks a whole log, and prepares to read it.
func OpenJobs(path string, rules JobRules) (*Jobs, error) {
	seal := new(seal)
	open := func() (*recordReader, error) {
		file, err := openLines(path, seal)
		return &recordReader{lines: file, withPreceding: rules.Dependencies}, err
	}
	log, err := prepareJobs(open, rules, nil)
	if err != nil || !log.hasParts {
		return log, filekind.Blame(err, path, filekind.JobLog, filekind.Table)
	}

	log.Close()
	split, err := findSplitJobs(open)
	if err != nil {
		return nil, err
	}
	return prepareJobs(open, rules, split)
}

func prepareJobs(open func() (*recordReader, error), rules JobRules, split splitJobs) (*Jobs, error) {
	log := &Jobs{Skipped: map[string]int64{}, Followers: map[int64][]Job{}, rules: rules, split: split}
	log.time = func(j Job) float64 { return j.Submit }
	passes := 0
	log.open = func() (*lines, func() (Job, error), error) {
		file, err := open()
		passes++
		pass := &jobPass{Jobs: log, file: file, first: passes == 1, earlier: map[int64]bool{}}
		return file.lines, pass.next, err
	}
	return log, log.prepare()
}

// A jobPass is one reading of a log.
type jobPass struct {
	*Jobs
	file    *recordReader
	first   bool           // it counts what is skipped, and gathers the followers
	earlier map[int64]bool // the jobs so far, if others may follow them
}

func (p *jobPass) next() (Job, error) {
	for {
		fields, err := p.file.read()
		if err != nil {
			return Job{}, err
		}
		p.hasParts = p.hasParts || fields[statusField] == continuedPart
		isJob := p.split.join(&fields, p.file.number)
		if !isJob {
			continue
		}

		preceding := int64(fields[precedingField])
		follows := preceding > 0 && p.earlier[preceding]
		job, skipped := p.rules.apply(&fields, follows)
		p.LastNumber = max(p.LastNumber, job.Number)
		if skipped == "" && p.rules.Dependencies {
			p.earlier[job.Number] = true
		}

		switch {
		case skipped == "" && !follows:
			return job, nil
		case !p.first:
		case skipped != "":
			p.Skipped[skipped]++
		default:
			p.Followers[preceding] = append(p.Followers[preceding], job)
		}
	}
}

func (rules JobRules) apply(fields *record, follows bool) (job Job, skipped string) {
	job = Job{Number: int64(fields[numberField]), Submit: fields[submitField], Run: fields[runField], Estimate: fields[estimateField]}
	if follows {
		job.Submit = max(0, fields[thinkField])
	}
	cores := fields[requestedField]
	if cores <= 0 {
		cores = fields[allocatedField]
	}
	switch {
	case job.Submit < 0:
		return job, "no_submit"
	case job.Run <= 0:
		return job, "no_runtime"
	case cores <= 0:
		return job, "no_size"
	case cores > float64(rules.Cores):
		return job, "too_wide"
	}

	job.Cores = int(cores)
	if job.Estimate <= 0 || rules.Extend {
		job.Estimate = max(job.Estimate, job.Run)
	}
	job.Killed = job.Run > job.Estimate
	job.Run = min(job.Run, job.Estimate)
	if rules.Speedup != 1 && !follows {
		job.Submit = math.Floor(job.Submit / rules.Speedup)
	}
	return job, ""
}
