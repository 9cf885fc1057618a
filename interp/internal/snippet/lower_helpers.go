package snippet

import "reflect"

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
	steps := b.steps
	b.callHelper(nil, do, args)
	b.emit("return %s\n}", list(b.zeros))
	b.steps = steps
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

// pay counts the steps since the last payment and, if asked to, makes sure that the run allows them.
func (b *body) pay(poll bool) {
	b.emit("fuel -= %d", b.steps)
	if poll {
		fuel := variable{"fuel", reflect.TypeFor[int]()}
		b.emit("if fuel < 0 {")
		b.help([]variable{fuel}, refuel, fuel)
		b.emit("}")
	}
	b.steps = 0
}
