package joblog

import (
	"github.com/gsl-sim/gsl/internal/filekind"
	"github.com/gsl-sim/gsl/internal/tabular"
)

// OpenSWF is Open for a file that must be in the Standard Workload Format.
func OpenSWF(path string, rules Rules) (*Log, error) {
	log, err := openSWF(path, new(tabular.Seal), rules)
	return log, filekind.Blame(err, path, filekind.JobLog, filekind.Table)
}

func openSWF(path string, seal *tabular.Seal, rules Rules) (*Log, error) {
	openFields := func() (*swfReader, error) {
		file, err := tabular.OpenLines(path, seal)
		return &swfReader{Lines: file, withPreceding: rules.Dependencies}, err
	}
	parts := new(swfParts)
	log := newLog(SWF, rules, func() (reader, error) {
		file, err := openFields()
		return swfJobs{file, parts}, err
	})

	err := log.check()
	if err == nil && parts.seen {
		log.Close()
		parts.split, err = findSplitJobs(openFields)
		if err == nil {
			err = log.check()
		}
	}
	if err != nil {
		return nil, err
	}
	log.conclude(false)
	return log, nil
}

// swfParts is what the passes know of the jobs that were preempted.
type swfParts struct {
	seen  bool
	split splitJobs
}

// swfJobs reads a record for each job.
type swfJobs struct {
	*swfReader
	parts *swfParts
}

func (s swfJobs) read(r *record) error {
	for {
		fields, err := s.readFields()
		if err != nil {
			return err
		}
		s.parts.seen = s.parts.seen || fields[statusField] == continuedPart
		isJob := s.parts.split.join(&fields, s.Number)
		if isJob {
			s.fill(r, &fields)
			return nil
		}
	}
}

func (s swfJobs) fill(r *record, fields *swfRecord) {
	r.number = int64(fields[numberField])
	r.numbered = true
	r.who = owner{user: s.word(userField), group: s.word(groupField), partition: s.word(queueField)}
	r.submit = fields[submitField]
	r.run = fields[runField]
	r.limit = fields[estimateField]
	r.preceding = int64(fields[precedingField])
	r.think = fields[thinkField]
	if fields[waitField] >= 0 {
		r.wait = fields[waitField]
	}

	r.size = fields[requestedField]
	if r.size <= 0 {
		r.size = fields[allocatedField]
	}
}

func (s swfJobs) word(field int) string {
	if field >= len(s.cells) || s.cells[field].Text == "-1" {
		return ""
	}
	return s.cells[field].Text
}
