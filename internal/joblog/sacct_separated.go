package joblog

import (
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/tabular"
)

// mostItems is the longest list of TRES that is taken for one.
const mostItems = 100

// A separatedRow finds the cells of sacct -P or -p. A separator within a value makes more pieces than there are columns,
// so it searches for a way to deal them out in which each column gets a value of its shape.
type separatedRow struct {
	*sacctLayout
	separator string
	users     map[string]bool // of the rows so far

	text   string // empty if the pieces have lost their quotes
	pieces []tabular.Cell
	cells  []tabular.Cell
	search search
	failed map[[2]int]bool // the columns and pieces from which no way goes on
	steps  int

	furthest []tabular.Cell // the cells of the longest way so far, if the search is traced
}

// A search says how much is asked of a way.
type search struct {
	knownUser bool // its user has been seen, which settles most doubts
	lax       bool // a column that is not read may hold anything, and Partition a list
	partial   bool // the text may end in a column of free text
	traced    bool
}

func newSeparatedRow(layout *sacctLayout, separator string) *separatedRow {
	return &separatedRow{
		sacctLayout: layout, separator: separator, users: map[string]bool{},
		cells: make([]tabular.Cell, len(layout.shapes)), failed: map[[2]int]bool{},
	}
}

func (s *separatedRow) split(text string) []tabular.Cell {
	if !s.splitQuoted(text) && !s.splitPlain(text) {
		return nil
	}
	if s.places.has(userRole) && !s.users[s.cells[s.places[userRole]].Text] {
		s.users[strings.Clone(s.cells[s.places[userRole]].Text)] = true
	}
	return s.cells
}

// splitQuoted is for a dump that a spreadsheet or a script has saved again.
func (s *separatedRow) splitQuoted(text string) bool {
	quote := strings.IndexByte(text, '"')
	if len(s.separator) > 1 || quote < 0 || quote > 0 && !strings.Contains(text, s.separator+`"`) {
		return false
	}
	s.text = ""
	s.pieces = tabular.Split(text, s.separator[0])
	return s.fits()
}

func (s *separatedRow) splitPlain(text string) bool {
	s.cut(text)
	return s.fits()
}

func (s *separatedRow) fits() bool {
	if s.fitsAsItIs() {
		return true
	}
	return len(s.pieces) > len(s.shapes) && (s.find(search{knownUser: true}) || s.find(search{}) || s.find(search{lax: true}))
}

func (s *separatedRow) cut(text string) {
	s.text = text
	s.pieces = s.pieces[:0]
	for start := 0; start <= len(text); {
		piece, _, _ := strings.Cut(text[start:], s.separator)
		s.pieces = append(s.pieces, tabular.Cell{Text: strings.TrimSpace(piece), Start: start, End: start + len(piece)})
		start += len(piece) + len(s.separator)
	}
}

func (s *separatedRow) fitsAsItIs() bool {
	if len(s.pieces) < len(s.shapes) || !s.isEmptyFrom(len(s.shapes)) {
		return false
	}

	// Empty pieces at the end may be those of -p, or may be empty columns after a separator within a value.
	isSure := len(s.pieces) == len(s.shapes)
	for i, shape := range s.shapes {
		if (s.used[i] || !isSure) && !shape.holds(s.pieces[i].Text) {
			return false
		}
	}
	copy(s.cells, s.pieces)
	return true
}

func (s *separatedRow) isEmptyFrom(piece int) bool {
	for _, c := range s.pieces[piece:] {
		if c.Text != "" {
			return false
		}
	}
	return true
}

func (s *separatedRow) find(how search) bool {
	s.search = how
	s.steps = 0
	clear(s.failed)
	return s.deal(0, 0)
}

// deal gives the pieces from one on to the columns from one on.
func (s *separatedRow) deal(column, piece int) bool {
	const mostSteps = 1 << 20 // a row that is built to have no way must not take minutes
	switch {
	case column == len(s.shapes):
		return s.isEmptyFrom(piece)
	case piece == len(s.pieces), s.steps > mostSteps, len(s.failed) > 0 && s.failed[[2]int{column, piece}]:
		return false
	case s.search.partial && s.shapes[column].isOpen():
		return true
	}

	most := s.mostPieces(column, piece)
	for i := 0; i < most && s.steps <= mostSteps; i++ {
		// Text takes as few pieces as will do, and a list as many as it can.
		count := i + 1
		if !s.shapes[column].isOpen() {
			count = most - i
		}
		s.steps++
		if s.take(column, piece, count) && s.deal(column+1, piece+count) {
			return true
		}
	}
	if s.steps > 4*len(s.shapes) { // short searches are quicker with no notes
		s.failed[[2]int{column, piece}] = true
	}
	return false
}

func (s *separatedRow) mostPieces(column, piece int) int {
	most := len(s.pieces) - piece
	if !s.search.partial {
		most -= len(s.shapes) - column - 1
	}

	shape := s.shapes[column]
	isRange := shape == idShape && strings.Contains(s.pieces[piece].Text, "[")
	switch {
	case shape.isOpen():
		return most
	case s.separator == "|": // a spreadsheet may have split lists at their commas, and saved them with another separator
		return 1
	case shape == nodeList, shape == wordList, isRange, shape == partitionList && s.search.lax:
		return most
	case shape == tresList:
		count := 1
		for count < min(most, mostItems) && strings.Contains(s.pieces[piece+count].Text, "=") {
			count++
		}
		return count
	}
	return 1
}

func (s *separatedRow) take(column, piece, count int) bool {
	c := s.pieces[piece]
	if count > 1 {
		last := s.pieces[piece+count-1]
		if !s.shapes[column].isOpen() && (c.Text == "" || last.Text == "") {
			return false
		}
		c.End = last.End
		c.Text = s.join(s.pieces[piece:piece+count], s.shapes[column])
	}
	s.cells[column] = c
	if s.search.traced && count == 1 && column >= len(s.furthest) {
		s.furthest = append(s.furthest[:0], s.cells[:column+1]...)
	}

	switch {
	case s.search.lax && !s.used[column] && count == 1:
		return true
	case s.search.knownUser && column == s.places[userRole] && c.Text != "" && !s.users[c.Text]:
		return false
	}
	return s.shapes[column].holds(c.Text)
}

func (s *separatedRow) join(pieces []tabular.Cell, of shape) string {
	s.steps += len(pieces)
	separator := s.separator
	if !of.isOpen() {
		separator = ","
	}
	if s.text == "" || separator != s.separator {
		return strings.Join(cellTexts(pieces), separator)
	}
	return strings.TrimSpace(s.text[pieces[0].Start:pieces[len(pieces)-1].End])
}

func (s *separatedRow) mayGoOn(text string) bool {
	s.cut(text)
	return s.find(search{lax: true, partial: true})
}

func (s *separatedRow) mayEnd(line string) bool { return strings.Contains(line, s.separator) }

func (s *separatedRow) guess(text string) (cells []tabular.Cell, sure int) {
	s.cut(text)
	if len(s.pieces) <= len(s.shapes) || s.isEmptyFrom(len(s.shapes)) {
		return s.pieces, min(len(s.pieces), len(s.shapes))
	}

	// There are too many, so the way that gets furthest shows where the fault is.
	s.furthest = s.furthest[:0]
	s.find(search{lax: true, traced: true})
	return slices.Concat(s.furthest, s.pieces[len(s.furthest):]), len(s.furthest)
}
