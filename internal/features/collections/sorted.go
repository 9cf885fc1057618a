package collections

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

func sortedVerb(set *entries) {
	verb := newVerb(set, "sorted", "list of T", "A new list in rising order: numbers by value, strings and objects by name, bytewise. Ties keep their order.")
	items := verb.Takes("items", "sequence of T")
	by := verb.Optional("by", "func of T to U", vocab.Unbounded, "gives what to order each item by")

	verb.Does(func(c *Collections, call entry.Call) (value.Value, error) {
		return c.sorted(call.Arg(items), call.Arg(by))
	})
}

// A rank is what an item is ordered by: a text, or else a number.
type rank struct {
	text     string
	number   float64
	position int
}

func (a rank) compare(b rank) int {
	order := strings.Compare(a.text, b.text)
	if order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(a.number, b.number), a.position-b.position)
}

func (c *Collections) sorted(list, by entry.Arg) (value.Value, error) {
	const listsOfWork = 4 // a copy, the ranks, which are twice as large, and the result
	err := c.machine.AffordItems(listsOfWork * len(list.Ref.Items))
	if err != nil {
		return value.Value{}, err
	}
	items := slices.Clone(list.Ref.Items) // by may change the list
	ranks, err := c.ranks(items, by.Value, cmp.Or(by.Node, list.Node))
	if err != nil {
		return value.Value{}, err
	}

	slices.SortFunc(ranks, rank.compare)
	c.machine.Spend(50 * len(items))
	ordered := make([]value.Value, len(items))
	for i, r := range ranks {
		ordered[i] = items[r.position]
	}
	return value.ListOf(ordered), nil
}

// ranks takes the expression that gives what is compared: the func, or the list if that is absent.
func (c *Collections) ranks(items []value.Value, by value.Value, compared *ir.Node) ([]rank, error) {
	t := compared.Type.Elem
	if t.Kind >= ir.List && t.Kind != ir.Process && t.Kind != ir.Object {
		return nil, source.Errorf(compared.Span, "lists, maps and records have no order").Mendf("give by = f, with a func that returns a number or a string")
	}

	ranks := make([]rank, len(items))
	for i, item := range items {
		if by.Given() {
			var err error
			item, err = c.machine.Call(by, item)
			if err != nil {
				return nil, err
			}
		}
		switch {
		case item.Missing():
			return nil, source.Errorf(compared.Span, "nil has no place in an order").Mendf("leave those items out")
		case t.Kind == ir.Number || t.Kind == ir.Bool || t.Name == "outcome":
			ranks[i] = rank{number: item.Num, position: i}
		default:
			ranks[i] = rank{text: c.run.Show(item, t), position: i}
		}
	}
	return ranks, nil
}
