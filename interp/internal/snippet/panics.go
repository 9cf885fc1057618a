package snippet

import (
	"fmt"
	"reflect"
	"runtime"

	"github.com/gsl-sim/gsl/lang/source"
)

const nilPointer = "runtime error: invalid memory address or nil pointer dereference"

// A raised value is a panic that snippets can recover.
type raised struct {
	value *box
	at    int
}

// A state is either the defers of one call, or the position of a range.
type state struct {
	depth    int // at which its deferred calls run
	deferred []func()
	results  []reflect.Value // pointers to them
	panic    *raised

	text   string
	offset int
	cursor *entry
	newest uint64
}

func (m *Machine) runtimeError(format string, args ...any) *raised {
	return &raised{&box{m.fault, reflect.ValueOf(fmt.Sprintf(format, args...))}, m.at}
}

func raise(m *Machine, args []reflect.Value) []reflect.Value {
	if args[0].IsNil() {
		panic(m.runtimeError("panic called with nil argument"))
	}
	panic(&raised{as[*box](args[0]), m.at})
}

// caught returns a panic as snippets see it, or nil if it is not theirs to recover.
func (m *Machine) caught(fault any) *raised {
	switch fault := fault.(type) {
	case *raised:
		return fault
	case runtime.Error:
		return m.runtimeError("%v", fault)
	case string:
		return &raised{&box{m.text, reflect.ValueOf(fault)}, m.at}
	}
	return nil
}

// explain turns a panic that has left the snippets into an error.
func (m *Machine) explain(fault any) (abort Abort) {
	r := m.caught(fault)
	if abort, is := fault.(Abort); is {
		return abort
	} else if err, is := fault.(error); is && r == nil {
		return Abort{m.locate(err)}
	} else if r == nil {
		return Abort{source.Errorf(m.Span(), "panic: %v", fault).Mendf("this is a fault in gsl; please report it with the code")}
	}
	d := source.Errorf(m.places[r.at], "panic").Mendf("the fault is in the Go code")
	defer func() {
		_ = recover() // its Error method may fail too
		abort = Abort{d}
	}()
	m.thread = thread{}
	d.Message += ": " + sprint(m, []*box{r.value}, false)
	return abort
}

// guard returns the helper that runs a function with defers.
func guard(f *function) operation {
	return func(m *Machine, args []reflect.Value) (results []reflect.Value) {
		depth := int(args[0].Int())
		s := &state{depth: depth + 1, results: make([]reflect.Value, len(f.results))}
		// SSA leaves the defers to this helper too if all of them are in the bodies of ranges over funcs.
		m.attempt(s, func() { results = m.call(f, depth, args[1:], values(s)) })
		if s.panic == nil && len(s.deferred) == 0 {
			return results
		}

		results = nil
		for len(s.deferred) > 0 {
			m.attempt(s, func() { m.runDeferred(s) })
		}
		if s.panic != nil {
			panic(s.panic)
		}
		for i, t := range f.results {
			results = append(results, reflect.Zero(t))
			if s.results[i].IsValid() {
				results[i] = s.results[i].Elem()
			}
		}
		return results
	}
}

// attempt notes a panic in s, where it replaces any earlier one.
func (m *Machine) attempt(s *state, do func()) {
	own := m.thread
	fault := func() (fault any) {
		defer func() { fault = recover() }()
		do()
		return nil
	}()

	m.thread = own
	if fault == nil {
		return
	}

	m.unpaid += printSteps
	s.panic = m.caught(fault)
	if s.panic == nil {
		panic(fault)
	}
}

func (m *Machine) runDeferred(s *state) {
	outer, last := m.recoverable, s.deferred[len(s.deferred)-1]
	m.recoverable, s.deferred = s, s.deferred[:len(s.deferred)-1]
	last()
	m.recoverable = outer
}

func runDefers(m *Machine, args []reflect.Value) []reflect.Value {
	for s := as[*state](args[0]); len(s.deferred) > 0; {
		m.runDeferred(s)
	}
	return nil
}

func recoverPanic(m *Machine, args []reflect.Value) []reflect.Value {
	var value *box
	if s := m.recoverable; s != nil && s.panic != nil && s.depth == int(args[0].Int()) {
		value, s.panic = s.panic.value, nil
	}
	return values(value)
}

func keepResult(i int) operation {
	return func(_ *Machine, args []reflect.Value) []reflect.Value {
		as[*state](args[0]).results[i] = args[1]
		return nil
	}
}

func deferOperation(do operation) operation {
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		s := as[*state](args[0])
		s.deferred = append(s.deferred, func() { do(m, args[1:]) })
		return nil
	}
}

// deferFunction follows Go: a nil interface panics at the defer, and a nil func when its turn comes.
func deferFunction(find func(*Machine, reflect.Value) (*function, []reflect.Value), isMethod bool) operation {
	return func(m *Machine, args []reflect.Value) []reflect.Value {
		if isMethod {
			find(m, args[1])
		}
		s := as[*state](args[0])
		s.deferred = append(s.deferred, func() {
			f, bound := find(m, args[1])
			m.call(f, s.depth, bound, args[2:])
		})
		m.allocate(200)
		return nil
	}
}
