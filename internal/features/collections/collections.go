// Package collections is the verbs of lists, maps and text.
package collections

import (
	"strings"
	"unicode/utf8"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, lenVerbs, containsVerbs, appendVerb, insertVerb, removeVerb, repeatVerb, sliceVerb, sortedVerb, reversedVerb, copyVerbs,
		getVerb, deleteVerb, listingVerbs, strVerb, printVerb)
}

type entries = entry.Set[Collections]

// Collections has no state of its own.
type Collections struct {
	run     *kernel.Run
	machine *vm.Machine
}

func start(run *kernel.Run) *Collections { return &Collections{run, run.Machine} }

const topic = "Lists, maps and text"

func newVerb(set *entries, name, result, help string) *entry.Verb[Collections] {
	return set.Verb(topic, vocab.Entry{Name: name, Result: result, Help: help})
}

// For lists and maps, the machine has an instruction that does the same.
func lenVerbs(set *entries) {
	length := func(param, typeName, help string, of func(*value.Object) int) {
		verb := newVerb(set, "len", "number", help)
		given := verb.Takes(param, typeName)
		verb.Answers(func(_ *Collections, call entry.Call) value.Value { return value.Number(of(call.Object(given))) })
	}
	length("items", "sequence of T", "The number of items.", (*value.Object).Len)
	length("map", "map of K to T", "The number of keys.", (*value.Object).Len)
	length("text", "string", "The number of characters.", func(text *value.Object) int { return utf8.RuneCountInString(text.Text) })
}

func containsVerbs(set *entries) {
	inList := newVerb(set, "contains", "bool", "Whether an item is among them.")
	items := inList.Takes("items", "sequence of T")
	item := inList.Takes("item", "T or nil")
	inList.Does(func(c *Collections, call entry.Call) (value.Value, error) {
		return c.contains(call.Object(items).Items, call.Value(item))
	})

	inMap := newVerb(set, "contains", "bool", "Whether a map has a key.")
	table := inMap.Takes("map", "map of K to T")
	key := inMap.Takes("key", "K")
	inMap.Answers(func(_ *Collections, call entry.Call) value.Value {
		return value.Bool(call.Object(table).Find(call.Value(key)) >= 0)
	})

	inText := newVerb(set, "contains", "bool", "Whether a text has a part.")
	text := inText.Takes("text", "string")
	part := inText.Takes("part", "string")
	inText.Answers(func(_ *Collections, call entry.Call) value.Value {
		return value.Bool(strings.Contains(call.Text(text), call.Text(part)))
	})
}

func (c *Collections) contains(items []value.Value, wanted value.Value) (value.Value, error) {
	for _, item := range items {
		c.machine.Spend(2)
		equal, err := c.machine.Equal(item, wanted)
		if equal || err != nil {
			return value.Bool(equal), err
		}
	}
	return value.Bool(false), nil
}

func copyVerbs(set *entries) {
	ofList := newVerb(set, "copy", "list of T", "A new list with copies of the items, all the way down.")
	items := ofList.Takes("items", "sequence of T")
	ofList.Does(func(c *Collections, call entry.Call) (value.Value, error) {
		return c.machine.Copy(value.ListOf(call.Object(items).Items))
	})

	ofOther := newVerb(set, "copy", "T", "A copy of a map or a record, all the way down.")
	original := ofOther.Takes("value", "T")
	ofOther.Does(func(c *Collections, call entry.Call) (value.Value, error) {
		return c.machine.Copy(call.Value(original))
	})
}
