package kernel

import (
	"fmt"
	"reflect"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
)

// A Feature is one package's part of the language: its entries, and the way to make its state for a run.
type Feature struct {
	state   reflect.Type
	start   func(*Run) any
	entries entry.Contents
}

// NewFeature takes the function that makes the state and adds its hooks, and those that enter its kinds, verbs and fields.
func NewFeature[S any](start func(*Run) *S, enter ...func(*entry.Set[S])) Feature {
	var set entry.Set[S]
	for _, add := range enter {
		add(&set)
	}
	return Feature{reflect.TypeFor[S](), func(r *Run) any { return start(r) }, set.Contents}
}

// State returns a feature's state in a run. A feature that needs another asks for it as it starts, so that one starts first.
func State[S any](r *Run) *S {
	number, listed := r.Script.Registry.numbers[reflect.TypeFor[S]()]
	if !listed {
		panic(fmt.Sprint("the list of features lacks that of ", reflect.TypeFor[S]()))
	}
	state, _ := r.state(number).(*S)
	return state
}

func (r *Run) state(feature int) any {
	if r.states[feature] == nil {
		r.states[feature] = r.Script.Registry.features[feature].start(r)
	}
	return r.states[feature]
}
