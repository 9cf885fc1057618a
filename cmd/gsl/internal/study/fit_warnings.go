package study

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	axis             int
	flatFrom, flatTo float64 // the positions between which it changes nothing
	isFlat           bool    // those are far apart
	// A small step across them moves the relative errors in a direction of length 1, and so far for each unit of the param. With no effect, that is nil.
	direction []float64
	slope     float64
}

// FitWarnings returns the reasons to doubt a fitting.
func (s *Study) FitWarnings(f *Fitting) []interp.Warning {
	return s.withRunWarnings(f.Table, f.Table.Rows, slices.Concat(f.doubts, f.Table.chanceWarnings(f.Table.Rows)))
}

func (f *fit) influences(ctx context.Context, best position) []influence {
	all := make([]influence, len(f.free))
	f.inStep(ctx, len(f.free), func(axis int, s *seeker) { all[axis] = s.influenceOf(best, axis) })
	return all
}

func (s *seeker) influenceOf(best position, axis int) influence {
	in := influence{axis: axis}
	in.flatFrom, _ = s.edge(best, axis, 0)
	in.flatTo, _ = s.edge(best, axis, 1)
	free := s.free[axis]
	from, to := free.at(in.flatFrom), free.at(in.flatTo)
	in.isFlat = from < to && in.flatTo-in.flatFrom > wideFlat || from == free.low && to == free.high

	// On a curved response, two params that do the same look alike only over steps that do as much.
	step := slopeStep
	for range 3 {
		below := s.endingWell(best.with(axis, in.flatFrom-step), best)
		above := s.endingWell(best.with(axis, in.flatTo+step), best)
		effect := s.effectBetween(below, above)
		length := floats.Norm(effect, 2)
		if !(length > 0) {
			break
		}
		if !in.isFlat && !math.IsInf(length, 0) {
			floats.Scale(1/length, effect)
			in.direction = effect
			in.slope = length / (free.at(above[axis]) - free.at(below[axis]))
		}
		size := length / math.Sqrt(float64(len(effect)))
		step = min(max(step*usualEffect/size, edgeWidth), widestStep)
	}
	return in
}

// endingWell puts the best position in the place of one whose runs fail.
func (s *seeker) endingWell(at, best position) position {
	if s.trialAt(at).cutShort() != nil {
		return best
	}
	return at
}

func (s *seeker) effectBetween(from, to position) (effect []float64) {
	below, above := s.trialAt(from), s.trialAt(to)
	for _, o := range s.goal {
		effect = append(effect, o.ErrorOf(above.mean(o))-o.ErrorOf(below.mean(o)))
	}
	return effect
}

func (f *fit) doubtsOfParams(best position, influences []influence) (all []warning.Warning) {
	for axis, free := range f.free {
		in, value := influences[axis], free.at(best[axis])
		from, to := free.at(in.flatFrom), free.at(in.flatTo)
		switch {
		case from == free.low && to == free.high:
			all = append(all, warning.New(warning.NoEffect, "%s has no effect on the measured figures here, so its fitted value means nothing", free.Name).
				Mendf("give it a value with --set, or measure something that depends on it"))
		case in.isFlat:
			all = append(all, warning.New(warning.NoEffect, "%s has no effect from %s to %s, so any value between them fits as well", free.Name, free.text(from), free.text(to)).
				Mendf("add a row in which it matters"))
		case free.isBound(value):
			all = append(all, warning.New(warning.OnBound, "%s lies on the bound of its range, at %s, so a value beyond that may fit better", free.Name, free.text(value)).
				Mendf("widen the range; if no such value makes sense, the model may lack something"))
		}
	}

	tied := f.confounded(withEffect(influences))
	if len(tied) > 1 {
		all = append(all, warning.New(warning.Confounded, "the data cannot tell %s apart: a change in one can be made up for by the rest, so other values fit as well", text.List(tied, "and")).
			Mendf("give one a value with --set, or add rows or metrics on which they act differently"))
	}
	return all
}

func withEffect(all []influence) []influence {
	return slices.DeleteFunc(slices.Clone(all), func(in influence) bool { return in.direction == nil })
}

// confounded returns the params whose effects nearly cancel in some mix.
func (f *fit) confounded(acting []influence) (tied []string) {
	squares, mixes := mixesOf(acting)
	for i, in := range acting {
		part := 0.0
		for mix, square := range squares {
			if square < leastSeparation*leastSeparation {
				part = math.Hypot(part, mixes.At(i, mix))
			}
		}
		if part > leastPart {
			tied = append(tied, f.free[in.axis].Name)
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
