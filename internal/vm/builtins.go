package vm

import (
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
)

// The operations of the language that are too rare or too large to be opcodes.

// MaxText is the most bytes that a string may hold.
const MaxText = 16 << 20

func (m *Machine) makeList(_ *Site, args []value.Value) (value.Value, error) {
	return value.ListOf(slices.Clone(args)), m.AffordItems(len(args))
}

func makeRecord(_ *Site, args []value.Value) (value.Value, error) {
	return value.Value{Ref: &value.Object{Kind: value.Record, Items: slices.Clone(args)}}, nil
}

func makeClosure(site *Site, args []value.Value) (value.Value, error) {
	return value.Value{Ref: &value.Object{Tag: site.Code.index, Items: slices.Clone(args)}}, nil
}

func (m *Machine) makeMap(site *Site, args []value.Value) (value.Value, error) {
	table := value.NewMap()
	for i := 0; i < len(args); i += 2 {
		if key := site.Node.Args[i]; table.Ref.Find(args[i]) >= 0 {
			return table, source.Errorf(key.Span, "the key %s is given twice", m.Show(args[i], key.Type)).Mendf("remove one")
		}

		_, err := m.setKey(site, []value.Value{table, args[i], args[i+1]})
		if err != nil {
			return table, err
		}
	}
	return table, nil
}

func (m *Machine) setKey(_ *Site, args []value.Value) (value.Value, error) {
	if math.IsNaN(args[1].Num) {
		return value.Value{}, problem("a key cannot be NaN (not a number)").Mendf("look for 0/0")
	}
	err := m.affordKey(args[0].Ref, args[1])
	if err != nil {
		return value.Value{}, err
	}
	args[0].Ref.Set(args[1], args[2])
	return value.Value{}, TooMany(float64(args[0].Ref.Len()))
}

func (m *Machine) makeRange(site *Site, args []value.Value) (value.Value, error) {
	first, last := args[0].Num, args[1].Num
	if !whole(first) || !whole(last) {
		return value.Value{}, badRange(site.Node, first, last)
	}

	err := TooMany(last - first + 1)
	if err != nil {
		return value.Value{}, err
	}

	count := int(max(0, last-first+1))
	err = m.AffordItems(count)
	if err != nil {
		return value.Value{}, err
	}
	items := make([]value.Value, count)
	for i := range items {
		items[i].Num = first + float64(i)
	}
	m.Spend(len(items))
	return value.ListOf(items), nil
}

// Keys is a native that lists a map's keys.
func (m *Machine) Keys(_ *Site, args []value.Value) (value.Value, error) {
	err := m.AffordItems(len(args[0].Ref.Items))
	if err != nil {
		return value.Value{}, err
	}
	m.Spend(2 * len(args[0].Ref.Items))
	return value.ListOf(args[0].Ref.Keys()), nil
}

// Values is a native that lists a map's values.
func (m *Machine) Values(_ *Site, args []value.Value) (value.Value, error) {
	err := m.AffordItems(len(args[0].Ref.Items))
	if err != nil {
		return value.Value{}, err
	}
	m.Spend(2 * len(args[0].Ref.Items))
	return value.ListOf(args[0].Ref.Values()), nil
}

func (m *Machine) concatenate(_ *Site, args []value.Value) (value.Value, error) {
	a, b := args[0].Ref, args[1].Ref
	joined, err := m.Text(a.Text + b.Text)
	joined.Ref.Origin = a.Origin
	return joined, err
}

// Text returns a new string, with an error if it is too long.
func (m *Machine) Text(text string) (value.Value, error) {
	m.Spend(len(text) / 4)
	if len(text) > MaxText {
		return value.String(""), problem("a string holds at most %d MiB", MaxText>>20).Mendf("print it in parts")
	}
	return value.String(text), m.Afford(len(text))
}

func compareTexts(_ *Site, args []value.Value) (value.Value, error) {
	return value.Number(strings.Compare(args[0].Ref.Text, args[1].Ref.Text)), nil
}

func (m *Machine) equal(_ *Site, args []value.Value) (value.Value, error) {
	equal, err := m.Equal(args[0], args[1])
	return value.Bool(equal), err
}
