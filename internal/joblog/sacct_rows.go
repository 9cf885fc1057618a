package joblog

import (
	"errors"
	"io"
	"strings"

	"github.com/gsl-sim/gsl/internal/lookalike"
	"github.com/gsl-sim/gsl/internal/tabular"
	"github.com/gsl-sim/gsl/lang/source"
)

// mostBreaks is how many line breaks a row may have before its last column.
const mostBreaks = 2000

// A splitter finds the cells of one form of dump.
type splitter interface {
	// split returns a cell for each column, which is valid until the next call, or nil if the text is no whole row.
	split(text string) []tabular.Cell
	// mayGoOn reports whether the text could be the start of a row with a line break in it.
	mayGoOn(text string) bool
	// mayEnd reports whether a line could be the last of such a row.
	mayEnd(line string) bool
	// guess cuts a text that is no row as if it were one, and says how many of the cells are surely in their columns.
	guess(text string) (cells []tabular.Cell, sure int)
}

// sacctRows reads the rows of a dump, each of which may have several lines.
type sacctRows struct {
	*sacctLayout
	lines    *tabular.Lines
	splitter splitter
	part     int // the headers that have come again

	cells []tabular.Cell
	text  string
	line  int // on which the text starts
}

func (s *sacctRows) Close() { s.lines.Close() }

func (s *sacctRows) at(start, end int) source.Span {
	return (&source.File{Path: s.lines.Path, Text: s.text, Skipped: s.line - 1}).At(start, end)
}

// next moves to the following row. At the end it returns io.EOF.
func (s *sacctRows) next() error {
	begun := false // the text is the start of a row
	for {
		err := s.lines.Next()
		if errors.Is(err, io.EOF) && begun {
			return firstError(s.refuseStray(), err)
		}
		if err != nil {
			return err
		}

		line := s.lines.Text
		isFiller := s.isFiller(line)
		s.cells = nil
		if !isFiller {
			s.cells = s.splitter.split(line)
		}

		isLong := len(s.text)+len(line) > tabular.MaxLine || s.lines.Number-s.line > mostBreaks
		if begun && s.cells == nil && !isLong {
			s.text += "\n" + line
			if s.splitter.mayEnd(line) {
				s.cells = s.splitter.split(s.text)
			}
			if s.cells != nil {
				return nil
			}
			continue
		}
		if begun {
			err = s.refuseStray()
			if err != nil {
				return err
			}
		}

		s.text, s.line = line, s.lines.Number
		if s.cells != nil {
			return nil
		}
		begun, err = s.begins(isFiller)
		if err != nil {
			return err
		}
	}
}

// begins looks at a line that is no row.
func (s *sacctRows) begins(isFiller bool) (bool, error) {
	switch {
	case isFiller:
		return false, nil
	case s.isHeader():
		s.part++
		return false, nil
	case s.splitter.mayGoOn(s.text):
		return true, nil
	}
	return false, s.refuseStray()
}

func firstError(a, b error) error {
	if a != nil {
		return a
	}
	return b
}

// isFiller is for an empty row, a comment, the dashes of a table, and what sacct writes to standard error.
func (s *sacctRows) isFiller(line string) bool {
	line = strings.TrimLeft(line, " \t|,;\"-")
	return line == "" || line[0] == '#' && !s.shapes[0].isOpen() || strings.HasPrefix(line, "# ") || strings.HasPrefix(line, "sacct: ")
}

func (s *sacctRows) isHeader() bool {
	cells, _ := s.splitter.guess(s.text)
	if len(cells) < len(s.names) {
		return false
	}
	for i, name := range s.names {
		written := strings.ToLower(strings.Trim(cells[i].Text, `"`))
		if s.used[i] && (written == "" || !strings.HasPrefix(name, written)) {
			return false
		}
	}
	return true
}

// refuseStray returns nil for a text that is just more of the free text with which a row ends or begins.
func (s *sacctRows) refuseStray() error {
	cells, sure := s.splitter.guess(s.text)
	signs := 0
	for i, c := range cells[:min(len(cells), len(s.shapes))] {
		if s.shapes[i].isTelling() && c.Text != "" && s.shapes[i].holds(c.Text) {
			signs++
		}
	}
	hasOpenEdge := s.shapes[0].isOpen() || s.shapes[len(s.shapes)-1].isOpen()
	startsWithID := s.shapes[0] == idShape && len(cells) > 2 && identify(cells[0].Text).key != 0
	if hasOpenEdge && signs < 2 && !startsWithID {
		return nil
	}

	for i, c := range cells[:sure] {
		isLast := i == len(cells)-1 && len(cells) < len(s.shapes)
		if s.used[i] && !s.shapes[i].holds(c.Text) && (!isLast || i == 0) {
			fault := source.Errorf(s.at(c.Start, c.End), "%q is no value of %s, which sacct writes like %s", c.Text, s.headings[i], s.shapes[i].example()).
				Mendf("correct or remove the row, and see that the headings are those of the rows, in their order")
			return lookalike.Name(fault, c.Text)
		}
	}
	if len(cells) < len(s.shapes) {
		return source.Errorf(s.at(0, len(s.text)), "this row has %d of the %d fields, so it seems to be cut short", len(cells), len(s.shapes)).
			Mendf("remove it, or dump the jobs again")
	}
	return source.Errorf(s.at(0, len(s.text)), "this row's %d fields cannot be matched with the %d headings", len(cells), len(s.shapes)).
		Mendf("correct or remove it, or dump the jobs again with sacct -P and a --delimiter that no value has")
}
