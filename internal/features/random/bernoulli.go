package random

import (
	"fmt"
	"path/filepath"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Chance is a call of bernoulli that could have gone either way, with the ways that it went in a run.
// A study warns of an event that none of its runs has seen.
type Chance struct {
	Place       string // "file:line:column", with no folder
	True, False bool
}

type toss struct {
	at   source.Span
	went [2]bool // false, true
}

func bernoulli(set *entries) {
	verb := drawVerb(set, "bernoulli", "bool", "True with a probability.")
	probability := number(verb, "probability", vocab.Fraction)

	verb.DoesAt(func(r *Random, at source.Span) entry.Code[Random] {
		own := r.toss(at)
		return func(r *Random, call entry.Call) (value.Value, error) {
			p := call.Number(probability)
			outcome := distuv.Bernoulli{P: p}.Quantile(r.draws.Uniform())
			if p > 0 && p < 1 {
				own.went[int(outcome)] = true
			}
			return value.Number(outcome), nil
		}
	})
}

func (r *Random) toss(at source.Span) *toss {
	if r.tossAt[at] == nil {
		r.tossAt[at] = &toss{at: at}
		r.tosses = append(r.tosses, r.tossAt[at])
	}
	return r.tossAt[at]
}

// Chances returns those that the run has come to.
func (r *Random) Chances() []Chance {
	var all []Chance
	for _, t := range r.tosses {
		if t.went != [2]bool{} {
			line, column := t.at.Position()
			all = append(all, Chance{Place: fmt.Sprintf("%s:%d:%d", filepath.Base(t.at.File.Path), line, column), False: t.went[0], True: t.went[1]})
		}
	}
	return all
}
