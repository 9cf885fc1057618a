package trace

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// maxTitle is how many lines may stand above a table's header.
const maxTitle = 50

// A table reads the wanted columns of a file of separated values, in whatever
// order and letter case they come. It splits rows itself because encoding/csv
// does not give a row's text, which messages show.
type table struct {
	*lines
	separator    byte
	width        int
	columns      []column // one for each wanted name
	cells        []cell
	decimalComma bool // some cell has had one
	// The names, while the header is a comment and no row has come: a true header may follow.
	doubted []string
}

type column struct {
	name  string
	index int
	unit  string // from a heading such as "size (MB)"
}

type cell struct {
	text       string
	start, end int
}

func openTable(path string, seal *seal, names ...string) (*table, error) {
	file, err := openLines(path, seal)
	if err != nil {
		return nil, err
	}
	t := &table{lines: file}
	err = t.findHeader(names)
	if err != nil {
		t.close()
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

func (t *table) findHeader(names []string) error {
	search := &headerSearch{names: names, fewestMissing: len(names)}
	search.nearest = source.Errorf((&source.File{Path: t.path}).At(0, 0), "there is no header row").Mendf("start the file with the line %s", strings.Join(names, ","))

	// A quote may open a heading of several lines, or be a stray one in a title, so each line is also tried alone.
	quoted := ""
	for range maxTitle {
		err := t.lines.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}

		candidates := []string{t.text}
		if quoted != "" || hasOpenQuote(t.text) {
			quoted += "\n" + t.text
		}
		if quoted != "" && !hasOpenQuote(quoted) {
			candidates, quoted = []string{quoted[1:], t.text}, ""
		}
		for _, t.text = range candidates {
			t.extra = strings.Count(t.text, "\n")
			found, err := t.tryHeader(search)
			if found && strings.HasPrefix(t.text, "#") {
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

func (t *table) tryHeader(search *headerSearch) (found bool, err error) {
	for _, t.separator = range []byte(",;\t|") {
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
			search.nearest = source.Errorf(t.at(0, len(t.text)), "the header has no column called %s", source.List(missing, "or")).
				Mendf("it needs %s, in any order", strings.Join(search.names, ","))
		}
	}
	return false, nil
}

func (t *table) matchColumns(names []string) (missing []string, repeated error) {
	t.width, t.columns = len(t.cells), make([]column, len(names))
	for i, c := range t.cells {
		name, unit := strings.TrimLeft(c.text, "# "), ""
		open := strings.IndexAny(name, "([")
		if open >= 0 {
			name, unit = name[:open], strings.Trim(name[open:], "()[] ")
		}

		name = strings.ToLower(strings.TrimSpace(name))
		wanted := slices.Index(names, name)
		if wanted >= 0 {
			if t.columns[wanted].name != "" {
				repeated = source.Errorf(t.at(c.start, c.end), "two columns are called %s", name).Mendf("rename one")
			}
			t.columns[wanted] = column{name, i, unit}
		}
	}
	for i, name := range names {
		if t.columns[i].name == "" {
			missing = append(missing, name)
		}
	}
	return missing, repeated
}

// next moves to the following row that holds anything. At the end it returns io.EOF.
func (t *table) next() error {
	for {
		err := t.lines.next()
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
		for filled > 0 && t.cells[filled-1].text == "" {
			filled--
		}
		if filled > t.width {
			return source.Errorf(t.at(t.cells[t.width].start, len(t.text)), "this row has %d cells, but the header has %d", filled, t.width).
				Mendf("look for a decimal or thousands comma, and put quotes around a cell that holds a %q", t.separator)
		}
		if filled > 0 {
			return nil
		}
	}
}

func (t *table) replacesHeader() bool {
	if t.doubted == nil || strings.TrimSpace(t.text) == "" {
		return false
	}
	other := table{lines: t.lines}
	found, err := other.tryHeader(&headerSearch{names: t.doubted})
	t.doubted = nil
	if !found || err != nil {
		return false
	}
	*t = other
	return true
}

// isComment spares a whole row that starts with a spreadsheet's error, a mark such as #12 in a column of notes, or the name of a host.
func (t *table) isComment() bool {
	text := strings.TrimLeft(t.text, " ")
	if !strings.HasPrefix(text, "#") {
		return false
	}
	first, _, _ := strings.Cut(text, string(t.separator))
	wanted := slices.IndexFunc(t.columns, func(c column) bool { return c.index == 0 })
	switch {
	case strings.Count(text, string(t.separator)) < t.width-1 || strings.HasPrefix(text, "# "):
		return true
	case isSpreadsheetError(first):
		return false
	case wanted >= 0:
		return t.columns[wanted].name != "from" && t.columns[wanted].name != "to"
	}
	return strings.Trim(first, "#0123456789") != ""
}

// isSpreadsheetError is for cells such as #N/A, #DIV/0! and their translations, and the ##### of a column that is too narrow.
func isSpreadsheetError(cell string) bool {
	isShouted := cell == strings.ToUpper(cell) && cell != strings.ToLower(cell) && !strings.Contains(cell, " ")
	return isShouted && strings.ContainsAny(cell, "/!?") || cell == "#NV" || len(cell) > 2 && strings.Trim(cell, "#") == ""
}

// splitRow splits the current line, taking in more lines while a quoted cell is open.
func (t *table) splitRow() error {
	unclosed := t.split()
	for row := t.text; unclosed != nil; {
		if len(row) > maxLine {
			return unclosed
		}
		err := t.lines.next()
		if err != nil {
			return unclosed
		}
		row += "\n" + t.text
		if hasOpenQuote(t.text) {
			t.text, t.extra = row, strings.Count(row, "\n")
			unclosed = t.split()
		}
	}
	return nil
}

func (t *table) split() error {
	t.cells = t.cells[:0]
	for start := 0; start <= len(t.text); {
		rest := t.text[start:]
		quoted := 0
		opening := len(rest) - len(strings.TrimLeft(rest, " "))
		if strings.HasPrefix(rest[opening:], `"`) {
			for quoted = opening; strings.HasPrefix(rest[quoted:], `"`); {
				closing := strings.IndexByte(rest[quoted+1:], '"')
				if closing < 0 {
					return source.Errorf(t.at(start+opening, len(t.text)), "this quote is never closed").Mendf(`add the missing "`)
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
		t.cells = append(t.cells, cell{text, start, start + length})
		start += length + 1
	}
	return nil
}

func (t *table) cell(wanted int) cell {
	if i := t.columns[wanted].index; i < len(t.cells) {
		return t.cells[i]
	}
	return cell{"", len(t.text), len(t.text)}
}

func (t *table) span(wanted int) source.Span { return t.at(t.cell(wanted).start, t.cell(wanted).end) }

// quantity reads a cell as a number. A comma in it is a decimal one. Where the
// file's own habits would let a comma or a point separate thousands, it is refused.
func (t *table) quantity(wanted int, dim units.Dim) (float64, error) {
	text := t.cell(wanted).text
	i := strings.IndexAny(text, ",.")
	if i >= 0 && !strings.ContainsAny(text[i+1:], ",.") {
		whole, fraction, comma := text[:i], text[i+1:], text[i] == ','
		// Semicolons come with decimal commas, but a fraction of a byte is no more likely than a separator.
		doubtful := comma && t.separator != ';' || !comma && t.decimalComma || t.separator == ';' && dim.Data != 0
		if doubtful && groupsThousands(whole, fraction) {
			return 0, source.Errorf(t.span(wanted), "the %q in %s could mark decimals or thousands", text[i], text).
				Mendf("write it without a thousands separator, or with more or fewer than three decimals")
		}
		text, t.decimalComma = whole+"."+fraction, t.decimalComma || comma
	}

	x, problem := quantity(text, dim, t.columns[wanted].unit)
	if problem != nil {
		problem.Message = t.columns[wanted].name + ": " + problem.Message
		return 0, source.Place(problem, t.span(wanted))
	}
	return x, nil
}

func groupsThousands(whole, fraction string) bool {
	return len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' && len(fraction)-len(strings.TrimLeft(fraction, "0123456789")) == 3
}
