// Package profiles is the verb profile: the values of keys that change with time.
package profiles

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, fromPoints, fromFile, fromFunc) }

type entries = entry.Set[Profiles]

func profileVerb(set *entries, help string) *entry.Verb[Profiles] {
	return set.Verb("The platform", vocab.Entry{Name: "profile", Result: "profile of T", Help: help})
}

// pointParams are those that follow the points of a profile.
type pointParams struct{ period, initial entry.Param }

func addPointParams(params *entry.Params) pointParams {
	return pointParams{
		period:  params.Optional("period", "time", vocab.Positive, "after which the points come again"),
		initial: params.Optional("initial", "T", vocab.Unbounded, "the value before the first point"),
	}
}

func (params pointParams) profile(p *Profiles, call entry.Call, points *trace.Profile) (value.Value, error) {
	if call.Given(params.period) {
		var err error
		points, err = points.Repeated(call.Number(params.period), call.Node(params.period).Span)
		if err != nil {
			return value.Value{}, err
		}
	}
	return p.add(&profile{points: points, initial: call.Arg(params.initial), at: call.Span()}), nil
}

func fromPoints(set *entries) {
	verb := profileVerb(set, "A value for a key that changes in steps, as in profile({0s: 10MB/s, 1h: 2MB/s}).")
	given := verb.Takes("points", "map of time to T")
	rest := addPointParams(&verb.Params)

	verb.Does(func(p *Profiles, call entry.Call) (value.Value, error) {
		points, err := pointsOf(call.Arg(given))
		if err != nil {
			return value.Value{}, err
		}
		return rest.profile(p, call, points)
	})
}

func fromFile(set *entries) {
	verb := profileVerb(set, "The same, from a file with a time and a value on each line.")
	file := verb.Takes("file", "string")
	rest := addPointParams(&verb.Params)

	verb.Does(func(p *Profiles, call entry.Call) (value.Value, error) {
		points, err := p.read(p.run.Path(call.Value(file), call.Use()), call.Use().Type.Elem.Dim)
		if err != nil {
			return value.Value{}, err
		}
		return rest.profile(p, call, points)
	})
}

func fromFunc(set *entries) {
	verb := profileVerb(set, "The same, from a func of the time, which is called at 0 and after every step.")
	function := verb.Takes("func", "func of time to T")
	step := verb.Required("step", "time", vocab.Positive, "the time between two calls")

	verb.Answers(func(p *Profiles, call entry.Call) value.Value {
		return p.add(&profile{function: call.Arg(function), step: call.Number(step), at: call.Span()})
	})
}

// UpKey adds the key by which a host or a link fails and comes back.
func UpKey(keys *entry.Params) entry.Param {
	return keys.Param(vocab.Param{Name: "up", Type: "bool", Optional: true, Varies: true, Help: "whether it works; it does unless this says otherwise"})
}
