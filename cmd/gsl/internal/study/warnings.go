package study

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/interp"
)

// The ways that a call of bernoulli has gone.
const (
	wentFalse = 1 << iota
	wentTrue
)

func (r *Record) drew() bool { return r.Random && !r.Fixed }

func (r *Row) drew() bool { return slices.ContainsFunc(r.Runs, (*Record).drew) }

// oneSidedChances returns the calls of bernoulli that went one way in all the runs, by place, with that way.
func (r *Row) oneSidedChances() map[string]uint8 {
	ways := map[string]uint8{}
	for _, run := range r.Runs {
		for place, went := range run.Chances {
			ways[place] |= went
		}
	}
	maps.DeleteFunc(ways, func(_ string, went uint8) bool { return went == wentFalse|wentTrue })
	return ways
}

// Warnings returns the reasons to doubt a study's table, or its finding if it has one.
func (s *Study) Warnings(t *Table, f *Finding) []interp.Warning {
	rows := t.Rows
	var statistical []warning.Warning
	if f == nil {
		statistical = slices.Concat(t.imprecision(), t.unseenEvents(), t.skew())
	} else {
		rows = rowsOf(f.decisive())
		statistical = f.doubts()
	}
	return s.withRunWarnings(t, rows, statistical)
}

func (s *Study) withRunWarnings(t *Table, rows []*Row, statistical []warning.Warning) []interp.Warning {
	all := t.runWarnings(rows)
	if t.Kind == Gap {
		all = t.modelWarnings()
	}
	for _, w := range s.setUpWarnings {
		if !slices.ContainsFunc(all, func(other warning.Warning) bool { return other.Code == w.Code && other.Place == w.Place }) {
			all = append(all, w)
		}
	}
	shown := warning.Sift(slices.Concat(all, statistical, t.otherVersions(s.version)), s.allowed)
	return warning.Convert[interp.Warning](shown)
}

// runWarnings gives each of the runs' own once, and says so if only some runs had it.
func (t *Table) runWarnings(rows []*Row) (all []warning.Warning) {
	type site struct{ code, place string }
	index := map[site]int{}
	var counts []int
	var firsts []string
	total := 0
	for _, row := range rows {
		for _, run := range row.Runs {
			total++
			for _, w := range run.warnings() {
				i, known := index[site{w.Code, w.Place}]
				if !known {
					i = len(all)
					index[site{w.Code, w.Place}] = i
					all, counts, firsts = append(all, w), append(counts, 0), append(firsts, t.describeRun(row, run))
				}
				counts[i]++
			}
		}
	}

	for i := range all {
		if counts[i] < total {
			all[i].Message += fmt.Sprintf(" (in %d of %d runs, first with %s)", counts[i], total, firsts[i])
		}
	}
	return all
}

// warnings makes up the one that a record of 0.1.0 has only a flag for.
func (r *Record) warnings() []warning.Warning {
	if r.Early && r.Version == "0.1.0" {
		return []warning.Warning{warning.New(warning.Warmup, "the run ended during its warm-up, so its statistics are empty").Mendf("shorten the warm-up")}
	}
	return warning.Convert[warning.Warning](r.Warnings)
}

func (t *Table) otherVersions(version string) []warning.Warning {
	counts := map[string]int{}
	for _, row := range t.Rows {
		for _, run := range row.Runs {
			counts[run.Version]++
		}
	}
	if len(counts) == 0 || len(counts) == 1 && counts[version] > 0 {
		return nil
	}

	var parts []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d by gsl %s", counts[name], name))
	}
	opening := "these runs were made by another version: "
	if len(counts) > 1 {
		opening = "this study mixes runs of different versions: "
	}
	return []warning.Warning{warning.New(warning.MixedVersions, "%s%s", opening, strings.Join(parts, ", ")).
		Mendf("a later version may have corrected a result; use another folder for --out to do them all with gsl %s", version)}
}

func (t *Table) imprecision() []warning.Warning {
	loose := 0
	for i := range t.Rows {
		if t.Precision > 0 && t.widest(i) > t.Precision {
			loose++
		}
	}
	if loose == 0 {
		return nil
	}
	return []warning.Warning{warning.New(warning.Imprecise, "at %d of %d points, %d runs did not reach the precision", loose, len(t.Rows), t.MaxRuns).
		Mendf("raise --max-runs, or name the figures that count with --metric")}
}

// atPoint names a point within a sentence.
func (t *Table) atPoint(row *Row) string {
	if len(row.Values) == 0 {
		return ""
	}
	return " with " + t.Label(row.Point)
}

func (t *Table) skew() (all []warning.Warning) {
	for _, c := range t.Headline() {
		i := 0
		for i < len(t.Rows) && !tooSkewed(t.samples[i][c]) {
			i++
		}
		if i < len(t.Rows) {
			row := t.Rows[i]
			all = append(all, warning.New(warning.Skewed, "a few of the %d runs%s decide the mean of %s, so its interval is likely too narrow", len(row.Runs), t.atPoint(row), c.Name).
				Mendf("raise --runs, or make the runs longer"))
		}
	}
	return all
}

const rareMend = "if a rare event would change that, raise --runs or make the runs longer"

// unseenEvents gives each cause once, for the first point that has it.
func (t *Table) unseenEvents() (all []warning.Warning) {
	named := map[Column]bool{}
	for i, row := range t.Rows {
		if len(row.Runs) < 2 || !row.drew() {
			continue
		}
		for _, c := range t.Headline() {
			if !named[c] && t.mayHideEvent(i, c) {
				named[c] = true
				all = append(all, t.constantWarning(row, c.Name, t.Estimate(i, c).Mean, t.Level()))
			}
		}
	}
	if len(all) == 0 {
		all = t.sameSides()
	}
	return append(all, t.chanceWarnings(t.Rows)...)
}

// mayHideEvent reports whether a figure's interval is 0, and not plainly because the figure is a constant beside others that vary.
func (t *Table) mayHideEvent(row int, c Column) bool {
	e := t.Estimate(row, c)
	if !e.isConstant() {
		return false
	}
	if e.Mean == 0 && c != endColumn() || e.Mean == 1 && c.Unit == "" {
		return true
	}
	return !slices.ContainsFunc(t.Columns, func(other Column) bool { return t.Estimate(row, other).Varies() })
}

func (t *Table) constantWarning(row *Row, name string, value, level float64) warning.Warning {
	was := "the same"
	if value == 0 {
		was = "0"
	}
	return warning.New(warning.UnseenEvent, "%s was %s in every run%s, but an event of one run in %.0f, or a rarer one, could be missing from them all",
		name, was, t.atPoint(row), math.Ceil(1/rarestSeen(len(row.Runs), level))).Mendf(rareMend)
}

// sameSides finds a side that chance has never made to differ from the first, though the runs are random.
func (t *Table) sameSides() (all []warning.Warning) {
	for side := 1; side < len(t.Rows) && t.Kind == Compare; side++ {
		if !t.Rows[0].drew() && !t.Rows[side].drew() {
			continue
		}
		varies := slices.ContainsFunc(t.Columns, func(c Column) bool {
			return t.difference(side, c).Varies()
		})
		same := slices.IndexFunc(t.Headline(), func(c Column) bool { return t.difference(side, c).Verdict == Same })
		if !varies && same >= 0 {
			all = append(all, warning.New(warning.UnseenEvent, "%s was the same for %s and %s in all %d runs, which may lack the event that tells them apart",
				t.Headline()[same].Name, t.Rows[side].Values[0], t.Rows[0].Values[0], len(t.Rows[side].Runs)).Mendf(rareMend))
		}
	}
	return all
}

func (t *Table) chanceWarnings(rows []*Row) (all []warning.Warning) {
	named := map[string]bool{}
	for _, row := range rows {
		ways := row.oneSidedChances()
		for _, place := range slices.Sorted(maps.Keys(ways)) {
			if named[place] || len(row.Runs) < 2 {
				continue
			}
			named[place] = true
			w := warning.New(warning.UnseenEvent, "this bernoulli was never %v in %d runs%s, so no figure or interval allows for that", ways[place] == wentFalse, len(row.Runs), t.atPoint(row)).
				Mendf("do more runs, or make them longer")
			w.Place = place
			all = append(all, w)
		}
	}
	return all
}

// decisive returns the probes that a finding rests on.
func (f *Finding) decisive() (probes []*Probe) {
	for _, p := range f.Probes {
		if p == f.Answer || p == f.Good || p == f.Bad {
			probes = append(probes, p)
		}
	}
	if len(probes) == 0 {
		return f.Probes
	}
	return probes
}

func (f *Finding) doubts() []warning.Warning {
	t := f.Table
	all := t.chanceWarnings(rowsOf(f.decisive()))
	blind := slices.IndexFunc(f.decisive(), func(p *Probe) bool { return p.zero != "" })
	if blind >= 0 {
		p := f.decisive()[blind]
		all = append(all, t.constantWarning(p.Row, p.zero, 0, t.Sureness()).Mendf("if a rare event would change that, raise --max-runs or make the runs longer"))
	}

	return append(all, t.failureWarning("the condition counts as not met where a run fails")...)
}

func (t *Table) failureWarning(mend string) []warning.Warning {
	failure := t.Failure()
	if failure == nil {
		return nil
	}
	said, _, _ := strings.Cut(strings.Replace(failure.Error(), "\n", " ", 1), "\n")
	return []warning.Warning{warning.New(warning.FailedRuns, "%s", said).Mendf("%s", mend)}
}
