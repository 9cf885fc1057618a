package profiles

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A Signal is a key's value at the start, with the playback that changes it, if any.
type Signal struct {
	Initial  float64
	playback *playback
}

// IsZero reports whether it is the constant 0.
func (s Signal) IsZero() bool { return s.Initial == 0 && s.playback == nil }

// SignalOf checks a key that may hold a profile. An absent key is true.
func (p *Profiles) SignalOf(key entry.Arg) (Signal, error) {
	if !key.Given() || key.Node.Type.Kind != ir.Profile {
		return Signal{Initial: key.Or(1)}, nil
	}
	given := p.all[int(key.Num)]
	if given.points != nil {
		initial, err := given.start(key)
		return Signal{initial, &playback{points: given.points, scale: 1}}, err
	}

	sample := p.sampler(given, key)
	initial, err := sample(0)
	return Signal{initial, &playback{sample: sample, step: given.step, next: 1}}, err
}

// boundOf lets a speed or a bandwidth be 0 for a while, though not for good.
func boundOf(key entry.Arg) vocab.Bound {
	if key.Param.Bound == vocab.Positive {
		return vocab.NotNegative
	}
	return key.Param.Bound
}

func (p *Profiles) sampler(given *profile, key entry.Arg) func(time float64) (float64, error) {
	p.sampled++
	stream := p.run.Draws.For("profiles", p.sampled)
	return func(time float64) (float64, error) {
		v, err := p.run.Evaluate(given.function.Value, stream, value.Number(time))
		switch {
		case err != nil:
			return 0, err
		case v.Missing():
			return 0, vm.Missing(v, given.function.Node)
		case !boundOf(key).Holds(v.Num):
			return 0, source.Place(boundOf(key).Explain(key.Param.Name+" at "+say.Seconds(time), v.Num, key.Node.Type.Elem.Dim), given.at)
		}
		return v.Num, nil
	}
}

// start holds the points to a key's bound, and returns the value at time 0.
func (p *profile) start(key entry.Arg) (float64, error) {
	name, dim, bound := key.Param.Name, key.Node.Type.Elem.Dim, boundOf(key)
	if !slices.Contains(p.checked, key.Param) {
		err := platform.CheckProfile(p.points, name, dim, bound)
		if err != nil {
			return 0, err
		}
		p.checked = append(p.checked, key.Param)
	}

	first := p.points.Points[0]
	switch {
	case first.Time == 0:
		return first.Value, nil
	case p.initial.Given() && !bound.Holds(p.initial.Num):
		return 0, source.Place(bound.Explain(name, p.initial.Num, dim), p.initial.Node.Span)
	case p.initial.Given() || key.Node.Type.Elem.Kind == ir.Bool:
		return p.initial.Or(1), nil
	}
	return 0, source.Errorf(p.at, "this profile gives no %s before %s", name, say.Seconds(first.Time)).Mendf("add a point at 0s, or initial = ...")
}
