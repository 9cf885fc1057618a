package entry

import (
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Verb is one that is being entered. Give it its parameters, and then its code.
type Verb[S any] struct {
	Params
	definition *Definition
}

// Code carries out a verb. To block, it returns what Process.Block does. An error with no place gets that of the call.
type Code[S any] = func(state *S, call Call) (value.Value, error)

// Verb enters one. Its topic is the heading that the reference lists it under.
func (s *Set[S]) Verb(topic string, e vocab.Entry) *Verb[S] {
	d := s.addVerb(topic, &e)
	return &Verb[S]{Params{entry: &d.Entry}, d}
}

//go:noinline
func (c *Contents) addVerb(topic string, e *vocab.Entry) *Definition {
	d := &Definition{Entry: *e}
	d.Entry.Topic = topic
	c.Verbs = append(c.Verbs, d)
	return d
}

// Does gives a verb its code.
func (v *Verb[S]) Does(code Code[S]) {
	v.DoesAt(func(*S, source.Span) Code[S] { return code })
}

// DoesAt gives it code that is made for each place where a script calls it.
func (v *Verb[S]) DoesAt(codeFor func(*S, source.Span) Code[S]) {
	v.definition.Call = func(state any, at *ir.Node) vm.Native {
		own := stateOf[S](state)
		code := codeFor(own, at.Span)
		return func(site *vm.Site, args []value.Value) (value.Value, error) { return code(own, Call{site, args}) }
	}
}

// Answers is Does for code that cannot fail or block.
func (v *Verb[S]) Answers(code func(state *S, call Call) value.Value) {
	v.definition.Call = func(state any, _ *ir.Node) vm.Native {
		own := stateOf[S](state)
		return func(site *vm.Site, args []value.Value) (value.Value, error) { return code(own, Call{site, args}), nil }
	}
}

// Acts is Does for a verb that has no result.
func (v *Verb[S]) Acts(code func(state *S, call Call) error) {
	v.definition.Call = func(state any, _ *ir.Node) vm.Native {
		own := stateOf[S](state)
		return func(site *vm.Site, args []value.Value) (value.Value, error) {
			return value.Value{}, code(own, Call{site, args})
		}
	}
}
