package trace

import (
	"math"
	"slices"
	"strconv"
	"unicode"

	"github.com/gsl-sim/gsl/lang/source"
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
	feed[Job]
	// Skipped counts the records that are left out: "no_submit", "no_runtime", "no_size" and "too_wide".
	Skipped    map[string]int64
	LastNumber int64 // the greatest
}

// OpenJobs checks a whole log, and prepares to read it.
func OpenJobs(path string, rules JobRules) (*Jobs, error) {
	log := &Jobs{Skipped: map[string]int64{}}
	first := true
	log.time = func(j Job) float64 { return j.Submit }
	log.open = func() (*lines, func() (Job, error), error) {
		counting := first
		first = false
		file, err := openLines(path)
		return file, func() (Job, error) {
			for {
				job, skipped, err := nextJob(file, rules)
				if log.LastNumber = max(log.LastNumber, job.Number); skipped == "" || err != nil {
					return job, err
				}
				if counting {
					log.Skipped[skipped]++
				}
			}
		}, err
	}
	return log, log.prepare()
}

// The fields of a record that are read, from 0.
const (
	numberField = iota
	submitField
	_
	runField
	allocatedField
	_
	_
	requestedField
	estimateField
	readFields
)

func nextJob(file *lines, rules JobRules) (job Job, skipped string, err error) {
	fields, err := nextRecord(file)
	if err != nil {
		return job, "", err
	}
	job = Job{Number: int64(fields[numberField]), Submit: fields[submitField], Run: fields[runField], Estimate: fields[estimateField]}
	cores := fields[requestedField]
	if cores <= 0 {
		cores = fields[allocatedField]
	}
	switch {
	case job.Submit < 0:
		return job, "no_submit", nil
	case job.Run <= 0:
		return job, "no_runtime", nil
	case cores <= 0:
		return job, "no_size", nil
	case cores > float64(rules.Cores):
		return job, "too_wide", nil
	}
	if job.Cores = int(cores); job.Estimate <= 0 || rules.Extend {
		job.Estimate = max(job.Estimate, job.Run)
	}
	job.Run, job.Killed = min(job.Run, job.Estimate), job.Run > job.Estimate
	if rules.Speedup != 1 {
		job.Submit = math.Floor(job.Submit / rules.Speedup)
	}
	return job, "", nil
}

func nextRecord(file *lines) (fields [readFields]float64, err error) {
	for count := 0; count == 0; {
		if err := file.next(); err != nil {
			return fields, err
		}
		start := -1
		for i, r := range file.text + " " {
			if r > ' ' && r < 0x7f || !unicode.IsSpace(r) {
				if start < 0 && r == ';' {
					break
				}
				if start < 0 {
					start = i
				}
			} else if start >= 0 {
				if fields[count], err = readField(file, count, start, i); err != nil {
					return fields, err
				}
				if count == estimateField && i == len(file.text) && file.unfinished && file.number > 1 {
					return fields, source.Errorf(file.at(start, i), "the log seems to be cut short in this number").Mendf("complete the line, or end it with a line break")
				}
				if count, start = count+1, -1; count == readFields {
					break
				}
			}
		}
		if count > 0 && count < readFields {
			return fields, source.Errorf(file.at(0, len(file.text)), "this record has %d fields, but a job has 18, of which gsl reads %d", count, readFields).
				Mendf("complete the line, or start it with ; to make it a comment")
		}
	}
	return fields, nil
}

func readField(file *lines, field, start, end int) (float64, error) {
	if n, err := strconv.Atoi(file.text[start:end]); err == nil && end-start < 15 { // several times as quick
		return float64(n), nil
	}
	x, err := strconv.ParseFloat(file.text[start:end], 64)
	if err != nil || !(math.Abs(x) < 1<<53) {
		return 0, source.Errorf(file.at(start, end), "field %d of this record is not a number", field+1).
			Mendf("a job log has numbers separated by spaces, with -1 for unknown and ; before comments")
	}
	if x != math.Trunc(x) && slices.Contains([]int{numberField, allocatedField, requestedField}, field) {
		return 0, source.Errorf(file.at(start, end), "field %d of this record must be a whole number", field+1).Mendf("it is a job's number or its processors")
	}
	return x, nil
}
