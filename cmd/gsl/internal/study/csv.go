package study

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
)

// headings makes names unique by putting their kind before those that are taken.
type headings map[string]bool

func (h headings) claim(kind, name string) string {
	for h[name] {
		name = kind + "." + name
	}
	h[name] = true
	return name
}

// Stems returns a name for each column, such as "delay" or "end", that no other has.
func (t *Table) Stems() []string {
	taken, stems := headings{}, make([]string, len(t.Columns))
	for i, c := range t.Columns {
		stems[i] = taken.claim([]string{"metric", "measure", "run"}[min(c.Source, ofRun)], c.Name)
	}
	return stems
}

func (t *Table) axisHeadings(taken headings) (names []string) {
	for _, axis := range t.Axes {
		names = append(names, results.Text(taken.claim("param", axis.Name)))
	}
	return names
}

func (t *Table) axisCells(row int) (cells []string) {
	for axis, value := range t.Rows[row].Values {
		x, _, isNumber := t.Param(row, axis)
		if isNumber {
			cells = append(cells, results.Number(x))
		} else {
			cells = append(cells, results.Text(value))
		}
	}
	return slices.Clip(cells)
}

// RunRows gives runs.csv.
func (t *Table) RunRows(yield func([]string) bool) {
	taken := headings{"seed": true, "end": true, "status": true, "error": true}
	header, columns := append(t.axisHeadings(taken), "seed", "end"), []Column{endColumn()}
	for i, stem := range t.Stems() {
		if c := t.Columns[i]; c != endColumn() {
			if c.Source == ofMetric {
				stem += ".mean"
			}
			header, columns = append(header, results.Text(taken.claim("measure", stem))), append(columns, c)
		}
	}
	more := yield(append(header, "status", "error"))
	for i, row := range t.Rows {
		point := t.axisCells(i)
		for k := 0; k < len(row.Runs) && more; k++ {
			cells := append(point, strconv.FormatUint(row.Runs[k].Seed, 10))
			for _, c := range columns {
				cells = append(cells, results.Number(t.Value(i, c, k)))
			}
			cause, _, _ := strings.Cut(row.Runs[k].Error, "\n")
			more = yield(append(cells, row.Runs[k].Status, results.Text(cause)))
		}
	}
}

// SummaryRows gives summary.csv.
func (t *Table) SummaryRows(yield func([]string) bool) {
	header := t.axisHeadings(headings{"runs": true, "failed": true})
	stems := t.Stems()
	for _, stem := range stems {
		header = append(header, results.Text(stem+".mean"), results.Text(stem+".ci95"))
	}
	header = append(header, "runs", "failed")
	for i := 0; i < len(t.Columns) && t.Confidence > 0; i++ {
		header = append(header, results.Text(stems[i]+".ci"))
	}

	more := yield(header)
	for i := 0; i < len(t.Rows) && more; i++ {
		cells := t.axisCells(i)
		var asked []string
		for _, c := range t.Columns {
			e := t.Estimate(i, c)
			cells = append(cells, results.Number(e.Mean), results.Number(e.Half95))
			asked = t.withAskedInterval(asked, results.Number(e.Half))
		}
		cells = append(cells, strconv.Itoa(len(t.Rows[i].Runs)), strconv.Itoa(t.Rows[i].Failed()))
		more = yield(append(cells, asked...))
	}
}

// withAskedInterval adds a cell only if the design has a confidence of its own.
func (t *Table) withAskedInterval(cells []string, cell string) []string {
	if t.Confidence == 0 {
		return cells
	}
	return append(cells, cell)
}

// DifferenceRows gives compare.csv.
func (t *Table) DifferenceRows(yield func([]string) bool) {
	more := yield(t.withAskedInterval([]string{"figure", "unit", "side", "baseline", "difference", "ci95", "pairs", "verdict"}, "ci"))
	for _, d := range t.Differences() {
		cells := []string{
			results.Text(d.Name), d.Unit, results.Text(d.Side), results.Text(d.Baseline), results.Number(d.Mean), results.Number(d.Half95), strconv.Itoa(d.Runs), d.Verdict,
		}
		more = more && yield(t.withAskedInterval(cells, results.Number(d.Half)))
	}
}
