package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
)

const (
	mostFigures = 12
	mostRows    = 300
	mostPlaces  = 12  // on an axis of names
	mostMarks   = 240 // in a chart
)

// Study returns the page of a sweep, a comparison or a gap, or of a search if there is a finding.
func Study(subject Subject, t *study.Table, finding *study.Finding) ([]byte, error) {
	runs, failed := t.Total()
	most := slices.MaxFunc(t.Rows, func(a, b *study.Row) int { return len(a.Runs) - len(b.Runs) })
	facts := []fact{{"Seeds", fmt.Sprintf("%d to %d", t.Seed, t.Seed+uint64(len(most.Runs))-1)}, {"Runs", fmt.Sprintf("%d, of which %d failed", runs, failed)}}
	subject.Params = maps.Clone(subject.Params)
	for _, a := range t.Axes {
		delete(subject.Params, a.Name)
		if finding == nil {
			facts = append(facts, fact{"varied " + a.Name, shorten(strings.Join(a.Values, ", "), longestFact)})
		}
	}
	p := subject.page(map[string]string{study.Sweep: "A sweep of", study.Compare: "A comparison in", study.Find: "A search in", study.Gap: "Flows against packets in"}[t.Kind], facts...)
	level := summary.Share(t.Level())
	columns := t.Headline()
	columns = columns[:min(len(columns), mostFigures)]
	var curves []*figure
	for _, c := range columns {
		curves = append(curves, curve(t, c, finding))
	}
	if t.Kind == study.Sweep {
		p.Answers = sweepAnswers(t, columns)
	}
	if t.Kind == study.Sweep || failed > 0 {
		p.Answers = append(p.Answers, runsAnswer(t))
	}
	if finding != nil {
		p.Lead = summary.Finding(finding)
	} else if t.Kind == study.Compare {
		p.Lead = shorten(summary.Verdicts(t), longestText)
		p.add(section{Title: "Differences", Note: "Each side has the same seeds as the first, and the bars are " + level + " intervals of the differences seed by seed.", Figures: differences(t)})
	} else if t.Kind == study.Gap {
		gaps := t.Gaps()
		p.Lead = summary.GapVerdict(gaps)
		p.add(section{Title: "Gaps", Note: summary.GapHeading(t), Table: summary.GapGrid(gaps, mostRows)})
	}
	p.add(section{Title: "Means", Note: "Each mark is a mean over runs, and its bar is the " + level + " interval of that mean.", Figures: curves})
	table := section{Title: "Table", Table: summary.Grid(t, columns, mostRows)}
	if len(t.Rows) > mostRows {
		table.Note = fmt.Sprintf("These are the first %d points. summary.csv has all %d.", mostRows, len(t.Rows))
	}
	p.add(table)
	return p.render()
}

// along returns the axis to draw along: of those that are numbers, if there are any, the one with the most values.
func along(t *study.Table) (best int, numeric bool) {
	for i, a := range t.Axes {
		_, _, isNumber := t.Param(0, i)
		isNumber = isNumber && t.Kind != study.Compare && (len(a.Values) > 1 || t.Kind == study.Find)
		if isNumber && !numeric || isNumber == numeric && len(a.Values) > len(t.Axes[best].Values) {
			best, numeric = i, isNumber
		}
	}
	return best, numeric
}

func curve(t *study.Table, column study.Column, finding *study.Finding) *figure {
	if len(t.Axes) == 0 {
		return bySeed(t, column)
	}
	across, numeric := along(t)
	c, lineOf, omitted := &chart{x: axis{name: t.Axes[across].Name, tight: true}, y: axis{name: column.Name, unit: column.Unit}}, map[string]int{}, false
	var places []string
	for i, row := range t.Rows {
		x, unit, _ := t.Param(i, across)
		c.x.unit = unit
		if !numeric {
			if !slices.Contains(places, row.Values[across]) && len(places) < mostPlaces {
				places = append(places, row.Values[across])
			}
			c.x.unit, x = "", float64(slices.Index(places, row.Values[across]))
		}

		name := othersAt(t, row, across)
		if _, known := lineOf[name]; !known && len(c.lines) < mostLines {
			lineOf[name], c.lines = len(c.lines), append(c.lines, line{name: name, style: joined | dotted})
		}
		if at, known := lineOf[name]; known && (numeric || x >= 0) {
			e := t.Estimate(i, column)
			c.lines[at].points = append(c.lines[at].points, point{x, e.Mean, e.Half})
		} else {
			omitted = true
		}
	}
	if numeric {
		c.arrangeNumbers(t.Rows[0].Values[across])
	} else {
		c.arrangeNames(places)
	}
	if finding != nil {
		bounded := c.addBound(finding, column)
		if !bounded {
			return nil
		}
	}

	if finding == nil && !omitted && c.allZero() {
		return nil
	}
	if !omitted {
		omitted = c.thin()
	}
	caption := "Against " + c.x.name + "."
	if omitted {
		caption += " Only some points have room here; summary.csv has them all."
	}
	return c.figure(column.Name, caption)
}

func (c *chart) allZero() bool {
	return !slices.ContainsFunc(c.lines, func(l line) bool {
		return slices.ContainsFunc(l.points, func(p point) bool { return math.Abs(p.y) > 0 || p.half > 0 })
	})
}

func othersAt(t *study.Table, row *study.Row, across int) string {
	var parts []string
	for i, a := range t.Axes {
		if i != across {
			parts = append(parts, a.Name+"="+row.Values[i])
		}
	}
	return strings.Join(parts, ", ")
}

// arrangeNumbers sorts the points, and takes the axis's unit from a value as it was typed.
func (c *chart) arrangeNumbers(typed string) {
	for _, l := range c.lines {
		slices.SortStableFunc(l.points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
	}
	points := c.lines[0].points
	low, middle, high := points[0].x, points[(len(points)-1)/2].x, points[len(points)-1].x
	c.x.log = len(points) > 2 && low > 0 && high >= 30*low && middle < high/4
	q, _ := study.ParseQuantity(typed)
	if q.Symbol == "%" {
		c.x.unit = "%"
	} else if c.x.unit == "B/s" && strings.Contains(q.Symbol, "b") {
		c.x.unit = "bps"
	}
}

// arrangeNames sets the lines side by side at each place.
func (c *chart) arrangeNames(places []string) {
	for _, place := range places {
		c.x.names = append(c.x.names, label(place, 72/len(places)))
	}
	for i := range c.lines {
		c.lines[i].style = dotted
		for j := range c.lines[i].points {
			c.lines[i].points[j].x += 0.08 * (float64(i) - float64(len(c.lines)-1)/2)
		}
	}
}

// thin keeps evenly spread points where there are too many to draw, and reports whether it had to.
func (c *chart) thin() (thinned bool) {
	room := mostMarks / len(c.lines)
	for i, l := range c.lines {
		if len(l.points) > room {
			c.lines[i].points, thinned = nil, true
			for j := range room {
				c.lines[i].points = append(c.lines[i].points, l.points[j*(len(l.points)-1)/(room-1)])
			}
		}
	}
	return thinned
}

// addBound reports whether the column is worth a chart, which the condition itself is not.
func (c *chart) addBound(f *study.Finding, column study.Column) bool {
	for _, b := range f.Bounds() {
		if b.Column == column && !math.IsNaN(b.Limit) {
			c.lines = append(c.lines, line{name: "the bound, " + withUnit(b.Limit, b.Unit, 6), points: []point{{y: b.Limit}}, style: rule | dashed})
			c.y.include(b.Limit)
			for _, p := range c.lines[0].points {
				c.y.include(p.y)
			}
			c.y.log = b.Limit > 0 && c.y.high > 20*b.Limit
			c.y.seen = false
		}
	}
	return column.Name != f.Table.Measures[0].Name
}

func bySeed(t *study.Table, column study.Column) *figure {
	e, runs := t.Estimate(0, column), line{name: "a run", style: dotted}
	if !e.Varies() {
		return nil
	}
	for k, run := range t.Rows[0].Runs {
		runs.points = append(runs.points, point{x: float64(run.Seed), y: t.Value(0, column, k)})
	}
	c := &chart{x: axis{name: "seed", tight: true}, y: axis{name: column.Name, unit: column.Unit, tight: true}, lines: []line{runs}}
	c.thin()
	c.lines = append(c.lines, line{name: "mean", points: []point{{y: e.Mean}}, style: rule},
		line{name: "its " + summary.Share(t.Level()) + " interval", points: []point{{y: e.Mean - e.Half}}, style: rule | dashed, colour: palette(1)},
		line{points: []point{{y: e.Mean + e.Half}}, style: rule | dashed, colour: palette(1)})
	return c.figure(column.Name, summary.Estimate(e, column.Unit))
}

func differences(t *study.Table) (figures []*figure) {
	for sides := range slices.Chunk(t.Differences(), len(t.Rows)-1) {
		first, marks := sides[0], line{}
		c := &chart{x: axis{name: t.Axes[0].Name}, y: axis{name: "difference", unit: first.Unit}}
		var places []string
		for i, d := range sides[:min(len(sides), mostPlaces)] {
			places, marks.points = append(places, d.Side), append(marks.points, point{float64(i), d.Mean, d.Half})
		}
		c.lines = []line{marks}
		if c.allZero() {
			continue
		}
		c.arrangeNames(places)
		c.lines = append(c.lines, line{name: first.Baseline, points: []point{{}}, style: rule | dashed})
		figures = append(figures, c.figure("Change in "+first.Name, "Beside "+label(first.Baseline, 60)+". A bar that crosses the dashed line shows no clear difference."))
	}
	return figures[:min(len(figures), mostFigures)]
}
