package joblog

import (
	"cmp"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/filekind"
	"github.com/gsl-sim/gsl/internal/tabular"
	"github.com/gsl-sim/gsl/internal/warning"
)

// A Log gives its jobs by submit time, and then in the order of the file.
type Log struct {
	Format Format
	// Count is the number of jobs that Next gives.
	Count int
	// Origin is the log's own time that became time 0, in Unix seconds for calendar dates. It is 0 if the log is not rebased.
	Origin float64
	// Skipped counts the records that are left out, by reason.
	Skipped    map[string]int64
	LastNumber int64 // no job has a greater one
	// Followers holds, by a job's number, those that are submitted after it ends. Their Submit counts from then, and Next leaves them out.
	Followers map[int64][]Job
	// Warnings say what the file has lost. They have no place.
	Warnings []warning.Warning

	rules      Rules
	open       func() (reader, error)
	feed       tabular.Feed[entry]
	owners     owners
	survey     survey
	superseded numberSet // the places of the records that are no jobs
	given      numberSet // the numbers so far, if the log repeats any
	lastGiven  int64
}

// A survey is what the first pass finds out.
type survey struct {
	firstSubmit          float64
	numbers              numberSet
	unnumbered, repeats  int
	identities, repeated numberSet
	lost                 lossCounts
}

// Open finds what kind of log a file is, checks all of it, and prepares to read it.
func Open(path string, rules Rules) (*Log, error) {
	log, err := openByContent(path, rules)
	return log, filekind.Blame(err, path, filekind.JobLog, filekind.Table, filekind.SlurmAccounting, filekind.BatsimWorkload)
}

func newLog(format Format, rules Rules, open func() (reader, error)) *Log {
	if rules.Overrun == ByFormat && format != Sacct {
		rules.Overrun = Kill
	}
	return &Log{Format: format, rules: rules, open: open, owners: owners{}}
}

// check reads the whole log. It is done again if that has shown that the log must be read in another way.
func (l *Log) check() (err error) {
	l.Close()
	l.Skipped = map[string]int64{}
	l.Followers = map[int64][]Job{}
	l.survey = survey{firstSubmit: math.Inf(1), numbers: numberSet{}, identities: numberSet{}, repeated: numberSet{}}

	passes := 0
	open := func() (tabular.Pass[entry], error) {
		file, err := l.open()
		passes++
		return &pass{log: l, file: file, first: passes == 1, earlier: numberSet{}}, err
	}
	time := func(e *entry) float64 { return e.submit }
	if l.Format == SWF && !l.rebases(false) { // jobs that a speedup brings to one second keep the order of the file
		time = func(e *entry) float64 { return l.runTime(e.submit) }
	}
	l.feed, err = tabular.NewFeed(open, time)
	return err
}

func (l *Log) rebases(byDefault bool) bool {
	if l.rules.Rebase == nil {
		return byDefault
	}
	return *l.rules.Rebase
}

// conclude takes the survey of the last check.
func (l *Log) conclude(hasDates bool) {
	found := l.survey
	l.survey = survey{}
	l.Count = l.feed.Count
	if l.rebases(hasDates) && !math.IsInf(found.firstSubmit, 1) {
		l.Origin = found.firstSubmit
	}

	l.lastGiven = l.LastNumber
	l.LastNumber += int64(found.unnumbered + found.repeats)
	if found.repeats > 0 {
		l.given = numberSet{}
	}
	l.Warnings = append(l.Warnings, found.lost.warnings()...)
}

func (l *Log) runTime(logged float64) float64 {
	if l.rules.Speedup == 1 {
		return logged - l.Origin
	}
	return math.Floor((logged - l.Origin) / l.rules.Speedup)
}

// Next returns the following job, or io.EOF.
func (l *Log) Next() (Job, error) {
	e, err := l.feed.Next()
	if err != nil {
		return Job{}, err
	}
	job := e.job(l.rules.Overrun)
	job.Submit = l.runTime(job.Submit)
	job.Eligible = l.runTime(job.Eligible)

	isTaken := e.numbered && l.given != nil && !l.given.add(e.number)
	if isTaken {
		job.Label = cmp.Or(job.Label, strconv.FormatInt(job.Number, 10))
	}
	if isTaken || !e.numbered {
		l.lastGiven++
		job.Number = l.lastGiven
	}
	return job, nil
}

// Close releases the file.
func (l *Log) Close() { l.feed.Close() }

// scan reads every record, with its place among them.
func (l *Log) scan(visit func(r *record, place int64)) error {
	file, err := l.open()
	if err != nil {
		return err
	}
	defer file.Close()

	var r record
	for place := int64(0); ; place++ {
		r = blankRecord()
		err = file.read(&r)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		visit(&r, place)
	}
}

// A pass is one reading of a log, which leaves out what is not to be replayed.
type pass struct {
	log     *Log
	file    reader
	first   bool // it makes the survey, and gathers the followers
	record  record
	place   int64
	earlier numberSet // the jobs so far, if others may follow them
}

func (p *pass) Close() { p.file.Close() }

func (p *pass) Next() (entry, error) {
	l, r := p.log, &p.record
	for {
		*r = blankRecord()
		err := p.file.read(r)
		if err != nil {
			return entry{}, err
		}
		p.place++
		if l.superseded.has(p.place - 1) {
			continue
		}

		follows := r.preceding > 0 && p.earlier.has(r.preceding)
		if follows {
			r.submit = max(0, r.think)
		}
		skipped := l.rules.reasonToSkip(r)
		if p.first {
			l.note(r, skipped, follows)
		}
		if skipped != "" {
			continue
		}

		if l.rules.Dependencies {
			p.earlier.add(r.number)
		}
		e := l.keep(r)
		if !follows {
			return e, nil
		}
		if p.first {
			l.Followers[r.preceding] = append(l.Followers[r.preceding], e.job(l.rules.Overrun))
		}
	}
}

// keep returns an entry that holds on to no line of the file.
func (l *Log) keep(r *record) entry {
	e := r.entry
	e.cores = int(r.size)
	e.owner = l.owners.intern(r.who)
	e.label = strings.Clone(e.label)
	e.name = strings.Clone(e.name)
	return e
}

func (l *Log) note(r *record, skipped string, follows bool) {
	found := &l.survey
	l.LastNumber = max(l.LastNumber, r.number)
	if r.submit >= 0 && !follows {
		found.firstSubmit = min(found.firstSubmit, r.submit)
	}
	if r.identity.key != 0 && !found.identities.add(r.identity.key) {
		found.repeated.add(r.identity.key)
	}

	switch {
	case skipped != "":
		l.Skipped[skipped]++
		return
	case !r.numbered:
		found.unnumbered++
	case l.Format != SWF && !found.numbers.add(r.number):
		found.repeats++
		r.lost |= sharedID
	}
	found.lost.add(r.lost)
}

// A numberSet takes little more than a bit for each member, if they lie close together as ids do.
type numberSet map[int64]uint64

func (s numberSet) has(n int64) bool { return s[n>>6]&(1<<(n&63)) != 0 }

// add reports whether the number is new.
func (s numberSet) add(n int64) bool {
	before := s[n>>6]
	after := before | 1<<(n&63)
	s[n>>6] = after
	return after != before
}
