package trace

import (
	"errors"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gsl-sim/gsl/internal/filekind"
	"github.com/gsl-sim/gsl/internal/lookalike"
	"github.com/gsl-sim/gsl/lang/source"
)

// The fields of a record, from 0. The Grid Workloads Format has the same up to the status.
const (
	numberField    = 0
	submitField    = 1
	runField       = 3
	allocatedField = 4
	requestedField = 7
	estimateField  = 8
	statusField    = 10
	precedingField = 16
	thinkField     = 17

	neededFields = 9
	swfFields    = 18
	gwfFields    = 29
)

const unknown = -1

type record [swfFields]float64

// A recordReader reads a log in the Standard Workload Format, or a spreadsheet's copy of one.
type recordReader struct {
	*lines
	withPreceding bool

	separator byte // of the current line; 0 for spaces
	cells     []cell
	begun     bool
	title     *title // the last line above the records, if it is no comment
}

type title struct {
	cells     []cell
	separator byte
	span      source.Span
}

// read returns the next record, or io.EOF.
func (r *recordReader) read() (record, error) {
	for {
		err := r.next()
		if errors.Is(err, io.EOF) && !r.begun && r.title != nil && len(r.title.cells) < neededFields {
			return record{}, notANumber(r.title.span, numberField)
		}
		if err != nil {
			return record{}, err
		}

		r.split()
		switch {
		case !r.begun && (strings.Contains(r.text, "OWF Format") || strings.HasSuffix(r.path, ".owf")): // its records would pass for SWF's
			return record{}, filekind.OARLog.Refuse(r.path)
		case len(r.cells) == 0, !r.begun && r.numbersColumns():
			continue
		case !r.begun && r.isTitle():
			r.title = &title{append([]cell(nil), r.cells...), r.separator, r.at(0, len(r.text))}
			continue
		case !r.begun:
			r.begun = true
			err = r.checkHeading()
		}
		if err != nil {
			return record{}, err
		}
		return r.parse()
	}
}

// split leaves no cells for a comment or an empty row.
func (r *recordReader) split() {
	r.cells = r.cells[:0]
	text := strings.TrimLeftFunc(r.text, unicode.IsSpace)
	if text == "" || text[0] == ';' || isHashComment(text) || strings.HasPrefix(text, `";`) || strings.Trim(text, `,|" `) == "" {
		return
	}

	r.separator = r.findSeparator(text)
	if r.separator == 0 {
		r.splitAtSpaces()
		return
	}
	for start := len(r.text) - len(text); start <= len(r.text); {
		piece, _, _ := strings.Cut(r.text[start:], string(r.separator))
		r.cells = append(r.cells, cell{strings.Trim(strings.TrimSpace(piece), `"`), start, start + len(piece)})
		start += len(piece) + 1
	}
}

func isHashComment(text string) bool {
	if text[0] != '#' {
		return false
	}
	end := strings.IndexAny(text, ",;|\t")
	return end < 0 || !isSpreadsheetError(text[:end])
}

// findSeparator goes by what ends the first field.
func (r *recordReader) findSeparator(text string) byte {
	end := strings.IndexAny(text, ",;|\t")
	if end < 0 {
		return 0
	}
	first := strings.Trim(text[:end], `" `)
	isName := first != "" && unicode.IsLetter(rune(first[0]))
	switch {
	case strings.Contains(first, " ") && !isName:
		return 0
	case text[end] != '\t':
		return text[end]
	}

	// Tabs may only align the fields, unless there is one between each two of a whole record, some of which may be empty.
	fields := strings.Count(text, "\t") + 1
	if isName || (fields == swfFields || fields == gwfFields) && !strings.ContainsAny(text, "; ") {
		return '\t'
	}
	return 0
}

// splitAtSpaces stops at a comment, and once it has all that will be read.
func (r *recordReader) splitAtSpaces() {
	most := statusField + 1
	if r.withPreceding || !r.begun {
		most = gwfFields + 1
	}

	start := -1
	for i, c := range r.text {
		inField := c > ' ' && c < utf8.RuneSelf || !unicode.IsSpace(c)
		switch {
		case inField && start < 0 && (c == ';' || len(r.cells) == most):
			return
		case inField && start < 0:
			start = i
		case !inField && start >= 0:
			r.cells = append(r.cells, cell{r.text[start:i], start, i})
			start = -1
		}
	}
	if start >= 0 {
		r.cells = append(r.cells, cell{r.text[start:], start, len(r.text)})
	}
}

// isTitle takes care that a record with one bad field is not passed over as one.
func (r *recordReader) isTitle() bool {
	const mostNumbers = 3
	numbers := 0
	for i, c := range r.cells {
		_, err := strconv.ParseFloat(c.text, 64)
		if err == nil && i == numberField {
			return false
		}
		if err == nil {
			numbers++
		}
	}
	return numbers <= mostNumbers && r.number <= maxTitle
}

// numbersColumns reports whether a line is a heading such as 0,1,2..., which pandas writes for columns with no names.
func (r *recordReader) numbersColumns() bool {
	first, _ := strconv.Atoi(r.cells[0].text)
	for i, c := range r.cells {
		if c.text != strconv.Itoa(first+i) {
			return false
		}
	}
	return first <= 1 && len(r.cells) >= swfFields
}

// checkHeading refuses a table whose columns are not those of the format, since fields go by their places.
func (r *recordReader) checkHeading() error {
	t := r.title
	if t == nil || len(t.cells) <= runField {
		return nil
	}
	isHeading := len(t.cells) == len(r.cells) || t.separator != 0 && (t.separator == r.separator || len(t.cells) >= neededFields)
	if !isHeading {
		return nil
	}
	names := func(field int, pattern string) bool {
		return regexp.MustCompile("(?i)" + pattern).MatchString(t.cells[field].text)
	}
	if names(submitField, "sub|arriv") && names(runField, "run|exec|dur|elapsed") {
		return nil
	}
	return source.Errorf(t.span, "this heading does not have the columns of the Standard Workload Format, where the second is the submit time and the fourth the run time").
		Mendf("put the columns in that order or, if they are, start this line with ;")
}

func (r *recordReader) parse() (fields record, err error) {
	for i := range min(len(r.cells), neededFields) {
		fields[i], err = r.field(i)
		if err != nil {
			return fields, err
		}
	}
	if len(r.cells) < neededFields {
		return fields, source.Errorf(r.at(0, len(r.text)), "this record has %d fields, but a job has %d, of which gsl needs %d", len(r.cells), swfFields, neededFields).
			Mendf("complete the line, or start it with ; to make it a comment")
	}
	last := r.cells[estimateField]
	if last.end == len(r.text) && r.unfinished && r.number > 1 {
		return fields, source.Errorf(r.at(last.start, last.end), "the log seems to be cut short in this number").Mendf("complete the line, or end it with a line break")
	}

	fields[statusField], fields[precedingField], fields[thinkField] = unknown, unknown, unknown
	if len(r.cells) > statusField && len(r.cells[statusField].text) == 1 { // some logs have words there
		fields[statusField] = float64(r.cells[statusField].text[0] - '0')
	}
	if r.withPreceding {
		err = r.parsePreceding(&fields)
	}
	return fields, err
}

func (r *recordReader) parsePreceding(fields *record) (err error) {
	if len(r.cells) < swfFields || len(r.cells) >= gwfFields {
		return source.Errorf(r.at(0, len(r.text)), "this record has %d fields, so it is none of SWF's, whose last two are the preceding job and the think time", len(r.cells)).
			Mendf("replay this log without dependencies")
	}
	fields[precedingField], err = r.field(precedingField)
	if err != nil {
		return err
	}
	fields[thinkField], err = r.field(thinkField)
	return err
}

func (r *recordReader) field(field int) (float64, error) {
	c := r.cells[field]
	n, err := strconv.Atoi(c.text)
	if err == nil && len(c.text) < 15 { // several times as quick
		return float64(n), nil
	}
	if c.text == "" && field != numberField {
		return unknown, nil
	}

	text := c.text
	whole, fraction, hasComma := strings.Cut(text, ",")
	if hasComma && !groupsThousands(whole, fraction) {
		text = whole + "." + fraction
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(x) < 1<<53) {
		return 0, notANumber(r.at(c.start, c.end), field)
	}
	if x != math.Trunc(x) && (field == numberField || field == allocatedField || field == requestedField) {
		return 0, source.Errorf(r.at(c.start, c.end), "field %d of this record must be a whole number", field+1).Mendf("it is a job's number or its processors")
	}
	return x, nil
}

func notANumber(at source.Span, field int) error {
	fault := source.Errorf(at, "field %d of this record is not a number", field+1).
		Mendf("a job log has plain numbers, with no thousands separators, -1 for unknown and ; before comments")
	return lookalike.Name(fault, at.Text())
}
