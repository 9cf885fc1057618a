package trace

import (
	"errors"
	"io"
)

// The statuses of the records that are parts of a preempted job.
const (
	continuedPart = 2
	lastPart      = 4 // or 3, if the job succeeded
)

func (r *record) isPart() bool { return r[statusField] >= continuedPart && r[statusField] <= lastPart }

// A splitJob has a record for each stretch that it ran, and perhaps one for the whole too.
type splitJob struct {
	firstLine int
	run       float64
	hasWhole  bool
}

// splitJobs holds them by number.
type splitJobs map[float64]*splitJob

func findSplitJobs(open func() (*recordReader, error)) (splitJobs, error) {
	all := splitJobs{}
	err := scanRecords(open, func(r *record, line int) {
		if all[r[numberField]] == nil && r[statusField] == continuedPart {
			all[r[numberField]] = &splitJob{firstLine: line}
		}
		job := all[r[numberField]]
		if job != nil && r.isPart() {
			job.run += max(0, r[runField])
		}
	})
	if err != nil {
		return nil, err
	}

	return all, scanRecords(open, func(r *record, _ int) {
		job := all[r[numberField]]
		if job != nil && !r.isPart() {
			job.hasWhole = true
		}
	})
}

func scanRecords(open func() (*recordReader, error), visit func(r *record, line int)) error {
	file, err := open()
	if err != nil {
		return err
	}
	defer file.close()
	for {
		r, err := file.read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		visit(&r, file.number)
	}
}

// join reports whether a record stands for a job. A first part does if no record has the whole, and then gets the run time of all.
func (all splitJobs) join(r *record, line int) bool {
	if !r.isPart() || all[r[numberField]] == nil {
		return true
	}
	job := all[r[numberField]]
	r[runField] = job.run
	return !job.hasWhole && line == job.firstLine
}
