package study

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/interp"
	text "github.com/gsl-sim/gsl/lang/source"
)

const (
	wideFlat = 0.05 // in positions: flat ground that is worth a warning
	// A step to measure an effect starts at slopeStep, in positions, and is scaled to move the figures by about usualEffect.
	slopeStep, widestStep, usualEffect = 0.01, 0.1, 0.05
	// Params cannot be told apart if some mix of their effects, each of length 1, is shorter than this.
	leastSeparation = 0.02
	leastPart       = 0.1 // of a param that is named as one of such a mix
	poorError       = 0.2
)

// An influence is what one param does around the fitted values.
type influence struct {
	flatFrom, flatTo float64   // the positions between which it changes nothing
	effect           []float64 // on each observation, of a small step across that
}

// FitWarnings returns the reasons to doubt a fitting.
func (s *Study) FitWarnings(f *Fitting) []interp.Warning {
	return s.withRunWarnings(f.Table, f.Table.Rows, slices.Concat(f.doubts, f.Table.chanceWarnings(f.Table.Rows)))
}

func (s *seeker) influenceOf(best position, axis int) (in influence) {
	in.flatFrom, _ = s.edge(best, axis, 0)
	in.flatTo, _ = s.edge(best, axis, 1)

	// On a curved response, two params that do the same look alike only over steps that do as much.
	step := slopeStep
	for range 3 {
		effect := s.effectBetween(best, best.with(axis, in.flatFrom-step), best.with(axis, in.flatTo+step))
		size := floats.Norm(effect, 2) / math.Sqrt(float64(len(effect)))
		if !(size > 0) {
			break
		}
		in.effect = effect
		step = min(max(step*usualEffect/size, edgeWidth), widestStep)
	}
	return in
}

// effectBetween puts the best position in the place of one whose runs fail.
func (s *seeker) effectBetween(best, from, to position) (effect []float64) {
	below, above := s.trialAt(from), s.trialAt(to)
	if below.cutShort() != nil {
		below = s.trialAt(best)
	}
	if above.cutShort() != nil {
		above = s.trialAt(best)
	}
	for _, o := range s.goal {
		effect = append(effect, o.ErrorOf(above.mean(o))-o.ErrorOf(below.mean(o)))
	}
	return effect
}

func (f *fit) doubtsOfParams(ctx context.Context, best position) (all []warning.Warning) {
	influences := make([]influence, len(f.free))
	f.inStep(ctx, len(f.free), func(axis int, s *seeker) { influences[axis] = s.influenceOf(best, axis) })

	var names []string
	var effects [][]float64
	for axis, free := range f.free {
		in, value := influences[axis], free.at(best[axis])
		from, to := free.at(in.flatFrom), free.at(in.flatTo)
		switch {
		case from == free.low && to == free.high:
			all = append(all, warning.New(warning.NoEffect, "%s has no effect on the measured figures here, so its fitted value means nothing", free.Name).
				Mendf("give it a value with --set, or measure something that depends on it"))
			continue
		case from < to && in.flatTo-in.flatFrom > wideFlat:
			all = append(all, warning.New(warning.NoEffect, "%s has no effect from %s to %s, so any value between them fits as well", free.Name, free.text(from), free.text(to)).
				Mendf("add a row in which it matters"))
			continue
		case value == free.low || value == free.high:
			all = append(all, warning.New(warning.OnBound, "%s lies on the bound of its range, at %s, so a value beyond that may fit better", free.Name, free.text(value)).
				Mendf("widen the range; if no such value makes sense, the model may lack something"))
		}

		length := floats.Norm(in.effect, 2)
		if length > 0 && !math.IsInf(length, 0) {
			floats.Scale(1/length, in.effect)
			names = append(names, free.Name)
			effects = append(effects, in.effect)
		}
	}

	tied := confounded(names, effects)
	if len(tied) > 1 {
		all = append(all, warning.New(warning.Confounded, "the data cannot tell %s apart: a change in one can be made up for by the rest, so other values fit as well", text.List(tied, "and")).
			Mendf("give one a value with --set, or add rows or metrics on which they act differently"))
	}
	return all
}

// confounded returns the params whose effects nearly cancel in some mix. Such a mix is an eigenvector of their products.
func confounded(names []string, effects [][]float64) (tied []string) {
	if len(names) < 2 {
		return nil
	}
	products := mat.NewSymDense(len(names), nil)
	for i, a := range effects {
		for j, b := range effects {
			products.SetSym(i, j, floats.Dot(a, b))
		}
	}
	var eigen mat.EigenSym
	solved := eigen.Factorize(products, true)
	if !solved {
		return nil
	}
	var mixes mat.Dense
	eigen.VectorsTo(&mixes)

	for i, name := range names {
		part := 0.0
		for mix, square := range eigen.Values(nil) {
			if square < leastSeparation*leastSeparation {
				part = math.Hypot(part, mixes.At(i, mix))
			}
		}
		if part > leastPart {
			tied = append(tied, name)
		}
	}
	return tied
}

// failedRuns leaves out the probes for whole numbers, which are meant to fail.
func (f *fit) failedRuns() []warning.Warning {
	return f.tabulate(f.inOrder[f.probed:]).failureWarning("the fit keeps away from values at which a run fails; narrow the ranges to leave them out")
}

func (f *Fitting) poorness() []warning.Warning {
	if f.Error <= poorError {
		return nil
	}
	return []warning.Warning{warning.New(warning.PoorFit, "the best values that were found still miss the measurements by %.0f%%", 100*f.Error).
		Mendf("check the table's units and the ranges; if they are right, the model lacks something")}
}
