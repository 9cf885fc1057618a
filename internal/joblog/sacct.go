package joblog

import (
	"math"
	"strings"

	"github.com/gsl-sim/gsl/internal/tabular"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
)

const sacctCommand = "sacct -a -X -P -o JobID,JobIDRaw,JobName,User,Account,Partition,Submit,Eligible,Start,End,Elapsed,Timelimit,NCPUS,NNodes,ReqMem,AllocTRES,State"

// A sacctDump is the output of sacct as text.
type sacctDump struct {
	*sacctLayout
	above     int    // the lines before the rows
	separator string // empty in the table
	spans     []span
	header    source.Span
}

func (d *sacctDump) newSplitter() splitter {
	if d.separator == "" {
		return &alignedRow{sacctLayout: d.sacctLayout, spans: d.spans}
	}
	return newSeparatedRow(d.sacctLayout, d.separator)
}

func (d *sacctDump) open(file *head, rules Rules) (*Log, error) {
	missing := d.lacks()
	if len(missing) > 0 {
		return nil, source.Errorf(d.header, "this output of sacct has no %s, which a replay needs; it has %s", source.List(missing, "or"), listHeadings(d.headings)).
			Mendf("dump the jobs with %s", sacctCommand)
	}

	dates := newCalendar()
	log := newLog(Sacct, rules, func() (reader, error) {
		lines, err := file.openBelow(d.above)
		return &sacctReader{sacctRows: sacctRows{sacctLayout: d.sacctLayout, lines: lines, splitter: d.newSplitter()}, dates: dates}, err
	})
	if !d.countsCores() {
		log.Warnings = append(log.Warnings, coresFromHostsWarning("add NCPUS to the fields of sacct"))
	}
	if d.names[d.places[submitRole]] == "eligible" && rules.Columns.ByRole["submit"] == "" {
		log.Warnings = append(log.Warnings, warning.New(warning.IgnoredInput, "this dump has no Submit, so each job is submitted when it became eligible").
			Mendf("add Submit to the fields of sacct"))
	}
	return checkSlurm(log, dates)
}

func (l *sacctLayout) countsCores() bool {
	return l.places.has(coresRole, askedCoresRole, allocTRESRole, reqTRESRole)
}

// A sacctReader makes records of the rows that are jobs.
type sacctReader struct {
	sacctRows
	dates *calendar
	err   error // the first in the current row
}

func (s *sacctReader) read(r *record) error {
	for {
		err := s.next()
		if err != nil {
			return err
		}
		if !s.isStep() {
			break
		}
	}

	s.readID(r)
	s.readOwner(r)
	s.readResources(r)
	s.readTimes(r)
	return s.err
}

func (s *sacctReader) cell(r role) string {
	if s.places[r] == absent {
		return ""
	}
	return s.cells[s.places[r]].Text
}

// isStep goes by the dot of 12.batch. If the id is missing or cut off, it goes by the fields that only a job has.
func (s *sacctReader) isStep() bool {
	id := s.cell(idRole)
	if id != "" && !isCut(id) || strings.Contains(id, ".") {
		return strings.Contains(id, ".")
	}
	if s.cell(rawIDRole) != "" && !isCut(s.cell(rawIDRole)) {
		return strings.Contains(s.cell(rawIDRole), ".")
	}
	for _, r := range [...]role{userRole, partitionRole, limitRole} {
		if s.places.has(r) {
			return s.cell(r) == ""
		}
	}
	return s.cell(nameRole) == "batch" || s.cell(nameRole) == "extern"
}

func isCut(text string) bool { return strings.HasSuffix(text, "+") }

func (s *sacctReader) readID(r *record) {
	id := s.cell(idRole)
	r.setID(id)
	r.identity = identify(id)
	raw, hasRaw := wholeNumber(s.cell(rawIDRole))
	if hasRaw {
		r.identity = identity{key: raw, exact: true}
	}
	if hasRaw && r.numbered && raw != r.number { // one id on all the tasks of an array
		r.label, r.numbered = id, false
	}
	if hasRaw && !r.numbered {
		r.number, r.numbered = raw, true
	}
	if isCut(id) && !hasRaw {
		r.lost |= cutID
	}
	r.cluster = s.cell(clusterRole)
	r.part = s.part
}

func (s *sacctReader) readOwner(r *record) {
	r.name = s.cell(nameRole)
	r.who = owner{user: s.cell(userRole), group: s.cell(groupRole), partition: s.cell(partitionRole)}
	if isCut(r.who.user) {
		r.lost |= cutUser
	}
	if isCut(r.who.group) {
		r.lost |= cutAccount
	}
	if isCut(r.who.partition) {
		r.lost |= cutPartition
	}
}

func (s *sacctReader) count(r role) float64 {
	x, _ := sacctCount(s.cell(r)) // it has its shape, so it is otherwise blank
	return x
}

func (s *sacctReader) readResources(r *record) {
	got, asked := parseTRES(s.cell(allocTRESRole)), parseTRES(s.cell(reqTRESRole))
	hosts := firstPositive(s.count(hostsRole), got.nodes, asked.nodes)
	r.size = math.Ceil(firstPositive(s.count(coresRole), got.cpus, s.count(askedCoresRole), asked.cpus))
	if !s.countsCores() {
		r.size = math.Ceil(hosts)
	}
	if !s.leftOut[hostsRole] {
		r.hosts = count32(hosts)
	}

	if !s.leftOut[gpusRole] {
		r.gpus = count32(firstPositive(s.count(gpusRole), got.gpus(), gpusOfGRES(s.cell(allocGRESRole)), asked.gpus(), gpusOfGRES(s.cell(reqGRESRole))*max(1, hosts)))
		hasWholeList := s.cell(allocTRESRole) != "" && !got.isCut || s.cell(reqTRESRole) != "" && !asked.isCut
		if r.gpus == 0 && (got.isCut || asked.isCut) && !hasWholeList {
			r.lost |= cutGPUs
		}
	}

	if !s.leftOut[memoryRole] {
		memory, _ := requestedMemory(s.cell(memoryRole), r.size, hosts)
		r.memory = firstPositive(memory, got.memory, asked.memory)
		if r.memory == 0 && isCut(s.cell(memoryRole)) {
			r.lost |= cutMemory
		}
	}
}

func (s *sacctReader) readTimes(r *record) {
	r.submit = s.time(submitRole)
	r.eligible = s.time(eligibleRole)
	r.start = s.time(startRole)
	r.end = s.time(endRole)
	r.run = s.duration(runtimeRole, 1)
	r.limit = s.duration(limitRole, 60)
	r.wait = s.duration(waitRole, 1)
	r.state = stateOf(s.cell(stateRole))
	r.settle(s.places.has(startRole), s.places.has(endRole), s.cell(nodeListRole))
}

func (s *sacctReader) time(r role) float64 {
	text := s.cell(r)
	if isBlank(text) {
		return math.NaN()
	}
	at := func() source.Span { return s.span(s.cells[s.places[r]]) }
	seconds, isNumber := decimal(text)
	switch {
	case isNumber && isSpreadsheetDate(seconds):
		s.err = firstError(s.err, source.Errorf(at(), "%s seems to be a spreadsheet's count of days", text).Mendf(writeISO))
		return seconds
	case isNumber && seconds == 0 && s.cell(submitRole) != text: // unless the times count from the first job
		return math.NaN()
	case isNumber:
		return seconds
	}

	seconds, err := s.dates.read(text, at)
	s.err = firstError(s.err, err)
	return sinceEpoch(seconds)
}

func (s *sacctReader) span(c tabular.Cell) source.Span { return s.at(c.Start, c.End) }

// duration does without the seconds of one that the table has cut off, as in 365-00:00+.
func (s *sacctReader) duration(r role, unit float64) float64 {
	text := s.cell(r)
	if isCut(text) {
		if !strings.Contains(text, "-") || r == runtimeRole && s.places.has(startRole) && s.places.has(endRole) {
			return math.NaN()
		}
		text = strings.TrimRight(text, ":+")
	}
	seconds, ok := sacctDuration(text, unit)
	if !ok {
		return math.NaN()
	}
	return seconds
}
