package study

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/interp"
)

// The verdicts of a gap, beside Unclear. Only the whole can have the last two.
const (
	Within    = "within"
	Outside   = "outside"
	NoTraffic = "no traffic"
	RunFailed = "failed"
)

const shownLinks = 5

// A FigureGap is how far flows are from packets in one figure.
type FigureGap struct {
	Name string `json:"figure"`
	Unit string `json:"unit"`
	// Flow and Packet are means over the seeds that give both, or else over each model's own.
	Flow   interp.Number `json:"flow"`
	Packet interp.Number `json:"packet"`
	// Gap is flow less packet as a share of packet, and Half the half-width of its interval.
	// The gap is infinite if only packet's is 0, and NaN if a model lacks the figure.
	Gap          interp.Number `json:"gap"`
	Half         interp.Number `json:"ci"`
	Pairs        int           `json:"pairs"`
	BeyondChance bool          `json:"beyond_chance"`
	// Judged says that it counts for the verdict of the whole.
	Judged  bool   `json:"judged"`
	Verdict string `json:"verdict"`
	OfLink  bool   `json:"-"`
}

// Gaps say whether flows can stand in for packets.
type Gaps struct {
	Tolerance float64     `json:"tolerance"`
	Verdict   string      `json:"verdict"`
	Worst     string      `json:"worst"`
	Random    bool        `json:"random"`
	NewReno   bool        `json:"newreno"`
	FlowCPU   float64     `json:"flow_cpu"` // seconds a run
	PacketCPU float64     `json:"packet_cpu"`
	Figures   []FigureGap `json:"figures"`

	WorstFigure FigureGap `json:"-"`
	HasMetric   bool      `json:"-"`
	// FailedUnder has the models under which a run was cut short, and FalseUnder those under which an expect was false.
	FailedUnder []string `json:"-"`
	FalseUnder  []string `json:"-"`
}

// Gaps is for the table of a gap.
func (t *Table) Gaps() *Gaps {
	flows, packets := t.Rows[flowSide].meanEffort(), t.Rows[packetSide].meanEffort()
	g := &Gaps{Tolerance: t.Tolerance, Random: t.Drew(), NewReno: packets.NewReno, FlowCPU: flows.CPU, PacketCPU: packets.CPU, Figures: t.figureGaps()}
	g.HasMetric = t.hasMetric()
	for _, row := range slices.Backward(t.Rows) {
		if row.has(statusFailed) || row.has(statusRefused) {
			g.FailedUnder = append(g.FailedUnder, row.Values[0])
		}
		if row.has(statusExpect) {
			g.FalseUnder = append(g.FalseUnder, row.Values[0])
		}
	}

	judged := slices.DeleteFunc(slices.Clone(g.Figures), func(f FigureGap) bool { return !f.Judged })
	switch {
	case g.FailedUnder != nil || len(judged) == 0:
		g.Verdict = RunFailed
	case flows.Crossings+packets.Crossings == 0:
		g.Verdict = NoTraffic
	default:
		g.WorstFigure = slices.MaxFunc(judged, compareGaps)
		g.Verdict = g.WorstFigure.Verdict
		g.Worst = g.WorstFigure.Name
	}
	return g
}

// hasMetric reports whether the user has said what matters.
func (t *Table) hasMetric() bool {
	return t.Metrics != nil || slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Source < ofRun })
}

func (r *Row) has(status string) bool {
	return slices.ContainsFunc(r.Runs, func(run *Record) bool { return run.Status == status })
}

// compareGaps orders by verdict, then by size. A figure that one model lacks is the worst of its verdict.
func compareGaps(a, b FigureGap) int {
	order := []string{Within, Unclear, Outside}
	size := func(f FigureGap) float64 {
		if f.Pairs == 0 {
			return math.Inf(1)
		}
		return math.Round(math.Abs(float64(f.Gap)) / rounding) // of two that are alike, the first is named
	}
	return cmp.Or(cmp.Compare(slices.Index(order, a.Verdict), slices.Index(order, b.Verdict)), cmp.Compare(size(a), size(b)))
}

// figureGaps covers the figures that count. Unless those were named, it adds what they could hide.
func (t *Table) figureGaps() (all []FigureGap) {
	headline := t.Headline()
	for _, c := range headline {
		mean := t.figureGap(c)
		all = append(all, mean)
		if c.Source == ofMetric && t.Metrics == nil {
			all = append(all, t.tailAndCount(c, mean)...)
		}
	}
	if t.Metrics != nil {
		return all
	}

	var links []FigureGap
	for _, c := range t.Columns {
		f := t.figureGap(c)
		switch {
		case slices.Contains(headline, c):
		case c == endColumn(), c.isCount() && f.differs():
			all = append(all, f)
		case c.Source == ofLink && f.Flow+f.Packet > 0:
			f.Judged = !t.hasMetric() // else a run with a fixed end might have nothing that can differ
			links = append(links, f)
		}
	}
	slices.SortStableFunc(links, func(a, b FigureGap) int { return cmp.Compare(max(b.Flow, b.Packet), max(a.Flow, a.Packet)) })
	return append(all, links[:min(len(links), shownLinks)]...)
}

// tailAndCount leaves out those that say no more than the metric's mean.
func (t *Table) tailAndCount(metric Column, mean FigureGap) (more []FigureGap) {
	alike := func(a, b interp.Number) bool { return !(math.Abs(float64(a-b)) > rounding*math.Abs(float64(a))) }
	tail := t.figureGap(Column{metric.Name + tailSuffix, ofTail, metric.Unit})
	if !alike(tail.Flow, mean.Flow) || !alike(tail.Packet, mean.Packet) {
		more = append(more, tail)
	}
	count := t.figureGap(Column{metric.Name + countSuffix, ofCount, ""})
	if count.differs() && mean.Pairs > 0 {
		more = append(more, count)
	}
	return more
}

func (f FigureGap) differs() bool { return f.Pairs > 0 && f.Gap != 0 }

func (t *Table) figureGap(c Column) FigureGap {
	d := t.difference(flowSide, c)
	f := FigureGap{Name: c.Name, Unit: c.Unit, Pairs: d.Runs, Judged: true, OfLink: c.Source == ofLink}
	flow, packet := d.Base+d.Mean, d.Base
	if d.Runs == 0 {
		flow, packet = t.Estimate(flowSide, c).Mean, t.Estimate(packetSide, c).Mean
	}
	if !t.Drew() {
		d.Half = 0 // even of one run
	}

	gap, half := d.Mean/math.Abs(d.Base), d.Half/math.Abs(d.Base)
	if d.Mean == 0 {
		gap = 0
	}
	if d.Half == 0 {
		half = 0
	}
	f.Flow, f.Packet = interp.Number(flow), interp.Number(packet)
	f.Gap, f.Half = interp.Number(gap), interp.Number(half)
	f.BeyondChance = math.Abs(d.Mean) > d.Half

	allowed := (t.Tolerance + rounding) * math.Abs(d.Base)
	switch {
	case math.Abs(d.Mean)+d.Half <= allowed:
		f.Verdict = Within
	case math.Abs(d.Mean)-d.Half > allowed, d.Runs == 0 && t.oneModelAlwaysHas(c):
		f.Verdict = Outside
	default:
		f.Verdict = Unclear
	}
	return f
}

func (t *Table) oneModelAlwaysHas(c Column) bool {
	return max(t.Estimate(flowSide, c).Runs, t.Estimate(packetSide, c).Runs) == len(t.Rows[flowSide].Runs)
}

// Rows gives gap.csv.
func (g *Gaps) Rows(yield func([]string) bool) {
	more := yield(strings.Split("figure,unit,flow,packet,gap,ci,pairs,beyond_chance,judged,verdict", ","))
	for _, f := range g.Figures {
		cells := []string{results.Text(f.Name), f.Unit}
		for _, x := range []interp.Number{f.Flow, f.Packet, f.Gap, f.Half} {
			cells = append(cells, results.Number(float64(x)))
		}
		more = more && yield(append(cells, strconv.Itoa(f.Pairs), strconv.FormatBool(f.BeyondChance), strconv.FormatBool(f.Judged), f.Verdict))
	}
}
