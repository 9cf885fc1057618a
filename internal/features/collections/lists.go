package collections

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/vocab"
)

func appendVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "append", Result: "list of T", Effects: vocab.Alters, Help: "Adds an item to the end of a list, and returns that list."})
	list := verb.Takes("list", "list of T")
	item := verb.Takes("item", "T or nil")

	verb.Does(func(c *Collections, call entry.Call) (value.Value, error) {
		l := call.Object(list)
		err := c.machine.AffordOneMore(l.Items)
		if err != nil {
			return value.Value{}, err
		}
		l.Items = append(l.Items, call.Value(item))
		return call.Value(list), vm.TooMany(float64(len(l.Items)))
	})
}

func insertVerb(set *entries) {
	verb := newVerb(set, "insert", "", "Puts an item into a list, at an index.")
	list := verb.Takes("list", "list of T")
	index := verb.Required("index", "number", vocab.Whole, "")
	item := verb.Takes("item", "T or nil")

	verb.Acts(func(c *Collections, call entry.Call) error {
		l, i := call.Object(list), call.Int(index)
		if i > len(l.Items) {
			return vm.BadIndex(call.Node(index).Span, call.Number(index), len(l.Items))
		}
		err := c.machine.AffordOneMore(l.Items)
		if err != nil {
			return err
		}
		c.machine.Spend((len(l.Items) - i) / 4)
		l.Items = slices.Insert(l.Own(), i, call.Value(item))
		return vm.TooMany(float64(len(l.Items)))
	})
}

// longQueue is the length from which a list is not moved up for each item that leaves its front.
const longQueue = 16

func removeVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "remove", Result: "T", Effects: vocab.Alters, Help: "Takes the item at an index out of a list, and returns it."})
	list := verb.Takes("list", "list of T")
	index := verb.Required("index", "number", vocab.Whole, "")

	verb.Does(func(c *Collections, call entry.Call) (value.Value, error) {
		l, i := call.Object(list), call.Int(index)
		if i >= len(l.Items) {
			return value.Value{}, vm.BadIndex(call.Node(index).Span, call.Number(index), len(l.Items))
		}
		item := l.Own()[i]
		if i == 0 && len(l.Items) > longQueue {
			l.Items[0] = value.Value{}
			l.Items = l.Items[1:]
			return item, nil
		}
		c.machine.Spend((len(l.Items) - i) / 4)
		l.Items = slices.Delete(l.Items, i, i+1)
		return item, nil
	})
}

func repeatVerb(set *entries) {
	verb := newVerb(set, "repeat", "list of T", "A new list of so many copies of an item.")
	item := verb.Takes("item", "T or nil")
	count := verb.Required("count", "number", vocab.Whole, "")

	verb.Does(func(c *Collections, call entry.Call) (value.Value, error) {
		return c.repeat(call.Value(item), call.Int(count))
	})
}

func (c *Collections) repeat(item value.Value, count int) (value.Value, error) {
	var one value.Walk
	one.Copy(item)
	err := vm.TooMany(float64(count) * float64(one.Visited+1))
	if err != nil {
		return value.Value{}, err
	}
	err = c.machine.AffordItems(count)
	if err != nil {
		return value.Value{}, err
	}

	items := make([]value.Value, count)
	c.machine.Spend(count)
	for i := range items {
		items[i], err = c.machine.Copy(item)
		if err != nil {
			return value.Value{}, err
		}
	}
	return value.ListOf(items), nil
}

func sliceVerb(set *entries) {
	verb := newVerb(set, "slice", "list of T", "A new list of at most count items, from an index on.")
	list := verb.Takes("items", "sequence of T")
	index := verb.Required("index", "number", vocab.Whole, "")
	count := verb.Required("count", "number", vocab.Whole, "")

	verb.Does(func(c *Collections, call entry.Call) (value.Value, error) {
		items := call.Object(list).Items
		items = items[min(len(items), call.Int(index)):]
		return c.newList(items[:min(len(items), call.Int(count))])
	})
}

func reversedVerb(set *entries) {
	verb := newVerb(set, "reversed", "list of T", "A new list in the opposite order.")
	items := verb.Takes("items", "sequence of T")

	verb.Does(func(c *Collections, call entry.Call) (value.Value, error) {
		list, err := c.newList(call.Object(items).Items)
		if err == nil {
			slices.Reverse(list.Ref.Items)
		}
		return list, err
	})
}

func (c *Collections) newList(items []value.Value) (value.Value, error) {
	err := c.machine.AffordItems(len(items))
	if err != nil {
		return value.Value{}, err
	}
	c.machine.Spend(2 * len(items))
	return value.ListOf(slices.Clone(items)), nil
}
