package collections

import (
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
)

func getVerb(set *entries) {
	verb := newVerb(set, "get", "T", "The value of a key, or the fallback if the map lacks it.")
	table := verb.Takes("map", "map of K to T")
	key := verb.Takes("key", "K")
	fallback := verb.Takes("fallback", "T or nil")

	verb.Answers(func(_ *Collections, call entry.Call) value.Value {
		i := call.Object(table).Find(call.Value(key))
		if i < 0 {
			return call.Value(fallback)
		}
		return call.Object(table).Items[i]
	})
}

func deleteVerb(set *entries) {
	verb := newVerb(set, "delete", "", "Takes a key out of a map, if it is there.")
	table := verb.Takes("map", "map of K to T")
	key := verb.Takes("key", "K")

	verb.Acts(func(_ *Collections, call entry.Call) error {
		call.Object(table).Delete(call.Value(key))
		return nil
	})
}

func listingVerbs(set *entries) {
	listing := func(name, result, help string, list func(*vm.Machine, *vm.Site, []value.Value) (value.Value, error)) {
		verb := newVerb(set, name, result, help)
		table := verb.Takes("map", "map of K to T")
		verb.Does(func(c *Collections, call entry.Call) (value.Value, error) {
			return list(c.machine, nil, call.From(table))
		})
	}
	listing("keys", "list of K", "A new list of a map's keys, in the order that they were added.", (*vm.Machine).Keys)
	listing("values", "list of T", "A new list of a map's values, in the same order.", (*vm.Machine).Values)
}
