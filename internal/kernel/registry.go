package kernel

import (
	"reflect"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Registry is a language: the entries of some features, each with its code. It never changes, so runs may share it.
type Registry struct {
	Vocabulary  *vocab.Vocabulary
	features    []Feature
	numbers     map[reflect.Type]int // of the features, by their states
	definitions map[*vocab.Entry]owned[*entry.Definition]
	types       map[string]owned[entry.Type]
	operations  map[ir.Op]owned[entry.Linker]
}

// owned is some code, with the number of the feature whose state it takes.
type owned[Code any] struct {
	code    Code
	feature int
}

// NewRegistry adds the entries of some features to a vocabulary that has none. The features start, and their hooks are called, in this order.
func NewRegistry(grammar vocab.Vocabulary, features ...Feature) *Registry {
	r := &Registry{
		Vocabulary:  &grammar,
		features:    features,
		numbers:     map[reflect.Type]int{},
		definitions: map[*vocab.Entry]owned[*entry.Definition]{},
		types:       map[string]owned[entry.Type]{},
		operations:  map[ir.Op]owned[entry.Linker]{},
	}
	for number, feature := range features {
		r.add(number, feature)
	}
	bringTogether(grammar.Verbs, func(verb *vocab.Entry) string { return verb.Topic })
	bringTogether(grammar.Fields, func(field *vocab.Entry) string { return field.Params[0].Type })
	return r
}

func (r *Registry) add(number int, feature Feature) {
	define := func(list *[]*vocab.Entry, definitions []*entry.Definition) {
		for _, d := range definitions {
			*list = append(*list, &d.Entry)
			r.definitions[&d.Entry] = owned[*entry.Definition]{d, number}
		}
	}
	entries, v := feature.entries, r.Vocabulary
	define(&v.Kinds, entries.Kinds)
	define(&v.Verbs, entries.Verbs)
	define(&v.Fields, entries.Fields)
	v.Choices = append(v.Choices, entries.Choices...)

	r.numbers[feature.state] = number
	for _, t := range entries.Types {
		r.types[t.Name] = owned[entry.Type]{t, number}
	}
	for _, o := range entries.Operations {
		r.operations[o.Op] = owned[entry.Linker]{o.Link, number}
	}
}

// bringTogether moves the entries of each group to where its first one stands.
func bringTogether(entries []*vocab.Entry, group func(*vocab.Entry) string) {
	first := map[string]int{}
	for i, e := range slices.Backward(entries) {
		first[group(e)] = i
	}
	slices.SortStableFunc(entries, func(a, b *vocab.Entry) int { return first[group(a)] - first[group(b)] })
}

// Faults returns what its features have left undone. A test holds it to none.
func (r *Registry) Faults() []string {
	var faults []string
	for e, d := range r.definitions {
		if d.code.Call == nil && d.code.Declare == nil || e.Nests && d.code.Open == nil {
			faults = append(faults, e.Name+" has no code")
		}
		if e.Help == "" {
			faults = append(faults, e.Name+" has no help")
		}
	}

	for _, kind := range r.Vocabulary.Kinds {
		name, _, _ := strings.Cut(kind.Result, " of ")
		if name != "" && r.types[name].code.Show == nil {
			faults = append(faults, "a "+name+" cannot be printed: give its objects Named or Shown")
		}
	}
	for _, field := range r.Vocabulary.Fields {
		owner := field.Params[0].Type
		if owner != "process" && r.types[owner].code.Show == nil {
			faults = append(faults, "a "+owner+" cannot be printed: give its objects Named or Shown")
		}
	}

	for _, e := range slices.Concat(r.Vocabulary.Kinds, r.Vocabulary.Verbs) {
		faults = append(faults, r.unknownChoices(e)...)
	}
	slices.Sort(faults)
	return slices.Compact(faults)
}

func (r *Registry) unknownChoices(e *vocab.Entry) []string {
	var faults []string
	for _, param := range append([]vocab.Param{e.Subject}, e.Params...) {
		for _, name := range param.Choices {
			if !slices.ContainsFunc(r.Vocabulary.Choices, func(choice *vocab.Entry) bool { return choice.Name == name }) {
				faults = append(faults, "the choice "+name+" is not entered")
			}
		}
	}
	return faults
}
