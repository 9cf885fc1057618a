package joblog

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/tabular"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// A jobTable is any table with a job in each row.
type jobTable struct {
	above     int // the lines before the rows
	separator byte
	headings  []string
	header    source.Span // with no file if a script has listed the headings

	places  places // among the wanted columns
	wanted  []tabular.Column
	unknown []string // the script's headings that the file lacks
	twice   string   // a wanted heading that it has twice
}

// match finds the column of each role, under the heading that the script gives or else under the role's own name.
func (t *jobTable) match(byRole map[string]string) {
	t.places = noPlaces()
	for r, roleName := range roleNames() {
		heading, isGiven := byRole[roleName]
		if !isGiven {
			heading = roleName
		}
		if heading == "" {
			continue
		}

		index, unit := t.find(heading)
		if index == absent && isGiven {
			t.unknown = append(t.unknown, heading)
		}
		if index != absent && (isGiven || !t.isClaimed(index, byRole)) {
			t.places[r] = len(t.wanted)
			t.wanted = append(t.wanted, tabular.Column{Name: t.headings[index], Index: index, Unit: unit})
		}
	}
}

// isClaimed reports whether the script gives a column to some role, as in {"submit": "start"}.
func (t *jobTable) isClaimed(index int, byRole map[string]string) bool {
	for _, heading := range byRole {
		claimed, _ := t.find(heading)
		if claimed == index {
			return true
		}
	}
	return false
}

// find lets the script give a unit that the file's heading lacks.
func (t *jobTable) find(heading string) (index int, unit string) {
	name, unit := tabular.SplitHeading(heading)
	index = absent
	isWhole := func(other string) bool { return strings.EqualFold(other, heading) }
	wantsWhole := slices.ContainsFunc(t.headings, isWhole)
	for i, other := range t.headings {
		otherName, otherUnit := tabular.SplitHeading(other)
		switch {
		case wantsWhole && !isWhole(other), otherName != name, other == "":
		case index != absent:
			t.twice = other
		default:
			index, unit = i, cmp.Or(unit, otherUnit)
		}
	}
	return index, unit
}

func (t *jobTable) lacks() []string {
	return t.places.lacks("submit", "runtime (or start and end)", "cores (or gpus or hosts)")
}

func (t *jobTable) isComplete() bool { return len(t.unknown) == 0 && len(t.lacks()) == 0 }

func (t *jobTable) refusal() error {
	switch {
	case len(t.unknown) > 0:
		return source.Errorf(t.header, "there is no column called %s; the headings are %s", source.List(t.unknown, "or"), listHeadings(t.headings)).
			Mendf("name one of those in columns").Suggest(t.unknown[0], t.headings)
	case len(t.lacks()) > 0 && t.header.File == nil:
		return source.Errorf(t.header, "columns lists no %s", source.List(t.lacks(), "and no")).
			Mendf("call the file's columns by the names of sacct's fields, or by these: %s", strings.Join(roleNames(), ", "))
	case len(t.lacks()) > 0:
		return source.Errorf(t.header, "it is not known which heading holds %s; the headings are %s", source.List(t.lacks(), "or"), listHeadings(t.headings)).
			Mendf(`say so in replay, as in columns = {"submit": "submit_time", "runtime": "duration", "cores": "cpus"}`)
	case t.twice != "":
		return source.Errorf(t.header, "two columns are called %s", t.twice).Mendf("rename one")
	}
	return nil
}

func (t *jobTable) open(file *head, rules Rules) (*Log, error) {
	err := t.refusal()
	if err != nil {
		return nil, err
	}

	times := &tableTimes{calendar: newCalendar()}
	log := newLog(Table, rules, func() (reader, error) {
		lines, err := file.openBelow(t.above)
		return &tableReader{Table: tabular.NewTable(lines, t.separator, len(t.headings), t.wanted), jobTable: t, times: times}, err
	})
	if !t.places.has(coresRole) && !t.places.has(gpusRole) {
		log.Warnings = append(log.Warnings, coresFromHostsWarning("name one in columns, or count the farm's hosts as its cores"))
	}
	err = times.check(log)
	if err != nil {
		return nil, err
	}
	if times.serials > 2*times.others+2 && t.wanted[t.places[submitRole]].Unit == "" {
		log.Warnings = append(log.Warnings, warning.New(warning.IgnoredInput, "the submit times of this table are read as seconds, but look like a spreadsheet's dates, which count days").
			Mendf("add (d) or (s) to their heading, or save them as dates"))
	}
	log.conclude(times.hasDates)
	return log, nil
}

// tableTimes are either dates or numbers, throughout a table.
type tableTimes struct {
	*calendar
	hasDates, hasNumbers bool
	serials, others      int // the submit times that could be a spreadsheet's dates, and the rest
}

type tableReader struct {
	*tabular.Table
	*jobTable
	times *tableTimes
	rows  int64
	err   error // the first in the current row
}

func (t *tableReader) read(r *record) error {
	for {
		err := t.Next()
		if err != nil {
			return err
		}
		if !t.repeatsHeader() {
			break
		}
	}
	t.rows++

	r.number, r.numbered = t.rows, true
	if t.places.has(idRole) {
		r.setID(strings.TrimSuffix(t.word(idRole), ".0")) // as pandas writes it beside an empty cell
	}
	r.name = t.word(nameRole)
	r.who = owner{user: t.word(userRole), group: t.word(groupRole), partition: t.word(partitionRole)}
	t.readTimes(r)
	t.readResources(r)
	t.checkWidth()
	return t.err
}

func (t *tableReader) repeatsHeader() bool {
	return strings.EqualFold(t.word(submitRole), t.Name(t.places[submitRole]))
}

// checkWidth refuses a last line that stops before its last cells, whose last number may have lost digits.
func (t *tableReader) checkWidth() {
	if t.Unfinished && len(tabular.Split(t.Text, t.separator)) < len(t.headings) {
		t.fail(source.Errorf(t.At(0, len(t.Text)), "the table seems to be cut short in this row").Mendf("complete the line, or end it with a line break"))
	}
}

func (t *tableReader) readTimes(r *record) {
	r.submit = t.time(submitRole)
	if isSpreadsheetDate(r.submit) {
		t.times.serials++
	} else {
		t.times.others++
	}
	r.start = t.time(startRole)
	r.end = t.time(endRole)
	r.run = t.duration(runtimeRole)
	r.limit = t.duration(limitRole)
	r.wait = t.duration(waitRole)
	r.deriveTimes()
	r.unrun = r.progressByTimes(t.places.has(startRole), t.places.has(endRole))
}

func (t *tableReader) readResources(r *record) {
	gpus := t.quantity(gpusRole, units.Dim{})
	r.gpus = count32(gpus) // a share of one takes it all
	r.hosts = count32(t.count(hostsRole))
	r.memory = firstPositive(t.memory())
	r.size = t.count(coresRole)
	switch {
	case r.size > 0:
	case gpus > 0 || !t.places.has(coresRole) && t.places.has(gpusRole):
		r.size = max(1, float64(r.hosts))
	case !t.places.has(coresRole):
		r.size = float64(r.hosts)
	}
}

func (t *tableReader) fail(err error) { t.err = firstError(t.err, err) }

func (t *tableReader) word(r role) string {
	if t.places[r] == absent {
		return ""
	}
	return t.Cell(t.places[r]).Text
}

// quantity gives NaN for a blank, and for a negative number, by which logs mean the same.
func (t *tableReader) quantity(r role, dim units.Dim) float64 {
	if isBlank(t.word(r)) {
		return math.NaN()
	}
	x, err := t.Quantity(t.places[r], dim)
	t.fail(err)
	if x >= largest {
		t.fail(source.Errorf(t.Span(t.places[r]), "%s: %s is too large", t.Name(t.places[r]), t.word(r)).Mendf("if it is in a small unit, add that to its heading, as in (ns)"))
	}
	if x < 0 {
		return math.NaN()
	}
	return x
}

func (t *tableReader) count(r role) float64 {
	x := t.quantity(r, units.Dim{})
	if known(x) && x != math.Trunc(x) {
		t.fail(source.Errorf(t.Span(t.places[r]), "%s: %s is not a whole number", t.Name(t.places[r]), t.word(r)).Mendf("round it up"))
	}
	return x
}

// memory takes Slurm's 4G as well as gsl's units.
func (t *tableReader) memory() float64 {
	text := t.word(memoryRole)
	bytes, isSlurms := binaryAmount(text, 0)
	if isSlurms && isLetter(text[len(text)-1]) {
		return bytes
	}
	return t.quantity(memoryRole, units.Dim{Data: 1})
}

func (t *tableReader) duration(r role) float64 {
	text := t.word(r)
	seconds, isClock := clockDuration(text)
	if !isClock {
		return t.quantity(r, units.Dim{Time: 1})
	}
	if strings.Count(text, ":") == 1 && !strings.ContainsAny(text, "-d") {
		t.fail(source.Errorf(t.Span(t.places[r]), "%s: %s could be hours and minutes, or minutes and seconds", t.Name(t.places[r]), text).
			Mendf("write it like 01:30:00, or as a number of seconds"))
	}
	return seconds
}

func (t *tableReader) time(r role) float64 {
	text := t.word(r)
	if isBlank(text) {
		return math.NaN()
	}

	at := func() source.Span { return t.Span(t.places[r]) }
	var seconds float64
	if looksLikeDate(text) {
		date, err := t.times.read(text, at)
		t.fail(err)
		seconds = sinceEpoch(date)
		t.times.hasDates = true
	} else {
		seconds = t.duration(r)
		t.times.hasNumbers = t.times.hasNumbers || known(seconds)
	}
	if t.times.hasDates && t.times.hasNumbers {
		t.fail(source.Errorf(at(), "%s: this table has both dates and numbers for its times", t.Name(t.places[r])).Mendf("write them all in one way"))
	}
	return seconds
}

func looksLikeDate(text string) bool {
	hasThreeParts := strings.Count(text, "-") > 1 || strings.Count(text, "/") > 1 || strings.Count(text, ".") > 1
	return hasThreeParts || strings.Count(text, " ") > 1 && !strings.Contains(text, "day")
}
