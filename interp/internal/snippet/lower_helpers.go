package snippet

import (
	"reflect"

	"golang.org/x/tools/go/ssa"
)

// An operation is what a helper does.
type operation func(m *Machine, args []reflect.Value) []reflect.Value

// help calls a helper that is made for just these types.
func (b *body) help(results []variable, do operation, args ...variable) {
	b.callHelper(results, do, args)
	b.passFault()
}

func (b *body) callHelper(results []variable, do operation, args []variable) {
	var in, out []reflect.Type
	for _, v := range args {
		in = append(in, v.t)
	}
	for _, v := range results {
		out = append(out, v.t)
	}
	t, place := reflect.FuncOf(in, out, false), -1
	if b.ours {
		place = b.place()
	}
	b.settle()
	b.assignCall(results, b.symbol(func(m *Machine) reflect.Value { return m.helper(t, place, do) }), list(args))
}

// passFault leaves the function if the call just made has panicked.
func (b *body) passFault() { b.emit("if *failed { return %s }", list(b.zeros)) }

func (b *body) assignCall(results []variable, callee, args string) {
	b.steps += helperSteps
	if len(results) > 0 {
		callee = list(results) + " = " + callee
	}
	b.emit("%s(%s)", callee, args)
}

// leaveIf calls a helper that always panics, under a condition.
func (b *body) leaveIf(condition string, do operation, args ...variable) {
	b.emit("if %s {", condition)
	steps, owed := b.steps, b.owed
	b.callHelper(nil, do, args)
	b.emit("return %s\n%s", list(b.zeros), endGuard)
	b.steps, b.owed = steps, owed
}

// failIf raises one of Go's run-time errors under a condition.
func (b *body) failIf(condition, format string, args ...variable) {
	b.leaveIf(condition, func(m *Machine, args []reflect.Value) []reflect.Value {
		var figures []any
		for _, arg := range args {
			figures = append(figures, arg.Interface())
		}
		panic(m.runtimeError(format, figures...))
	}, args...)
}

func (b *body) checkNil(pointer variable) { b.failIf(pointer.name+" == nil", nilPointer) }

// notNil returns a pointer that has been checked, here or on every way here.
func (b *body) notNil(pointer ssa.Value) variable {
	checked := b.checkedIn[pointer]
	if checked != nil && checked.Dominates(b.current) {
		b.waive(1)
	} else {
		b.checkNil(b.value(pointer))
		b.checkedIn[pointer] = b.current
	}
	return b.value(pointer)
}
