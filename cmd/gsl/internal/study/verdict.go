package study

import (
	"errors"
	"math"
	"slices"
	"strings"
)

// A Probe is a value that was tried. The condition holds there if each of its comparisons holds between the means of its sides.
type Probe struct {
	*Row
	Holds bool
	// Settled says that its runs point one way, and Sure that they are enough to say so with the search's confidence.
	Settled, Sure bool
	// Uniform says that a comparison came out the same in every run, though the runs are random. That may hide a rare event.
	Uniform bool

	alike bool   // like Uniform, for a script that could have drawn, whether or not it did
	zero  string // a figure that was 0 in every run, though the runs are random
	rung  int
}

// A clauseVerdict is that of one comparison.
type clauseVerdict struct{ met, settled bool }

// judge takes a run that is cut short, or that leaves a side undefined, as proof that the condition does not hold.
// Only a probe with all the runs that it may have can be sure: to stop as soon as a few runs agree is to stop on those that miss the tail.
func (p *Probe) judge(d *Design) error {
	*p = Probe{Row: p.Row, rung: p.rung, Settled: true, Sure: true}
	for _, run := range p.Runs {
		if run.Status == statusFailed || run.Status == statusRefused {
			return nil
		}
		if len(run.Clauses) == 0 {
			return Refusal{errors.New("--such-that takes a condition, not a number\n  write it like 'mean(\"delay\") < 2h'")}
		}
	}

	p.Holds = true
	for i := range p.Runs[0].Clauses {
		margins := p.margins(i)
		if slices.ContainsFunc(margins, math.IsNaN) {
			p.Holds, p.Settled = false, true
			return nil
		}
		verdict := p.judgeClause(d, p.Runs[0].Clauses[i], margins)
		if !verdict.met && verdict.settled {
			p.Holds, p.Settled = false, true
			break
		}
		p.Holds = p.Holds && verdict.met
		p.Settled = p.Settled && verdict.settled
	}

	enough := len(p.Runs) >= max(d.MaxRuns, RunsToBeSure(d.Sureness())) && len(p.oneSidedChances()) == 0
	p.Sure = p.Settled && (enough || !p.drew())
	return nil
}

// margins returns by how much a comparison holds in each run.
func (p *Probe) margins(clause int) []float64 {
	margins := make([]float64, len(p.Runs))
	for k, run := range p.Runs {
		c := run.Clauses[clause]
		margins[k] = float64(c.Left - c.Right)
		if strings.HasPrefix(c.Relation, "<") {
			margins[k] = -margins[k]
		}
	}
	return margins
}

func (p *Probe) judgeClause(d *Design, first clause, margins []float64) clauseVerdict {
	e := estimate(margins, d.Sureness())
	verdict := clauseVerdict{
		met:     e.Mean > 0 || e.Mean == 0 && strings.HasSuffix(first.Relation, "="),
		settled: math.Abs(e.Mean) >= e.Half,
	}
	constant := e.Half <= rounding*math.Abs(float64(first.Left))
	p.alike = p.alike || constant && p.Runs[0].Random
	if !p.drew() || !verdict.settled || first.Subject == d.Axes[0].Name && constant {
		return verdict
	}

	if constant {
		p.Uniform = true
		if first.Left == 0 {
			// Should it be 1 in the runs that are rare, they may add this much to the mean.
			p.zero = first.Subject
			isShare := !slices.ContainsFunc(p.Runs[0].Figures, func(f Figure) bool { return f.Name == first.Subject && f.Unit != "" })
			verdict.settled = first.Right < 0 || float64(first.Right) > rarestSeen(len(margins), d.Sureness()) || first.Right > 0 && !isShare
		}
		return verdict
	}

	if !verdict.met {
		for k := range margins {
			margins[k] = -margins[k]
		}
	}
	verdict.settled = lowerBound(margins, d.Sureness()) > 0
	return verdict
}
