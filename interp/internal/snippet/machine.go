package snippet

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
)

const maxAllocation = 1 << 30 // bytes at once

// Hooks are how a machine reaches the run. An error from one ends the call that is under way.
type Hooks struct {
	Spend func(steps int) error
	Print func(text string) error
	// Afford, if set, is told of memory that is about to be taken.
	Afford func(bytes int) error
}

// A Machine is a program with its own package variables.
type Machine struct {
	*Program
	hooks     Hooks
	compiled  []reflect.Value // by the index of a function
	passed    []reflect.Value
	storage   map[string]reflect.Value // pointers to the package variables
	unpaid    int                      // steps that helpers have taken
	verdicts  map[[2]*shape]string
	directive *regexp.Regexp // of fmt
	at        int            // among the places
	thread

	// A panic costs yaegi a walk over the program for each frame that it leaves.
	// So none enters the core, whose functions return one by one while failed is set.
	failed    bool
	panicking any
}

// A thread is what belongs to one chain of calls.
type thread struct {
	depth       int    // for compiled code that calls back
	recoverable *state // of the function whose deferred call is running
}

// An Abort is a panic that snippets cannot recover. It is also how all errors leave a machine.
type Abort struct{ Err error }

func (p *Program) newMachine(hooks Hooks) *Machine {
	m := &Machine{Program: p, hooks: hooks, compiled: make([]reflect.Value, len(p.functions)), verdicts: map[[2]*shape]string{}}
	m.storage = map[string]reflect.Value{}
	m.directive = regexp.MustCompile(`%[-+# 0-9.*\[\]]*.`)
	return m
}

// Start makes a machine, and sets its package variables.
func (p *Program) Start(hooks Hooks) (_ *Machine, err error) {
	m := p.newMachine(hooks)
	err = m.load()
	if err != nil {
		return nil, source.Errorf(p.places[0], "gsl cannot run this Go code: %v", err).Mendf("this is a fault in gsl; please report it with the code")
	}
	defer func() {
		abort, failed := recover().(Abort)
		if failed {
			err = abort.Err
		}
	}()
	m.enter(p.start, nil, nil)
	return m, nil
}

func (m *Machine) load() (err error) {
	defer func() {
		fault := recover()
		if fault != nil {
			err = fmt.Errorf("%v", fault)
		}
	}()
	all, err := m.loadCore()
	if err != nil {
		return err
	}
	for _, f := range m.functions {
		m.compiled[f.index] = all[f.name()]
	}
	for i := range m.arguments {
		m.passed = append(m.passed, all[fmt.Sprint("A", i)])
	}
	all["Setup"].Call(nil)
	return nil
}

// Func returns an export as a function of its Type. If it fails, it panics with an Abort.
func (m *Machine) Func(e Export) reflect.Value { return m.entrance(e.Type, e.function, nil) }

func (m *Machine) entrance(t reflect.Type, f *function, bound []reflect.Value) reflect.Value {
	out := slices.Collect(t.Outs())
	return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
		results := m.enter(f, bound, m.translateAll(args, f.params[len(bound):]))
		if len(out) == 1 && out[0].Kind() == reflect.Func && !results[0].IsNil() {
			inner, captured := m.opened(results[0])
			return one(m.entrance(out[0], inner, captured))
		}
		return m.translateAll(results, out)
	})
}

// enter is the one way in. It may be taken again before it returns, by a policy that a policy sets off or by another process.
func (m *Machine) enter(f *function, bound, args []reflect.Value) []reflect.Value {
	outer, at := m.thread, m.at
	defer func() {
		fault := recover()
		if fault != nil {
			abort := m.explain(fault)
			m.thread, m.at = outer, at
			panic(abort)
		}
		m.thread, m.at = outer, at
	}()
	m.recoverable = nil
	return m.call(f, m.depth, bound, args)
}

// Aside runs a function that lets other processes use the machine.
func (m *Machine) Aside(block func()) {
	own, at := m.thread, m.at
	m.thread = thread{}
	block()
	m.thread, m.at = own, at
}

// Span returns where in the sources the machine is.
func (m *Machine) Span() source.Span { return m.places[m.at] }

func (m *Machine) call(f *function, depth int, bound, args []reflect.Value) []reflect.Value {
	m.spend(callSteps)
	if f.native != nil {
		return f.native(m, append(values(depth), args...))
	}
	m.passed[f.arguments[0]].SetInt(int64(depth))
	for i, arg := range bound {
		m.passed[f.arguments[1+i]].Set(arg)
	}
	for i, arg := range args {
		m.passed[f.arguments[1+len(bound)+i]].Set(arg)
	}
	results := m.compiled[f.index].Call(nil)
	if m.failed {
		m.failed = false
		panic(m.panicking)
	}
	return results
}

func (m *Machine) helper(t reflect.Type, place int, do operation) reflect.Value {
	return reflect.MakeFunc(t, func(args []reflect.Value) (results []reflect.Value) {
		defer func() {
			fault := recover()
			if fault != nil {
				m.failed, m.panicking = true, fault
				for out := range t.Outs() {
					results = append(results, reflect.Zero(out))
				}
			}
		}()
		if place >= 0 {
			m.at = place
		}
		return do(m, args)
	})
}

func (m *Machine) check(err error) {
	if err != nil {
		panic(Abort{m.locate(err)})
	}
}

func (m *Machine) locate(err error) error {
	if d, is := err.(*source.Diagnostic); is { //nolint:errorlint // a wrapped one keeps its own place
		return source.Place(d, m.Span())
	}
	return err
}

func (m *Machine) spend(steps int) {
	m.unpaid += steps
	if m.unpaid > pollSteps {
		steps, m.unpaid = m.unpaid, 0
		m.check(m.hooks.Spend(steps))
	}
}

// allocate pays for memory, so that the budget of steps bounds that too.
func (m *Machine) allocate(bytes float64) {
	if bytes > maxAllocation {
		m.check(source.Errorf(m.Span(), "this asks for more than 1 GiB of memory at once").Mendf("look for a size that is wrong, or that grows without end"))
	}
	m.afford(int(max(0, bytes)))
	m.spend(int(max(0, bytes)))
}

func (m *Machine) afford(bytes int) {
	if m.hooks.Afford != nil {
		m.check(m.hooks.Afford(bytes))
	}
}

func refuel(m *Machine, args []reflect.Value) []reflect.Value {
	m.check(m.hooks.Spend(pollSteps - int(args[0].Int())))
	return values(pollSteps)
}

func tooDeep(m *Machine, _ []reflect.Value) []reflect.Value {
	panic(Abort{source.Errorf(m.Span(), "Go calls nest more than %d deep", maxDepth).Mendf("look for a function that calls itself without end")})
}

func one(v reflect.Value) []reflect.Value { return []reflect.Value{v} }

func values[T any](v T) []reflect.Value { return one(reflect.ValueOf(v)) }

func as[T any](v reflect.Value) T {
	x, _ := reflect.TypeAssert[T](v)
	return x
}
