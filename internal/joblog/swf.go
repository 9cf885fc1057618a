package joblog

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
	"github.com/gsl-sim/gsl/internal/tabular"
	"github.com/gsl-sim/gsl/lang/source"
)

// The fields of a record, from 0. The Grid Workloads Format has the same up to the queue.
const (
	numberField    = 0
	submitField    = 1
	waitField      = 2
	runField       = 3
	allocatedField = 4
	requestedField = 7
	estimateField  = 8
	statusField    = 10
	userField      = 11
	groupField     = 12
	queueField     = 14
	precedingField = 16
	thinkField     = 17

	neededFields = 9
	swfFields    = 18
	gwfFields    = 29
)

const unknown = -1

type swfRecord [swfFields]float64

// A swfReader reads a log in the Standard Workload Format, or a spreadsheet's copy of one.
type swfReader struct {
	*tabular.Lines
	withPreceding bool

	separator byte // of the current line; 0 for spaces
	cells     []tabular.Cell
	begun     bool
	title     *title // the last line above the records, if it is no comment
}

type title struct {
	cells     []tabular.Cell
	separator byte
	span      source.Span
}

// readFields returns the next record, or io.EOF.
func (r *swfReader) readFields() (swfRecord, error) {
	for {
		err := r.Next()
		if errors.Is(err, io.EOF) && !r.begun && r.title != nil && len(r.title.cells) < neededFields {
			return swfRecord{}, notANumber(r.title.span, numberField)
		}
		if err != nil {
			return swfRecord{}, err
		}

		r.split()
		switch {
		case !r.begun && (strings.Contains(r.Text, "OWF Format") || strings.HasSuffix(r.Path, ".owf")): // its records would pass for SWF's
			return swfRecord{}, filekind.OARLog.Refuse(r.Path)
		case len(r.cells) == 0, !r.begun && r.numbersColumns():
			continue
		case !r.begun && r.isTitle():
			r.title = &title{append([]tabular.Cell(nil), r.cells...), r.separator, r.At(0, len(r.Text))}
			continue
		case !r.begun:
			r.begun = true
			err = r.checkHeading()
		}
		if err != nil {
			return swfRecord{}, err
		}
		return r.parse()
	}
}

// split leaves no cells for a comment or an empty row.
func (r *swfReader) split() {
	r.cells = r.cells[:0]
	text := strings.TrimLeftFunc(r.Text, unicode.IsSpace)
	if text == "" || text[0] == ';' || isHashComment(text) || strings.HasPrefix(text, `";`) || strings.Trim(text, `,|" `) == "" {
		return
	}

	r.separator = r.findSeparator(text)
	if r.separator == 0 {
		r.splitAtSpaces()
		return
	}
	for start := len(r.Text) - len(text); start <= len(r.Text); {
		piece, _, _ := strings.Cut(r.Text[start:], string(r.separator))
		r.cells = append(r.cells, tabular.Cell{Text: strings.Trim(strings.TrimSpace(piece), `"`), Start: start, End: start + len(piece)})
		start += len(piece) + 1
	}
}

func isHashComment(text string) bool {
	if text[0] != '#' {
		return false
	}
	end := strings.IndexAny(text, ",;|\t")
	return end < 0 || !tabular.IsSpreadsheetError(text[:end])
}

// findSeparator goes by what ends the first field.
func (r *swfReader) findSeparator(text string) byte {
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
func (r *swfReader) splitAtSpaces() {
	most := queueField + 1
	if r.withPreceding || !r.begun {
		most = gwfFields + 1
	}

	start := -1
	for i, c := range r.Text {
		inField := c > ' ' && c < utf8.RuneSelf || !unicode.IsSpace(c)
		switch {
		case inField && start < 0 && (c == ';' || len(r.cells) == most):
			return
		case inField && start < 0:
			start = i
		case !inField && start >= 0:
			r.cells = append(r.cells, tabular.Cell{Text: r.Text[start:i], Start: start, End: i})
			start = -1
		}
	}
	if start >= 0 {
		r.cells = append(r.cells, tabular.Cell{Text: r.Text[start:], Start: start, End: len(r.Text)})
	}
}

// isTitle takes care that a record with one bad field is not passed over as one.
func (r *swfReader) isTitle() bool {
	const mostNumbers = 3
	numbers := 0
	for i, c := range r.cells {
		_, err := strconv.ParseFloat(c.Text, 64)
		if err == nil && i == numberField {
			return false
		}
		if err == nil {
			numbers++
		}
	}
	return numbers <= mostNumbers && r.Number <= tabular.MaxTitle
}

// numbersColumns reports whether a line is a heading such as 0,1,2..., which pandas writes for columns with no names.
func (r *swfReader) numbersColumns() bool {
	first, _ := strconv.Atoi(r.cells[0].Text)
	for i, c := range r.cells {
		if c.Text != strconv.Itoa(first+i) {
			return false
		}
	}
	return first <= 1 && len(r.cells) >= swfFields
}

// checkHeading refuses a table whose columns are not those of the format, since fields go by their places.
func (r *swfReader) checkHeading() error {
	t := r.title
	if t == nil || len(t.cells) <= runField {
		return nil
	}
	isHeading := len(t.cells) == len(r.cells) || t.separator != 0 && (t.separator == r.separator || len(t.cells) >= neededFields)
	if !isHeading {
		return nil
	}
	names := func(field int, pattern string) bool {
		return regexp.MustCompile("(?i)" + pattern).MatchString(t.cells[field].Text)
	}
	if names(submitField, "sub|arriv") && names(runField, "run|exec|dur|elapsed") {
		return nil
	}
	return source.Errorf(t.span, "this heading does not have the columns of the Standard Workload Format, where the second is the submit time and the fourth the run time").
		Mendf("say which heading holds what with columns = {...} or, if they are in that order, start this line with ;")
}

func (r *swfReader) parse() (fields swfRecord, err error) {
	for i := range min(len(r.cells), neededFields) {
		fields[i], err = r.field(i)
		if err != nil {
			return fields, err
		}
	}
	if len(r.cells) < neededFields {
		return fields, source.Errorf(r.At(0, len(r.Text)), "this record has %d fields, but a job has %d, of which gsl needs %d", len(r.cells), swfFields, neededFields).
			Mendf("complete the line, or start it with ; to make it a comment")
	}
	last := r.cells[estimateField]
	if last.End == len(r.Text) && r.Unfinished && r.Number > 1 {
		return fields, source.Errorf(r.At(last.Start, last.End), "the log seems to be cut short in this number").Mendf("complete the line, or end it with a line break")
	}

	fields[statusField], fields[precedingField], fields[thinkField] = unknown, unknown, unknown
	if len(r.cells) > statusField && len(r.cells[statusField].Text) == 1 { // some logs have words there
		fields[statusField] = float64(r.cells[statusField].Text[0] - '0')
	}
	if r.withPreceding {
		err = r.parsePreceding(&fields)
	}
	return fields, err
}

func (r *swfReader) parsePreceding(fields *swfRecord) (err error) {
	if len(r.cells) < swfFields || len(r.cells) >= gwfFields {
		return source.Errorf(r.At(0, len(r.Text)), "this record has %d fields, so it is none of SWF's, whose last two are the preceding job and the think time", len(r.cells)).
			Mendf("replay this log without dependencies")
	}
	fields[precedingField], err = r.field(precedingField)
	if err != nil {
		return err
	}
	fields[thinkField], err = r.field(thinkField)
	return err
}

func (r *swfReader) field(field int) (float64, error) {
	c := r.cells[field]
	n, err := strconv.Atoi(c.Text)
	if err == nil && len(c.Text) < 15 { // several times as quick
		return float64(n), nil
	}
	if c.Text == "" && field != numberField {
		return unknown, nil
	}

	text := c.Text
	whole, fraction, hasComma := strings.Cut(text, ",")
	if hasComma && !tabular.GroupsThousands(whole, fraction) {
		text = whole + "." + fraction
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(x) < 1<<53) {
		return 0, notANumber(r.At(c.Start, c.End), field)
	}
	if x != math.Trunc(x) && (field == numberField || field == allocatedField || field == requestedField) {
		return 0, source.Errorf(r.At(c.Start, c.End), "field %d of this record must be a whole number", field+1).Mendf("it is a job's number or its processors")
	}
	return x, nil
}

func notANumber(at source.Span, field int) error {
	fault := source.Errorf(at, "field %d of this record is not a number", field+1).
		Mendf("a job log has plain numbers, with no thousands separators, -1 for unknown and ; before comments")
	return lookalike.Name(fault, at.Text())
}
