package joblog

import (
	"strings"
	"unicode/utf8"

	"github.com/gsl-sim/gsl/internal/tabular"
)

// An alignedRow finds the cells of sacct's table, whose columns are as wide as the dashes under their headings.
type alignedRow struct {
	*sacctLayout
	spans []span
	cells []tabular.Cell
}

type span struct{ start, end int }

func isRule(line string) bool {
	return strings.Contains(line, "--") && strings.Trim(line, "- ") == ""
}

func spansOf(rule string) (spans []span) {
	for i := range len(rule) {
		switch {
		case rule[i] != '-':
		case i > 0 && rule[i-1] == '-':
			spans[len(spans)-1].end++
		default:
			spans = append(spans, span{i, i + 1})
		}
	}
	return spans
}

// cutAligned moves all that follows the first letter outside ASCII by some bytes. It reports whether the gaps between the cells are blank.
func cutAligned(cells []tabular.Cell, text string, spans []span, shift int) (_ []tabular.Cell, aligned bool) {
	shiftsFrom := len(text)
	if shift > 0 {
		shiftsFrom = strings.IndexFunc(text, isWide)
	}
	place := func(at int) int {
		if at > shiftsFrom {
			at += shift
		}
		return min(at, len(text))
	}

	aligned = true
	cells = cells[:0]
	end := 0
	for _, s := range spans {
		start := place(s.start)
		end = place(s.end)
		aligned = aligned && (end == len(text) || text[end] == ' ')
		cells = append(cells, tabular.Cell{Text: strings.TrimSpace(text[start:end]), Start: start, End: end})
	}
	return cells, aligned && strings.TrimSpace(text[end:]) == ""
}

func isWide(r rune) bool { return r >= utf8.RuneSelf }

// split allows for shifts, since sacct counts bytes, and a letter that it has cut in two or that was saved in another encoding has grown.
func (a *alignedRow) split(text string) []tabular.Cell {
	wide := 0
	for i := range len(text) {
		wide += int(text[i] / utf8.RuneSelf)
	}
	for shift := range min(wide, 200) + 1 {
		var aligned bool
		a.cells, aligned = cutAligned(a.cells, text, a.spans, shift)
		if aligned && a.isWhole(text) && a.holdsAll() {
			return a.cells
		}
	}
	return nil
}

// isWhole lets an editor have trimmed the empty cells at the end, but not those that say when a job ran.
func (a *alignedRow) isWhole(text string) bool {
	for i, c := range a.cells {
		isNeeded := a.shapes[i] == timeShape || a.shapes[i] == stateShape
		isCutShort := c.End == len(text) && c.End-c.Start < a.spans[i].end-a.spans[i].start
		if isCutShort && (isNeeded && c.Text == "" || c.Text != "" && i < len(a.cells)-1) {
			return false
		}
	}
	return true
}

func (a *alignedRow) holdsAll() bool {
	for i, shape := range a.shapes {
		if a.used[i] && !shape.holds(a.cells[i].Text) {
			return false
		}
	}
	return true
}

func (a *alignedRow) mayGoOn(text string) bool {
	for i, s := range a.spans[:len(a.shapes)] {
		if len(text) < s.end {
			return a.shapes[i].isOpen()
		}
	}
	return false
}

func (a *alignedRow) mayEnd(string) bool { return true }

func (a *alignedRow) guess(text string) (cells []tabular.Cell, sure int) {
	cells, _ = cutAligned(nil, text, a.spans[:len(a.shapes)], 0)
	for sure < len(cells) && cells[sure].Start < len(text) {
		sure++
	}
	return cells[:sure], sure
}
