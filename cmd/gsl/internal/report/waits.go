package report

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/accounts"
	"github.com/gsl-sim/gsl/interp"
)

const mostAccounts = 20

func realWaits(waits *interp.RealWaits, all *accounts.Comparison) section {
	if waits == nil {
		return section{}
	}
	s := section{
		Title: "Real waits", Table: summary.RealWaits(waits),
		Note: "The waits in the log beside those of this run, as real / simulated. Both are from submission to first start, for the same jobs. " +
			"Where the script describes the real cluster, the gap shows how far to trust the rest. " + summary.NotStarted(waits),
	}
	if waits.All.Jobs > 0 {
		s.Figures = []*figure{bothDistributions(&all.Real, &all.Simulated), meansBySize(waits.Sizes)}
	}
	return s
}

// bothDistributions has a logarithmic axis where waits spread widely. That has no 0, so it starts at a second.
func bothDistributions(logged, simulated *engine.Tally) *figure {
	const shortest, wide = 1.0, 1000
	c := &chart{
		x: axis{name: "wait", unit: "s"}, y: axis{name: "jobs", unit: "%"},
		lines: []line{{name: "real", points: cumulative(logged), style: joined | rising}, {name: "simulated", points: cumulative(simulated), style: joined | dashed | rising}},
	}
	caption := "The share of the jobs that waited at most so long."

	c.x.log = max(logged.Quantile(1), simulated.Quantile(1)) > wide*max(shortest, min(logged.Quantile(0.25), simulated.Quantile(0.25)))
	if c.x.log {
		caption += " Waits under 1 s are drawn at 1 s."
		c.x.floor = shortest
	}
	return c.figure("Real and simulated waits", caption)
}

func meansBySize(sizes []interp.WaitComparison) *figure {
	var names []string
	var logged, simulated []interp.Number
	for _, class := range sizes {
		names = append(names, accounts.SizeName(class.Cores[0], class.Cores[1]))
		logged = append(logged, class.RealMean)
		simulated = append(simulated, class.SimulatedMean)
	}
	return barsOf("Real and simulated waits by size", "The mean of each class of jobs.", names, barSet{"real", logged}, barSet{"simulated", simulated})
}

func waitsBySize(waits *interp.Waits) section {
	if waits == nil || !(waits.All.Max > 0) {
		return section{}
	}
	table := summary.WaitsBySize(waits)
	return section{
		Title: "Waits", Table: table, Figures: []*figure{waitBars("Waits by size", table[2:], waits.Sizes)},
		Note: "The time in the queue of the jobs that had cores and ended after the warm-up. Slowdown is the mean of max(1, (wait + run) / max(run, 10 s)).",
	}
}

func waitsByName(waits *interp.Waits) []section {
	if waits == nil {
		return nil
	}
	return []section{accountsOf("user", waits.Users), accountsOf("group", waits.Groups)}
}

func accountsOf(noun string, all map[string]interp.WaitFigures) section {
	if len(all) < 2 {
		return section{}
	}
	s := section{Title: strings.ToUpper(noun[:1]) + noun[1:] + "s", Table: summary.WaitsByName(noun, all, mostAccounts)}
	if len(all) > mostAccounts {
		s.Note = fmt.Sprintf("These %d had the most core time. summary.json has all %d.", mostAccounts, len(all))
	}

	var figures []interp.WaitFigures
	var slowdowns []interp.Number
	for _, name := range summary.ByCoreTime(all)[:len(s.Table)-1] {
		figures = append(figures, all[name])
		slowdowns = append(slowdowns, all[name].Slowdown)
	}
	slowdown := barChart(firstCells(s.Table[1:]), axis{name: "slowdown"}, barSet{values: slowdowns})
	s.Figures = []*figure{waitBars("Waits by "+noun, s.Table[1:], figures), barFigure(slowdown, "Slowdown by "+noun, "The mean bounded slowdown.")}
	return s
}

func firstCells(rows [][]string) (cells []string) {
	for _, row := range rows {
		cells = append(cells, row[0])
	}
	return cells
}

func waitBars(title string, rows [][]string, figures []interp.WaitFigures) *figure {
	var means, tails []interp.Number
	for _, f := range figures {
		means = append(means, f.Mean)
		tails = append(tails, f.P95)
	}
	return barsOf(title, "The time in the queue.", firstCells(rows), barSet{"mean", means}, barSet{"95th percentile", tails})
}

// A barSet has a value for each row of a chart.
type barSet struct {
	name   string
	values []interp.Number
}

// barsOf draws waits, unless there is nothing to compare.
func barsOf(title, caption string, names []string, sets ...barSet) *figure {
	if len(names) < 2 {
		return nil
	}
	c := barChart(names, axis{name: "wait", unit: "s"}, sets...)
	if c.spreadsWidely() {
		c.barsToDots()
		caption += " The axis is logarithmic, so a wait of 0 has no mark."
	}
	return barFigure(c, title, caption)
}

// spreadsWidely reports whether the longest bar would leave another too short to see.
func (c *chart) spreadsWidely() bool {
	const wide = 100
	var lengths []float64
	for _, s := range c.shapes {
		for _, b := range s.boxes {
			lengths = append(lengths, b.to)
		}
	}
	slices.Sort(lengths)
	return lengths != nil && lengths[len(lengths)-1] > wide*lengths[0]
}

// barsToDots is for a logarithmic axis, on which a bar would have no start.
func (c *chart) barsToDots() {
	for i, s := range c.shapes {
		c.lines[i].style = dotted
		for _, b := range s.boxes {
			c.lines[i].points = append(c.lines[i].points, point{x: b.to, y: (b.low + b.high) / 2})
		}
	}
	c.shapes = nil
	c.x.log = true
}

func barChart(names []string, x axis, sets ...barSet) *chart {
	const filled = 0.8
	c := &chart{x: x, y: axis{names: make([]string, len(names))}}
	for i, name := range names {
		c.y.names[len(names)-1-i] = label(name, 24)
	}

	thickness := filled / float64(len(sets))
	for i, set := range sets {
		bars := shape{colour: palette(i)}
		for row, length := range set.values {
			top := float64(len(names)-1-row) + filled/2 - float64(i)*thickness
			if length > 0 {
				bars.boxes = append(bars.boxes, box{to: float64(length), low: top - thickness, high: top})
			}
		}
		c.shapes = append(c.shapes, bars)
		c.lines = append(c.lines, line{name: set.name, colour: bars.colour, style: block})
	}
	return c
}

func barFigure(c *chart, title, caption string) *figure {
	f := c.figure(title, caption)
	if f != nil {
		f.height = max(chartHeight, 60+13*vg.Length(len(c.y.names)))
	}
	return f
}
