package study

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"
)

const scanProbes = 9

// The outcomes of a search.
const (
	Found       = "found"
	NeverMet    = "never met"
	NotMonotone = "not monotone"
)

// A Finding is the outcome of a search.
type Finding struct {
	Outcome string
	Most    bool
	Answer  *Probe
	// Good and Bad are the nearest values where it surely holds and surely fails, if there are any.
	// If it is not monotone they are in the wrong order, and may be only settled.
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
	// thorough is set once all its runs have overturned what a probe's first few said. Every probe then gets them all.
	thorough bool
}

// Search looks for the least value, or the greatest, at which the design's first measure holds.
// A few runs at each value steer it, and the values that its finding rests on get all the runs that they may.
func (s *Study) Search(ctx context.Context, ladder Ladder, most bool) (*Finding, error) {
	f := &search{Study: s, Ladder: ladder, most: most, probes: map[string]*Probe{}}
	finding, err := f.attempt(ctx)
	if err != nil || !f.thorough {
		return finding, err
	}
	return f.attempt(ctx)
}

// attempt scans the range, bisects where the verdict turns, and then steps outwards until it is sure on both sides.
func (f *search) attempt(ctx context.Context) (*Finding, error) {
	var scan []int
	for i := range scanProbes {
		scan = append(scan, int(float64(i)*float64(f.Rungs-1)/(scanProbes-1)))
	}
	err := f.try(ctx, scan...)
	if err != nil {
		return nil, err
	}

	first := slices.IndexFunc(scan, func(rung int) bool { return f.at(rung).Holds })
	if first < 0 {
		return f.confirmAndConclude(ctx, nil, scan[len(scan)-1])
	}
	good, _ := f.reversal()
	if good != nil {
		return f.confirmAndConclude(ctx, nil)
	}

	low, high := -1, scan[first]
	if first > 0 {
		low = scan[first-1]
	}
	low, high, err = f.bisect(ctx, low, high)
	if err == nil {
		err = errors.Join(f.stepOut(ctx, low, -1), f.stepOut(ctx, high, 1))
	}
	if err != nil {
		return nil, err
	}

	finding, err := f.confirmAndConclude(ctx, f.at(high))
	if err != nil {
		return nil, err
	}
	finding.AtEnd = high == 0
	finding.Adjacent = low >= 0 && finding.Bad == f.at(low) && finding.Good == f.at(high)
	return finding, nil
}

func (f *search) bisect(ctx context.Context, low, high int) (fails, holds int, err error) {
	for high-low > 1 {
		middle := (low + high) / 2
		err := f.try(ctx, middle)
		if err != nil {
			return 0, 0, err
		}
		if f.at(middle).Holds {
			high = middle
		} else {
			low = middle
		}
	}
	return low, high, nil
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
		err := f.confirm(ctx, rung)
		if err != nil || f.at(rung).Settled {
			return err
		}
	}
	return nil
}

// try doubles the runs at each rung until its verdict is settled or they run out.
func (f *search) try(ctx context.Context, rungs ...int) error {
	var open []*Probe
	for _, rung := range rungs {
		if f.at(rung) == nil {
			f.probes[f.value(rung)] = &Probe{Row: &Row{Point: f.point(f.value(rung)), want: f.Runs}, rung: rung}
			open = append(open, f.at(rung))
		}
	}
	for len(open) > 0 {
		err := f.judgeAll(ctx, open)
		if err != nil {
			return err
		}
		open = slices.DeleteFunc(open, func(p *Probe) bool { return p.Settled && !p.alike || p.want >= f.MaxRuns })
		for _, p := range open {
			p.want = min(2*p.want, f.MaxRuns)
		}
	}

	if f.thorough {
		return f.complete(ctx, rungs)
	}
	return nil
}

// confirm gives some rungs all the runs that they may have, unless they are sure without.
func (f *search) confirm(ctx context.Context, rungs ...int) error {
	err := f.try(ctx, rungs...)
	if err != nil {
		return err
	}
	return f.complete(ctx, rungs)
}

func (f *search) complete(ctx context.Context, rungs []int) error {
	var short []*Probe
	held := map[*Probe]bool{}
	for _, rung := range rungs {
		p := f.at(rung)
		if !p.Sure && p.want < f.MaxRuns {
			p.want = f.MaxRuns
			held[p] = p.Holds
			short = append(short, p)
		}
	}

	err := f.judgeAll(ctx, short)
	for _, p := range short {
		f.thorough = f.thorough || p.Holds != held[p]
	}
	return err
}

func (f *search) judgeAll(ctx context.Context, probes []*Probe) error {
	err := f.fill(ctx, rowsOf(probes))
	for i := 0; i < len(probes) && err == nil; i++ {
		err = probes[i].judge(f.Design)
	}
	return err
}

func rowsOf(probes []*Probe) []*Row {
	rows := make([]*Row, len(probes))
	for i, p := range probes {
		rows[i] = p.Row
	}
	return rows
}

func (f *search) inOrder() []*Probe {
	return slices.SortedFunc(maps.Values(f.probes), func(a, b *Probe) int { return a.rung - b.rung })
}

// reversal returns a value where the condition holds and a later one where it fails, if the settled ones have such.
func (f *search) reversal() (good, bad *Probe) {
	for _, p := range f.inOrder() {
		switch {
		case !p.Settled:
		case p.Holds && good == nil:
			good = p
		case !p.Holds && good != nil:
			return good, p
		}
	}
	return nil, nil
}

// confirmAndConclude first confirms some rungs, and any reversal.
func (f *search) confirmAndConclude(ctx context.Context, answer *Probe, rungs ...int) (*Finding, error) {
	good, bad := f.reversal()
	if good != nil {
		rungs = append(rungs, good.rung, bad.rung)
	}
	err := f.confirm(ctx, rungs...)
	if err != nil {
		return nil, err
	}

	// If more runs have taken the reversal away, the search is to be done again.
	still, _ := f.reversal()
	f.thorough = f.thorough || good != nil && still != good
	return f.conclude(answer), nil
}

func (f *search) conclude(answer *Probe) *Finding {
	finding := &Finding{Outcome: Found, Most: f.most, Answer: answer, Probes: f.inOrder()}
	for _, p := range finding.Probes {
		switch {
		case !p.Sure:
		case p.Holds && finding.Good == nil:
			finding.Good = p
		case !p.Holds:
			finding.Bad = p
		}
	}

	good, bad := f.reversal()
	switch {
	case good != nil:
		finding.Outcome, finding.Answer = NotMonotone, nil
		finding.Good, finding.Bad = good, bad
	case answer == nil:
		finding.Outcome = NeverMet
	}

	if f.most {
		slices.Reverse(finding.Probes)
	}
	finding.Table = f.tabulate(rowsOf(finding.Probes))
	return finding
}

// Blind returns n such that an event rarer than one run in n may be missing from the runs behind the finding. It is 0 if they draw nothing.
func (f *Finding) Blind() int {
	if !slices.ContainsFunc(f.decisive(), func(p *Probe) bool { return p.drew() }) {
		return 0
	}
	return int(1 / rarestSeen(f.Table.MaxRuns, f.Table.Sureness()))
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

		limits = slices.Compact(limits)
		if len(limits) == 1 {
			all = append(all, Bound{c, limits[0]})
		} else if len(limits) > 1 {
			all = append(all, Bound{c, math.NaN()})
		}
	}
	return all
}
