package tabular

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// MaxTitle is how many lines may stand above a table's header.
const MaxTitle = 50

// A Table reads the wanted columns of a file of separated values, in whatever
// order and letter case they come. It splits rows itself because encoding/csv
// does not give a row's text, which messages show.
type Table struct {
	*Lines
	separator    byte
	width        int
	columns      []Column // one for each wanted name
	cells        []Cell
	decimalComma bool // some cell has had one
	// The names, while the header is a comment and no row has come: a true header may follow.
	doubted []string
}

// A Column is one that is wanted.
type Column struct {
	Name  string
	Index int
	Unit  string // from a heading such as "size (MB)"
}

// A Cell has its text without quotes and spaces, and its place in the row.
type Cell struct {
	Text       string
	Start, End int
}

// Separators are those that a table may have.
const Separators = ",;\t|"

// NewTable reads the rest of a file as rows of a width, for a caller that has found the columns itself.
func NewTable(file *Lines, separator byte, width int, columns []Column) *Table {
	return &Table{Lines: file, separator: separator, width: width, columns: columns}
}

// Split returns the cells of one row, or none if a quote is never closed.
func Split(row string, separator byte) []Cell {
	t := Table{Lines: &Lines{Text: row}, separator: separator}
	unclosed := t.split()
	if unclosed != nil {
		return nil
	}
	return t.cells
}

// SplitHeading returns the name, in lower case, and the unit of a heading such as "Size (MB)".
func SplitHeading(heading string) (name, unit string) {
	name = strings.TrimLeft(heading, "# ")
	open := strings.IndexAny(name, "([")
	if open >= 0 {
		name, unit = name[:open], strings.Trim(name[open:], "()[] ")
	}
	return strings.ToLower(strings.TrimSpace(name)), unit
}

// OpenTable finds the header that has some names, which are then the wanted columns, by their places.
func OpenTable(path string, seal *Seal, names ...string) (*Table, error) {
	file, err := OpenLines(path, seal)
	if err != nil {
		return nil, err
	}
	t := &Table{Lines: file}
	err = t.findHeader(names)
	if err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

// A headerSearch keeps the error to give if no line is the header.
type headerSearch struct {
	names         []string
	nearest       error
	fewestMissing int
}

func (t *Table) findHeader(names []string) error {
	search := &headerSearch{names: names, fewestMissing: len(names)}
	search.nearest = source.Errorf((&source.File{Path: t.Path}).At(0, 0), "there is no header row").Mendf("start the file with the line %s", strings.Join(names, ","))

	// A quote may open a heading of several lines, or be a stray one in a title, so each line is also tried alone.
	quoted := ""
	for range MaxTitle {
		err := t.Lines.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}

		candidates := []string{t.Text}
		if quoted != "" || hasOpenQuote(t.Text) {
			quoted += "\n" + t.Text
		}
		if quoted != "" && !hasOpenQuote(quoted) {
			candidates, quoted = []string{quoted[1:], t.Text}, ""
		}
		for _, t.Text = range candidates {
			t.extra = strings.Count(t.Text, "\n")
			found, err := t.tryHeader(search)
			if found && strings.HasPrefix(t.Text, "#") {
				t.doubted = names
			}
			if found {
				return err
			}
		}
	}
	return search.nearest
}

func hasOpenQuote(text string) bool { return strings.Count(text, `"`)%2 == 1 }

func (t *Table) tryHeader(search *headerSearch) (found bool, err error) {
	for _, t.separator = range []byte(Separators) {
		unclosed := t.split()
		if unclosed != nil {
			continue
		}
		missing, err := t.matchColumns(search.names)
		if len(missing) == 0 {
			return true, err
		}
		if len(missing) < search.fewestMissing {
			search.fewestMissing = len(missing)
			search.nearest = source.Errorf(t.At(0, len(t.Text)), "the header has no column called %s", source.List(missing, "or")).
				Mendf("it needs %s, in any order", strings.Join(search.names, ","))
		}
	}
	return false, nil
}

func (t *Table) matchColumns(names []string) (missing []string, repeated error) {
	t.width, t.columns = len(t.cells), make([]Column, len(names))
	for i, c := range t.cells {
		name, unit := SplitHeading(c.Text)
		wanted := slices.Index(names, name)
		if wanted >= 0 {
			if t.columns[wanted].Name != "" {
				repeated = source.Errorf(t.At(c.Start, c.End), "two columns are called %s", name).Mendf("rename one")
			}
			t.columns[wanted] = Column{name, i, unit}
		}
	}
	for i, name := range names {
		if t.columns[i].Name == "" {
			missing = append(missing, name)
		}
	}
	return missing, repeated
}

// Next moves to the following row that holds anything. At the end it returns io.EOF.
func (t *Table) Next() error {
	for {
		err := t.Lines.Next()
		if err != nil {
			return err
		}

		if t.isComment() || t.replacesHeader() {
			continue
		}

		err = t.splitRow()
		if err != nil {
			return err
		}

		filled := len(t.cells)
		for filled > 0 && t.cells[filled-1].Text == "" {
			filled--
		}
		if filled > t.width {
			return source.Errorf(t.At(t.cells[t.width].Start, len(t.Text)), "this row has %d cells, but the header has %d", filled, t.width).
				Mendf("look for a decimal or thousands comma, and put quotes around a cell that holds a %q", t.separator)
		}
		if filled > 0 {
			return nil
		}
	}
}

func (t *Table) replacesHeader() bool {
	if t.doubted == nil || strings.TrimSpace(t.Text) == "" {
		return false
	}
	other := Table{Lines: t.Lines}
	found, err := other.tryHeader(&headerSearch{names: t.doubted})
	t.doubted = nil
	if !found || err != nil {
		return false
	}
	*t = other
	return true
}

// isComment spares a whole row that starts with a spreadsheet's error, a mark such as #12 in a column of notes, or the name of a host.
func (t *Table) isComment() bool {
	text := strings.TrimLeft(t.Text, " ")
	if !strings.HasPrefix(text, "#") {
		return false
	}
	first, _, _ := strings.Cut(text, string(t.separator))
	wanted := slices.IndexFunc(t.columns, func(c Column) bool { return c.Index == 0 })
	switch {
	case strings.Count(text, string(t.separator)) < t.width-1 || strings.HasPrefix(text, "# "):
		return true
	case IsSpreadsheetError(first):
		return false
	case wanted >= 0:
		return t.columns[wanted].Name != "from" && t.columns[wanted].Name != "to"
	}
	return strings.Trim(first, "#0123456789") != ""
}

// IsSpreadsheetError is for cells such as #N/A, #DIV/0! and their translations, and the ##### of a column that is too narrow.
func IsSpreadsheetError(cell string) bool {
	isShouted := cell == strings.ToUpper(cell) && cell != strings.ToLower(cell) && !strings.Contains(cell, " ")
	return isShouted && strings.ContainsAny(cell, "/!?") || cell == "#NV" || len(cell) > 2 && strings.Trim(cell, "#") == ""
}

// splitRow splits the current line, taking in more lines while a quoted cell is open.
func (t *Table) splitRow() error {
	unclosed := t.split()
	for row := t.Text; unclosed != nil; {
		if len(row) > MaxLine {
			return unclosed
		}
		err := t.Lines.Next()
		if err != nil {
			return unclosed
		}
		row += "\n" + t.Text
		if hasOpenQuote(t.Text) {
			t.Text, t.extra = row, strings.Count(row, "\n")
			unclosed = t.split()
		}
	}
	return nil
}

func (t *Table) split() error {
	t.cells = t.cells[:0]
	for start := 0; start <= len(t.Text); {
		rest := t.Text[start:]
		quoted := 0
		opening := len(rest) - len(strings.TrimLeft(rest, " "))
		if strings.HasPrefix(rest[opening:], `"`) {
			for quoted = opening; strings.HasPrefix(rest[quoted:], `"`); {
				closing := strings.IndexByte(rest[quoted+1:], '"')
				if closing < 0 {
					return source.Errorf(t.At(start+opening, len(t.Text)), "this quote is never closed").Mendf(`add the missing "`)
				}
				quoted += closing + 2
			}
		}

		length := len(rest)
		i := strings.IndexByte(rest[quoted:], t.separator)
		if i >= 0 {
			length = quoted + i
		}

		text := strings.TrimSpace(rest[:length])
		if quoted > 0 && strings.HasSuffix(text, `"`) {
			text = strings.TrimSpace(strings.ReplaceAll(text[1:len(text)-1], `""`, `"`))
		}
		t.cells = append(t.cells, Cell{text, start, start + length})
		start += length + 1
	}
	return nil
}

// Name returns that of a wanted column.
func (t *Table) Name(wanted int) string { return t.columns[wanted].Name }

// Cell returns the current row's in a wanted column.
func (t *Table) Cell(wanted int) Cell {
	if i := t.columns[wanted].Index; i < len(t.cells) {
		return t.cells[i]
	}
	return Cell{"", len(t.Text), len(t.Text)}
}

// Span points at that cell.
func (t *Table) Span(wanted int) source.Span { return t.At(t.Cell(wanted).Start, t.Cell(wanted).End) }

// Quantity reads a cell as a number. A comma in it is a decimal one. Where the
// file's own habits would let a comma or a point separate thousands, it is refused.
func (t *Table) Quantity(wanted int, dim units.Dim) (float64, error) {
	text := t.Cell(wanted).Text
	i := strings.IndexAny(text, ",.")
	if i >= 0 && !strings.ContainsAny(text[i+1:], ",.") {
		whole, fraction, comma := text[:i], text[i+1:], text[i] == ','
		// Semicolons come with decimal commas, but a fraction of a byte is no more likely than a separator.
		doubtful := comma && t.separator != ';' || !comma && t.decimalComma || t.separator == ';' && dim.Data != 0
		if doubtful && GroupsThousands(whole, fraction) {
			return 0, source.Errorf(t.Span(wanted), "the %q in %s could mark decimals or thousands", text[i], text).
				Mendf("write it without a thousands separator, or with more or fewer than three decimals")
		}
		text, t.decimalComma = whole+"."+fraction, t.decimalComma || comma
	}

	x, problem := Quantity(text, dim, t.columns[wanted].Unit)
	if problem != nil {
		problem.Message = t.columns[wanted].Name + ": " + problem.Message
		return 0, source.Place(problem, t.Span(wanted))
	}
	return x, nil
}

// GroupsThousands reports whether the mark between two parts of a number could separate thousands.
func GroupsThousands(whole, fraction string) bool {
	return len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' && len(fraction)-len(strings.TrimLeft(fraction, "0123456789")) == 3
}
