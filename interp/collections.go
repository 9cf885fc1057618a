package interp

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

func (r *Run) collectionNatives() natives {
	return natives{
		"len":               query(func(a []value.Value) value.Value { return value.Number(a[0].Ref.Len()) }),
		"len string":        query(func(a []value.Value) value.Value { return value.Number(utf8.RuneCountInString(a[0].Ref.Text)) }),
		"contains sequence": r.containsItem,
		"contains map":      query(func(a []value.Value) value.Value { return value.Bool(a[0].Ref.Find(a[1]) >= 0) }),
		"contains string":   query(func(a []value.Value) value.Value { return value.Bool(strings.Contains(a[0].Ref.Text, a[1].Ref.Text)) }),
		"append": func(_ *vm.Site, a []value.Value) (value.Value, error) {
			err := r.machine.AffordOneMore(a[0].Ref.Items)
			if err != nil {
				return nothing(err)
			}
			a[0].Ref.Items = append(a[0].Ref.Items, a[1])
			return a[0], vm.TooMany(float64(len(a[0].Ref.Items)))
		},
		"insert": r.insert, "remove": r.remove, "repeat": r.repeat, "sorted": r.sorted,
		"slice": func(_ *vm.Site, a []value.Value) (value.Value, error) {
			items := a[0].Ref.Items
			items = items[min(len(items), int(a[1].Num)):]
			return r.newList(items[:min(len(items), int(a[2].Num))])
		},
		"reversed": func(_ *vm.Site, a []value.Value) (value.Value, error) {
			list, err := r.newList(a[0].Ref.Items)
			if err == nil {
				slices.Reverse(list.Ref.Items)
			}
			return list, err
		},
		"copy": func(_ *vm.Site, a []value.Value) (value.Value, error) { return r.machine.Copy(a[0]) },
		"copy sequence": func(_ *vm.Site, a []value.Value) (value.Value, error) {
			return r.machine.Copy(value.ListOf(a[0].Ref.Items))
		},
		"get": query(func(a []value.Value) value.Value {
			if i := a[0].Ref.Find(a[1]); i >= 0 {
				return a[0].Ref.Items[i]
			}
			return a[2]
		}),
		"delete": func(_ *vm.Site, a []value.Value) (value.Value, error) {
			a[0].Ref.Delete(a[1])
			return nothing(nil)
		},
		"keys": r.machine.Keys, "values": r.machine.Values, "str": r.str, "print": r.print,
	}
}

func (r *Run) newList(items []value.Value) (value.Value, error) {
	err := r.machine.AffordItems(len(items))
	if err != nil {
		return nothing(err)
	}
	r.machine.Spend(2 * len(items))
	return value.ListOf(slices.Clone(items)), nil
}

func (r *Run) containsItem(_ *vm.Site, args []value.Value) (value.Value, error) {
	for _, item := range args[0].Ref.Items {
		r.machine.Spend(2)
		if equal, err := r.machine.Equal(item, args[1]); equal || err != nil {
			return value.Bool(equal), err
		}
	}
	return value.Bool(false), nil
}

func (r *Run) insert(site *vm.Site, args []value.Value) (value.Value, error) {
	list, i := args[0].Ref, int(args[1].Num)
	if i > len(list.Items) {
		return nothing(vm.BadIndex(site.Node.Args[1].Span, args[1].Num, len(list.Items)))
	}
	err := r.machine.AffordOneMore(list.Items)
	if err != nil {
		return nothing(err)
	}
	r.machine.Spend((len(list.Items) - i) / 4)
	list.Items = slices.Insert(list.Own(), i, args[2])
	return nothing(vm.TooMany(float64(len(list.Items))))
}

func (r *Run) remove(site *vm.Site, args []value.Value) (value.Value, error) {
	list, i := args[0].Ref, int(args[1].Num)
	if i >= len(list.Items) {
		return nothing(vm.BadIndex(site.Node.Args[1].Span, args[1].Num, len(list.Items)))
	}
	item := list.Own()[i]
	if i == 0 && len(list.Items) > 16 {
		// A long queue is not moved up for each item that leaves it.
		list.Items[0], list.Items = value.Value{}, list.Items[1:]
	} else {
		r.machine.Spend((len(list.Items) - i) / 4)
		list.Items = slices.Delete(list.Items, i, i+1)
	}
	return item, nil
}

func (r *Run) repeat(_ *vm.Site, args []value.Value) (value.Value, error) {
	var one value.Walk
	one.Copy(args[0])
	if err := vm.TooMany(args[1].Num * float64(one.Visited+1)); err != nil {
		return nothing(err)
	}
	err := r.machine.AffordItems(int(args[1].Num))
	if err != nil {
		return nothing(err)
	}
	items := make([]value.Value, int(args[1].Num))
	r.machine.Spend(len(items))
	for i := range items {
		if items[i], err = r.machine.Copy(args[0]); err != nil {
			return nothing(err)
		}
	}
	return value.ListOf(items), nil
}

// A ranked item has what it is ordered by: a text, or else a number.
type ranked struct {
	text     string
	number   float64
	position int
}

func (r *Run) sorted(site *vm.Site, args []value.Value) (value.Value, error) {
	const listsOfWork = 4 // a copy, the ranks, which are twice as large, and the result
	err := r.machine.AffordItems(listsOfWork * len(args[0].Ref.Items))
	if err != nil {
		return nothing(err)
	}

	items, by, at := slices.Clone(args[0].Ref.Items), args[1], site.Node.Args[0]
	t := at.Type.Elem
	if by.Given() {
		at = site.Node.Args[1]
		t = at.Type.Elem
	}
	if t.Kind >= ir.List && t.Kind != ir.Process && t.Kind != ir.Object {
		return nothing(source.Errorf(at.Span, "lists, maps and records have no order").Mendf("give by = f, with a func that returns a number or a string"))
	}
	ranks := make([]ranked, len(items))
	for i, item := range items {
		if by.Given() {
			if item, err = r.machine.Call(by, item); err != nil {
				return nothing(err)
			}
		}
		switch ranks[i].position = i; {
		case item.Missing():
			return nothing(source.Errorf(at.Span, "nil has no place in an order").Mendf("leave those items out"))
		case t.Kind == ir.Number || t.Kind == ir.Bool || t.Name == "outcome":
			ranks[i].number = item.Num
		default:
			ranks[i].text = r.show(item, t)
		}
	}
	slices.SortFunc(ranks, func(a, b ranked) int {
		if order := strings.Compare(a.text, b.text); order != 0 {
			return order
		}
		return cmp.Or(cmp.Compare(a.number, b.number), a.position-b.position)
	})
	r.machine.Spend(50 * len(items))
	result := make([]value.Value, len(items))
	for i, rank := range ranks {
		result[i] = items[rank.position]
	}
	return value.ListOf(result), nil
}
