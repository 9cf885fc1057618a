package joblog

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/filekind"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/tabular"
	"github.com/gsl-sim/gsl/lang/source"
)

// An opener is a log of a kind other than SWF, whose head has been understood.
type opener func(*head, Rules) (*Log, error)

// Recognises reports whether a file's content shows it to be a log of jobs, and not a list of transfers.
func Recognises(path string) bool {
	file, err := readHead(path)
	if err != nil {
		return false
	}
	transfers, _ := tabular.OpenTable(path, file.seal, "start", "from", "to", "size")
	if transfers != nil {
		transfers.Close()
		return false
	}
	kind := filekind.Of(path)
	return file.recognise(Columns{}) != nil || kind == filekind.JobLog || kind == filekind.SlurmAccounting || slices.ContainsFunc(file.headings(), heading.isSWF)
}

func openByContent(path string, rules Rules) (*Log, error) {
	file, err := readHead(path)
	if err != nil {
		return nil, err
	}
	open := file.recognise(rules.Columns)
	if open == nil {
		log, err := openSWF(path, file.seal, rules)
		if err == nil && (log.Count > 0 || len(log.Skipped) > 0) {
			return log, nil
		}
		// A short table may have passed for titles.
		cause := file.explainUnrecognised(err)
		if cause != nil && err == nil {
			log.Close()
		}
		return log, cause
	}
	if rules.Dependencies {
		return nil, say.Errorf("dependencies is for a log in the Standard Workload Format, and %s is none", path).Mendf("remove it")
	}
	return open(file, rules)
}

func refuse(err error) opener {
	return func(*head, Rules) (*Log, error) { return nil, err }
}

// recognise returns nil for SWF, and for what is no log.
func (h *head) recognise(columns Columns) opener {
	json := h.recogniseJSON()
	switch {
	case json != nil && h.json == 0 && columns.Given():
		return refuse(say.Errorf("columns is for a table, and %s is JSON", h.path).Mendf("remove it"))
	case json != nil && h.json == 0:
		return json
	case columns.Headings != nil:
		return h.withHeadings(columns.Headings)
	}

	table := h.byHeader(columns.ByRole)
	if table == nil {
		return json
	}
	return table
}

// recogniseJSON lets lines stand above it, such as sacct's warnings.
func (h *head) recogniseJSON() opener {
	start := regexp.MustCompile(`\A\s*\{\s*"|(?m:^)\{\s*"`).FindStringIndex(strings.Join(h.lines, "\n"))
	if start == nil {
		return nil
	}
	h.json = start[0]

	has := func(keys string) bool { return regexp.MustCompile(`"(` + keys + `)"\s*:`).MatchString(h.text[h.json:]) }
	switch {
	case has("subtime|nb_res|profiles"):
		return openBatsim
	case has("jobs") && has("job_id|[Ss]lurm|allocation_nodes"):
		return openSacctJSON
	}
	return nil
}

func (h *head) byHeader(byRole map[string]string) opener {
	fields := sacctFields()
	hasSWFRecord := regexp.MustCompile(`(?m)^[ \t]*(-?[\d.]+[ \t]+){8}-?\d`).MatchString(h.text)
	var partial *sacctDump
	var nearest *jobTable
	for _, header := range h.headings() {
		isComment := h.isComment(header) && (hasSWFRecord || strings.HasPrefix(h.lines[header.line], "; "))
		if byRole == nil && (header.isSWF() || isComment) {
			continue
		}

		dump := h.sacctUnder(header, fields)
		if dump.isLikely() && dump.override(byRole, fields) && dump.suits(byRole) {
			if len(dump.lacks()) == 0 {
				return dump.open
			}
			partial = dump
		}
		if !header.isTabular() {
			continue
		}

		table := &jobTable{above: header.line + 1, separator: header.separator[0], headings: header.names, header: h.at(header.line)}
		table.match(byRole)
		if table.isComplete() {
			return table.open
		}
		if header.isAllWords() && table.isNearerThan(nearest) {
			nearest = table
		}
	}

	switch {
	case partial != nil:
		return partial.open
	case byRole == nil:
		return nil
	case nearest != nil:
		return nearest.open
	}
	return refuse(say.Errorf("%s has no row of headings, with commas, semicolons, tabs or | between them", h.path).
		Mendf(`list them in their order, as in columns = ["id", "submit", "runtime", "cores"]`))
}

func (t *jobTable) isNearerThan(other *jobTable) bool {
	return other == nil || len(t.wanted) > len(other.wanted) || len(t.wanted) == len(other.wanted) && len(t.headings) > len(other.headings)
}

// suits leaves to a script's map a table that merely has headings such as start and end.
func (d *sacctDump) suits(byRole map[string]string) bool {
	return byRole == nil || d.places.has(rawIDRole, stateRole) || slices.Contains(d.headings, "JobID")
}

func (h *head) sacctUnder(header heading, fields map[string]shape) *sacctDump {
	return &sacctDump{
		sacctLayout: newSacctLayout(header.names, fields),
		above:       header.line + 1, separator: header.separator, spans: header.spans, header: h.at(header.line),
	}
}

// withHeadings finds the separator and the first row of a file whose headings the script lists.
func (h *head) withHeadings(headings []string) opener {
	layout := newSacctLayout(headings, sacctFields())
	table := &jobTable{headings: headings}
	table.match(nil)
	if layout.isLikely() && (len(layout.lacks()) == 0 || !table.isComplete()) {
		return h.sacctWith(layout)
	}
	if !table.isComplete() {
		return table.open
	}

	for _, row := range h.headings() {
		if row.isTabular() && !row.isAllWords() && fillsExactly(row.names, len(headings)) {
			table.above, table.separator = row.line, row.separator[0]
			return table.open
		}
	}
	return h.refuseHeadings(len(headings))
}

func fillsExactly(cells []string, width int) bool {
	return len(cells) >= width && strings.Join(cells[width:], "") == ""
}

func (h *head) sacctWith(layout *sacctLayout) opener {
	dump := &sacctDump{sacctLayout: layout}
	if len(layout.lacks()) > 0 {
		return dump.open
	}
	rows := h.headings()
	best := slices.IndexFunc(rows, func(row heading) bool {
		if row.separator == "" {
			return len(row.spans) == len(layout.shapes)
		}
		return newSeparatedRow(layout, row.separator).split(h.lines[row.line]) != nil
	})
	if best < 0 { // the reading will say what is wrong with it
		best = slices.IndexFunc(rows, func(row heading) bool {
			return row.isTabular() && !row.isAllWords() && len(row.names) >= len(layout.shapes)
		})
	}
	if best < 0 {
		return h.refuseHeadings(len(layout.shapes))
	}

	dump.separator, dump.spans = rows[best].separator, rows[best].spans
	if dump.separator == "" {
		dump.above = rows[best].line + 1
		return dump.open
	}
	// An earlier row may have a fault or a line break, so only lines of words are titles.
	first := slices.IndexFunc(rows, func(row heading) bool { return row.separator == dump.separator && !row.isAllWords() })
	dump.above = rows[best].line
	if first >= 0 {
		dump.above = min(dump.above, rows[first].line)
	}
	return dump.open
}

func (h *head) refuseHeadings(count int) opener {
	if strings.TrimSpace(h.text) == "" {
		return func(file *head, rules Rules) (*Log, error) { return openSWF(file.path, file.seal, rules) } // it has no jobs
	}
	var widest *heading
	for _, row := range h.headings() {
		if widest == nil || len(row.names) > len(widest.names) {
			widest = &row
		}
	}
	if widest == nil {
		return refuse(say.Errorf("no commas, semicolons, tabs or | separate the fields of %s", h.path).Mendf("if it is from sacct, dump the jobs again with -P"))
	}
	return refuse(source.Errorf(h.at(widest.line), "this row has %d fields, but columns lists %d", len(widest.names), count).
		Mendf(`list a heading for each, in their order, with "" for one that does not matter`))
}

// explainUnrecognised finds a better cause, for a file that gave no record of SWF and is plainly something else.
func (h *head) explainUnrecognised(err error) error {
	line := slices.IndexFunc(h.lines, regexp.MustCompile(`\A\s*\d[\w.+]*[|,;\t ].*\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d|\A\d[\w.+]*\|.*\|\d\d:\d\d:\d\d`).MatchString)
	var header *heading
	for _, row := range h.headings() {
		isRow := !row.isAllWords() && len(row.names) > 2
		if row.isSWF() || isRow && header == nil && line < 0 {
			return err
		}
		if isRow {
			break
		}
		if row.isTabular() && row.isAllWords() && !h.isComment(row) && (header == nil || len(row.names) > len(header.names)) {
			header = &row
		}
	}

	switch {
	case header != nil && len(header.names) > 2 && h.hasRowUnder(header):
		table := &jobTable{headings: header.names, header: h.at(header.line)}
		table.match(nil)
		return firstError(table.refusal(), err)
	case line >= 0:
		return source.Errorf(h.at(line), "this looks like the output of sacct, but there is no header to say what its fields are").
			Mendf(`dump the jobs with -P and without -n, or list the fields in replay, as in columns = ["JobID", "User", "Submit", "Elapsed", "NCPUS"]`)
	}
	return err
}

func (h *head) isComment(row heading) bool {
	return strings.IndexAny(strings.TrimSpace(h.lines[row.line]), ";#") == 0
}

func (h *head) hasRowUnder(header *heading) bool {
	return slices.ContainsFunc(h.headings(), func(row heading) bool {
		return row.line > header.line && row.separator == header.separator && len(row.names) == len(header.names)
	})
}
