package interp

import (
	"fmt"
	"path/filepath"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Chance is a call of bernoulli that could have gone either way, with the ways that it went in a run.
type Chance struct {
	Place       string // "file:line:column", with no folder
	True, False bool
}

// chance is what a run has left to chance.
type chance struct {
	drawn  bool
	queues bool // there are buffers or steady sources that draw, if the model has packets
	tosses []*toss
	tossAt map[source.Span]*toss
}

type toss struct {
	at   source.Span
	went [2]bool // false, true
}

// HasDrawn reports whether the seed may have had an effect so far. If a whole run has not drawn, every seed gives its results.
func (r *Run) HasDrawn() bool {
	return r.chance.drawn || r.chance.queues && r.config.Model == netmodels.Packet
}

// uniform draws a number above 0 and below 1.
func (r *Run) uniform() float64 {
	r.chance.drawn = true
	return r.stream.Uniform()
}

// tossAt makes the native of one call of bernoulli, which notes the ways that it goes.
func (r *Run) tossAt(at source.Span, bernoulli vm.Native) vm.Native {
	c := &r.chance
	if c.tossAt == nil {
		c.tossAt = map[source.Span]*toss{}
	}
	if c.tossAt[at] == nil {
		c.tossAt[at] = &toss{at: at}
		c.tosses = append(c.tosses, c.tossAt[at])
	}

	own := c.tossAt[at]
	return func(site *vm.Site, args []value.Value) (value.Value, error) {
		p := args[0].Num
		outcome, err := bernoulli(site, args)
		if p > 0 && p < 1 {
			own.went[int(outcome.Num)] = true
		}
		return outcome, err
	}
}

func (r *Run) chances() (all []Chance) {
	for _, t := range r.chance.tosses {
		if t.went != [2]bool{} {
			line, column := t.at.Position()
			all = append(all, Chance{Place: fmt.Sprintf("%s:%d:%d", filepath.Base(t.at.File.Path), line, column), False: t.went[0], True: t.went[1]})
		}
	}
	return all
}
