package joblog

import (
	"errors"
	"io"
)

// The statuses of the records that are parts of a preempted job.
const (
	continuedPart = 2
	lastPart      = 4 // or 3, if the job succeeded
)

func (r *swfRecord) isPart() bool {
	return r[statusField] >= continuedPart && r[statusField] <= lastPart
}

// A splitJob has a record for each stretch that it ran, and perhaps one for the whole too.
type splitJob struct {
	firstLine int
	run       float64
	hasWhole  bool
}

// splitJobs holds them by number.
type splitJobs map[float64]*splitJob

func findSplitJobs(open func() (*swfReader, error)) (splitJobs, error) {
	all := splitJobs{}
	err := scanRecords(open, func(r *swfRecord, line int) {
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

	return all, scanRecords(open, func(r *swfRecord, _ int) {
		job := all[r[numberField]]
		if job != nil && !r.isPart() {
			job.hasWhole = true
		}
	})
}

func scanRecords(open func() (*swfReader, error), visit func(r *swfRecord, line int)) error {
	file, err := open()
	if err != nil {
		return err
	}
	defer file.Close()
	for {
		r, err := file.readFields()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		visit(&r, file.Number)
	}
}

// join reports whether a record stands for a job. A first part does if no record has the whole, and then gets the run time of all.
func (all splitJobs) join(r *swfRecord, line int) bool {
	if !r.isPart() || all[r[numberField]] == nil {
		return true
	}
	job := all[r[numberField]]
	r[runField] = job.run
	return !job.hasWhole && line == job.firstLine
}
