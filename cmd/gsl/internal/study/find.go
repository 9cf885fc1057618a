package study

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
)

const (
	// Sureness is the confidence of each verdict that a search calls sure.
	Sureness   = 0.99
	scanProbes = 9
)

// The outcomes of a search.
const (
	Found       = "found"
	NeverMet    = "never met"
	NotMonotone = "not monotone"
)

// A Probe is a value that was tried. The condition holds there if each of its comparisons holds between the means of its sides.
type Probe struct {
	*Row
	Holds, Sure bool
	// Uniform says that a comparison came out the same in every run, though the runs are random. That may hide a rare event.
	Uniform bool
	rung    int
}

// A Finding is the outcome of a search.
type Finding struct {
	Outcome string
	Most    bool
	Answer  *Probe
	// Good and Bad are the nearest values where it surely holds and surely fails, if there are any. If it is not monotone, they are in the wrong order.
	Good, Bad *Probe
	// AtEnd says that the answer is the first value of the range, and Adjacent that no value lies between Good and Bad.
	AtEnd, Adjacent bool
	Probes          []*Probe // rising
	Table           *Table
}

type search struct {
	*Study
	Ladder
	most   bool
	probes map[string]*Probe
}

// Search looks for the least value, or the greatest, at which the design's first measure holds.
// It scans the range, bisects where the verdict turns, and then steps outwards until it is sure on both sides.
func (s *Study) Search(ctx context.Context, ladder Ladder, most bool) (*Finding, error) {
	f := &search{s, ladder, most, map[string]*Probe{}}
	var scan []int
	for i := range scanProbes {
		scan = append(scan, int(float64(i)*float64(f.Rungs-1)/(scanProbes-1)))
	}
	if _, err := f.try(ctx, scan...); err != nil {
		return nil, err
	}
	first := slices.IndexFunc(scan, func(rung int) bool { return f.at(rung).Holds })
	if first < 0 || f.conclude(nil).Outcome == NotMonotone {
		return f.conclude(nil), nil
	}
	low, high := -1, scan[first]
	if first > 0 {
		low = scan[first-1]
	}
	for high-low > 1 {
		middle := (low + high) / 2
		p, err := f.try(ctx, middle)
		if err != nil {
			return nil, err
		}
		if p.Holds {
			high = middle
		} else {
			low = middle
		}
	}
	if err := errors.Join(f.stepOut(ctx, low, -1), f.stepOut(ctx, high, 1)); err != nil {
		return nil, err
	}
	finding := f.conclude(f.at(high))
	finding.AtEnd, finding.Adjacent = high == 0, low >= 0 && finding.Bad == f.at(low) && finding.Good == f.at(high)
	return finding, nil
}

// value counts rungs from the end at which the search hopes to stop.
func (f *search) value(rung int) string {
	if f.most {
		rung = f.Rungs - 1 - rung
	}
	return f.At(rung)
}

func (f *search) at(rung int) *Probe { return f.probes[f.value(rung)] }

func (f *search) stepOut(ctx context.Context, from, stride int) error {
	for rung := from; rung >= 0 && rung < f.Rungs; rung, stride = rung+stride, 2*stride {
		if p, err := f.try(ctx, rung); err != nil || p.Sure {
			return err
		}
	}
	return nil
}

// try doubles the runs at each rung until its verdict is sure or they run out, and returns the first's probe.
func (f *search) try(ctx context.Context, rungs ...int) (*Probe, error) {
	var open []*Probe
	for _, rung := range rungs {
		if f.at(rung) == nil {
			f.probes[f.value(rung)] = &Probe{Row: &Row{Point: f.point(f.value(rung)), want: f.Runs}, rung: rung}
			open = append(open, f.at(rung))
		}
	}
	// Each look is another chance to be wrong, so they share the risk.
	looks := 1 + max(0, math.Ceil(math.Log2(float64(f.MaxRuns)/float64(f.Runs))))
	for len(open) > 0 {
		rows := make([]*Row, len(open))
		for i, p := range open {
			rows[i] = p.Row
		}
		if err := f.fill(ctx, rows); err != nil {
			return nil, err
		}
		for _, p := range open {
			if err := p.judge(1 - (1-Sureness)/looks); err != nil {
				return nil, err
			}
		}
		open = slices.DeleteFunc(open, func(p *Probe) bool { return p.Sure && !p.Uniform || p.want >= f.MaxRuns })
		for _, p := range open {
			p.want = min(2*p.want, f.MaxRuns)
		}
	}
	return f.at(rungs[0]), nil
}

// judge takes a run that is cut short, or that leaves a side undefined, as proof that the condition does not hold.
func (p *Probe) judge(level float64) error {
	p.Holds, p.Sure, p.Uniform = false, true, false
	for _, run := range p.Runs {
		if run.Status == statusFailed || run.Status == statusRefused {
			return nil
		} else if len(run.Clauses) == 0 {
			return Refusal{errors.New("--such-that takes a condition, not a number\n  write it like 'mean(\"delay\") < 2h'")}
		}
	}
	holds, sure := true, true
	for i, first := range p.Runs[0].Clauses {
		margins := make([]float64, len(p.Runs))
		for k, run := range p.Runs {
			if margins[k] = float64(run.Clauses[i].Left - run.Clauses[i].Right); strings.HasPrefix(first.Relation, "<") {
				margins[k] = -margins[k]
			}
		}
		e := estimate(margins, level)
		met, settled := e.Mean > 0 || e.Mean == 0 && strings.HasSuffix(first.Relation, "="), math.Abs(e.Mean) >= e.Half
		if p.Uniform = p.Uniform || e.Half == 0 && p.Runs[0].Random; e.Runs < len(margins) || !met && settled {
			return nil
		}
		holds, sure = holds && met, sure && settled
	}
	p.Holds, p.Sure = holds, sure
	return nil
}

func (f *search) conclude(answer *Probe) *Finding {
	finding := &Finding{Outcome: Found, Most: f.most, Answer: answer}
	finding.Probes = slices.SortedFunc(maps.Values(f.probes), func(a, b *Probe) int { return a.rung - b.rung })
	for _, p := range finding.Probes {
		switch {
		case !p.Sure || finding.Outcome == NotMonotone:
		case p.Holds && finding.Good == nil:
			finding.Good = p
		case !p.Holds:
			if finding.Bad = p; finding.Good != nil {
				finding.Outcome, finding.Answer = NotMonotone, nil
			}
		}
	}
	if answer == nil && finding.Outcome == Found {
		finding.Outcome = NeverMet
	}
	if f.most {
		slices.Reverse(finding.Probes)
	}
	rows := make([]*Row, len(finding.Probes))
	for i, p := range finding.Probes {
		rows[i] = p.Row
	}
	finding.Table = f.tabulate(rows)
	return finding
}

// A Bound is a figure that the condition compares, with what it is compared to. That is NaN if it varies.
type Bound struct {
	Column
	Limit float64
}

// Bounds returns those of the condition.
func (f *Finding) Bounds() (all []Bound) {
	for _, c := range f.Table.Columns {
		var limits []float64
		for _, p := range f.Probes {
			for _, clause := range p.Runs[0].Clauses {
				if clause.Subject == c.Name && c.Source == ofMeasure {
					limits = append(limits, float64(clause.Right))
				}
			}
		}
		if limits = slices.Compact(limits); len(limits) == 1 {
			all = append(all, Bound{c, limits[0]})
		} else if len(limits) > 1 {
			all = append(all, Bound{c, math.NaN()})
		}
	}
	return all
}
