package vm

import (
	"errors"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// ErrBlocked is what a native returns to stop the thread after storing its result, and what Run then returns.
const ErrBlocked = blocked(0)

type blocked uint8

func (blocked) Error() string { return "blocked" }

// Blocked reports whether an error is ErrBlocked, more quickly than a comparison would.
func Blocked(err error) bool {
	_, is := err.(blocked) //nolint:errorlint // never wrapped
	return is
}

const (
	nativeSteps = 20      // what a native counts for, beside what it spends itself
	maxStack    = 1 << 20 // registers of one thread
	maxNesting  = 200     // calls through natives
)

// A Machine holds a compiled program and its global variables.
type Machine struct {
	// Steps counts work done, roughly in instructions. When it passes
	// Checkpoint, Poll is called; it moves the checkpoint or returns an error.
	Steps, Checkpoint int64
	Poll              func() error
	// Afford is told of memory that is about to be taken, and may refuse it.
	Afford func(bytes int) error
	// Wait has the running thread, which is about to block, resumed after so many seconds.
	Wait func(float64)
	// Show writes a value for a message.
	Show func(value.Value, *ir.Type) string

	instructions []instruction
	origins      []origin // by instruction
	statics      []value.Value
	globals      map[source.Span]operand // by where they are declared, which is the same each time that a script is checked
	families     map[source.Span]bool    // the globals that hold the objects of an indexed declaration
	codes        []*Code
	sites        []*Site
	formulas     []countedFormula
	files        []*source.File // by a text's Origin, from 1
	bindings     map[bindingKey][]binding

	arguments     []value.Value // of the natives that are running
	argumentsUsed int
	nested        []*Thread
	nesting       int
}

// An origin is what an instruction was compiled from, for its error messages.
type origin struct {
	node *ir.Node
	name string // of the parameter that a check guards
}

// Main returns the code that makes the declarations.
func (m *Machine) Main() *Code { return m.codes[0] }

// Global returns the value of a global variable.
func (m *Machine) Global(v *ir.Var) value.Value { return m.statics[^m.globals[v.Span]] }

// Path returns the path that a text names, starting from the file in which it was written or else from that of a node.
func (m *Machine) Path(text value.Value, usedAt *ir.Node) string {
	if text.Ref.Origin == 0 {
		return usedAt.Span.File.Resolve(text.Ref.Text)
	}
	return m.files[text.Ref.Origin-1].Resolve(text.Ref.Text)
}

// Deliver replaces the result of the native that blocked t.
func (m *Machine) Deliver(t *Thread, result value.Value) {
	t.stack[t.base+m.instructions[t.pc-1].a] = result
}

// Delivered returns that result.
func (m *Machine) Delivered(t *Thread) value.Value { return t.stack[t.base+m.instructions[t.pc-1].a] }

// BlockedAt returns the node of the native that blocked t.
func (m *Machine) BlockedAt(t *Thread) *ir.Node { return m.origins[t.pc-1].node }

// StandAt makes a thread that will never run seem blocked in the native that another is in, so that it can be given results.
func (m *Machine) StandAt(t, other *Thread) {
	t.pc = other.pc
	t.base = 0
	t.stack = make([]value.Value, m.instructions[t.pc-1].a+1)
}

// Call runs a closure that cannot block, and returns its result.
func (m *Machine) Call(closure value.Value, args ...value.Value) (value.Value, error) {
	code := m.codes[closure.Ref.Tag]
	if m.nesting == maxNesting {
		return value.Value{}, tooDeep(code.Func.Span)
	}

	m.Steps += nativeSteps
	if m.Steps > m.Checkpoint {
		err := m.Poll()
		if err != nil {
			return value.Value{}, locate(err, code.Func.Span)
		}
	}

	if m.nesting == len(m.nested) {
		m.nested = append(m.nested, new(Thread))
	}
	t := m.nested[m.nesting]
	t.Start(code, closure.Ref.Items)
	copy(t.stack[len(closure.Ref.Items):], args)
	m.nesting++
	result, err := m.Run(t)
	m.nesting--
	return result, err
}

// Spend counts the work of a native that handles many items.
func (m *Machine) Spend(steps int) { m.Steps += int64(steps) }

// Copy returns a deep copy of v.
func (m *Machine) Copy(v value.Value) (value.Value, error) {
	if v.Ref == nil {
		return v, nil
	}
	walk := value.Walk{Afford: m.Afford}
	v = walk.Copy(v)
	if walk.Refusal != nil {
		return v, walk.Refusal
	}
	return v, m.walked(&walk)
}

// Equal compares two values in depth.
func (m *Machine) Equal(a, b value.Value) (bool, error) {
	var walk value.Walk
	equal := walk.Equal(a, b)
	return equal, m.walked(&walk)
}

func (m *Machine) walked(walk *value.Walk) error {
	m.Spend(4 * walk.Visited)
	if walk.GaveUp {
		return problem("this value contains itself, nests too deeply or is too large").Mendf("refer to its parts by key or by index")
	}
	return nil
}

// locate gives a position to a diagnostic that has none, and lets other errors pass.
func locate(err error, at source.Span) error {
	var d *source.Diagnostic
	if errors.As(err, &d) {
		return source.Place(d, at)
	}
	return err
}

func boundOf(operand int32) vocab.Bound { return vocab.Bound(operand) }
