package snippet

import (
	"crypto/sha256"
	"fmt"
	"reflect"

	"github.com/gsl-sim/gsl/internal/native"
)

// A compiled core is a package of its own, so each type of this one that a core can hold needs a name here.

// CoreBox is an interface's value in a core.
type CoreBox = box

// CoreClosure is a func's.
type CoreClosure = closure

// CoreState is that of a range, or of a call's defers.
type CoreState = state

// CoreTable is a map's.
type CoreTable = table

// Key stands for the text of the core and the types of its symbols. Their values are given to each machine, so they may differ.
func (p *Program) Key() string {
	p.keyOnce.Do(func() {
		text := []byte(p.core)
		for _, symbol := range p.newMachine(Hooks{}).symbolValues() {
			text = fmt.Appendln(text, symbol.Type(), symbol.CanAddr(), isTypeSymbol(symbol))
		}
		digest := sha256.Sum256(text)
		p.key = fmt.Sprintf("%x", digest[:16])
	})
	return p.key
}

// IsLinked reports whether this very core is compiled into the running program, so that its machines need no interpreter.
func (p *Program) IsLinked() bool { return len(native.Linked) > 0 && native.Linked[p.Key()] != nil }

// loadCore returns the core's exported variables and functions.
func (m *Machine) loadCore() (map[string]reflect.Value, error) {
	if m.IsLinked() {
		return native.Linked[m.Key()](m.symbolValues()), nil
	}
	return m.interpretCore()
}

func (m *Machine) symbolValues() []reflect.Value {
	values := make([]reflect.Value, len(m.symbols))
	for i, of := range m.symbols {
		values[i] = of(m)
	}
	return values
}

// isTypeSymbol follows yaegi, which takes a nil pointer for the type that it points to.
func isTypeSymbol(v reflect.Value) bool {
	return v.Kind() == reflect.Pointer && v.IsNil() && !v.CanAddr()
}
