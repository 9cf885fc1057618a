package vm

import (
	"iter"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
)

// AffordItems announces a new list.
func (m *Machine) AffordItems(count int) error {
	return m.Afford(value.ObjectBytes + count*value.Bytes)
}

// AffordOneMore announces an append.
func (m *Machine) AffordOneMore(items []value.Value) error {
	bytes := value.Growth(items)
	if bytes == 0 {
		return nil
	}
	return m.Afford(bytes)
}

func (m *Machine) affordKey(table *value.Object, key value.Value) error {
	bytes := table.MapGrowth()
	if bytes == 0 || table.Find(key) >= 0 {
		return nil
	}
	return m.Afford(bytes)
}

// Globals gives each global variable that the script can fill, by where it is declared.
func (m *Machine) Globals() iter.Seq2[source.Span, value.Value] {
	return func(yield func(source.Span, value.Value) bool) {
		for declared, place := range m.globals {
			if declared.File != nil && !m.families[declared] && !yield(declared, m.statics[^place]) {
				return
			}
		}
	}
}

// Registers returns all that t holds on to.
func (t *Thread) Registers() []value.Value { return t.stack }

// Bytes returns the size of its registers.
func (t *Thread) Bytes() int { return len(t.stack) * value.Bytes }
