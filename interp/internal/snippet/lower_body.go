package snippet

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// What things count for, in steps of a few nanoseconds each.
const (
	instructionSteps = 12
	helperSteps      = 130
	callSteps        = 150
	printSteps       = 1000
	pollSteps        = 1 << 14
	maxDepth         = 10_000
)

// A body is a function of the core that is being written.
type body struct {
	*lowering
	fn     *ssa.Function
	ours   bool // it is in the user's sources
	text   strings.Builder
	locals []variable
	spare  map[reflect.Type][]variable // yaegi allocates every variable at every call, so they are reused
	brief  []variable                  // those that only the present instruction needs
	values map[ssa.Value][]variable
	steps  int // of the block so far

	depth, deeper, defers variable
	zeros                 []variable  // of its results
	kept                  []ssa.Value // the results that a recovered function returns
}

// An operation is what a helper does.
type operation func(m *Machine, args []reflect.Value) []reflect.Value

func (l *lowering) lowerFunction(fn *ssa.Function, f *function) {
	b, params := l.open(fn, f)
	switch {
	case len(fn.Blocks) == 0:
		b.forward(f, func(results []variable) { b.native(fn, results, params) })
	case fn.Recover != nil:
		guarded := l.newFunction(append(slices.Clip(f.params), reflect.TypeFor[*state]()), f.results)
		guarded.called = true
		b.forward(f, func(results []variable) { b.help(results, guard(guarded), append([]variable{b.depth}, params...)...) })
		b, params = l.open(fn, guarded)
		b.defers = params[len(params)-1]
		b.blocks(params)
	default:
		b.blocks(params)
	}
}

// open starts a function, and returns its parameters.
func (l *lowering) open(fn *ssa.Function, f *function) (b *body, params []variable) {
	b = &body{lowering: l, fn: fn, ours: l.spanAt(fn.Pos()).File != nil || fn.Pkg != nil && fn.Pkg.Pkg == l.main.types}
	b.spare, b.values, b.depth = map[reflect.Type][]variable{}, map[ssa.Value][]variable{}, variable{"d", reflect.TypeFor[int]()}
	b.moveTo(fn.Pos())
	header := []string{"d int"}
	for i, t := range f.params {
		param := variable{fmt.Sprint("p", i), t}
		if hasFloats(t) {
			header = append(header, param.name+" "+l.typeName(reflect.PointerTo(t)))
			param = b.local(t)
			b.emit("%s = *p%d", param, i)
		} else {
			header = append(header, param.name+" "+l.typeName(t))
		}
		params = append(params, param)
	}
	var results []string
	for _, t := range f.results {
		results, b.zeros = append(results, l.typeName(t)), append(b.zeros, l.zero(t))
	}
	fmt.Fprintf(&l.funcs, "func %s(%s) (%s) {\n", f.name(), strings.Join(header, ", "), strings.Join(results, ", "))
	return b, params
}

func (b *body) close() {
	for _, v := range b.locals {
		fmt.Fprintf(&b.funcs, "var %s %s\n", v, b.typeName(v.t))
	}
	b.funcs.WriteString(b.text.String() + "}\n")
}

// forward completes a function that makes one call.
func (b *body) forward(f *function, call func(results []variable)) {
	var results []variable
	for _, t := range f.results {
		results = append(results, b.local(t))
	}
	call(results)
	b.emit("return %s", list(results))
	b.close()
}

func list(variables []variable) string {
	var names []string
	for _, v := range variables {
		names = append(names, v.name)
	}
	return strings.Join(names, ", ")
}

func (b *body) emit(format string, args ...any) {
	fmt.Fprintf(&b.text, format+"\n", args...)
	b.steps += instructionSteps
}

func (b *body) moveTo(at token.Pos) {
	if b.spanAt(at).File != nil {
		b.position = at
	}
}

// mark notes the position for an error in the library, which has none of its own.
func (b *body) mark() {
	if b.ours {
		b.emit("*at = %d", b.place())
	}
}

func (b *body) local(t reflect.Type) variable {
	b.locals = append(b.locals, variable{fmt.Sprint("r", len(b.locals)), t})
	return b.locals[len(b.locals)-1]
}

func (b *body) reuse(t reflect.Type) variable {
	spare := b.spare[t]
	if len(spare) == 0 {
		return b.local(t)
	}
	b.spare[t] = spare[:len(spare)-1]
	return spare[len(spare)-1]
}

// temporary returns a variable that holds an expression until the instruction ends.
func (b *body) temporary(t reflect.Type, format string, args ...any) variable {
	v := b.reuse(t)
	b.brief = append(b.brief, v)
	b.emit("%s = %s", v, fmt.Sprintf(format, args...))
	return v
}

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
	if b.steps += helperSteps; len(results) > 0 {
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
	if b.emit("fuel -= %d", b.steps); poll {
		fuel := variable{"fuel", reflect.TypeFor[int]()}
		b.emit("if fuel < 0 {")
		b.help([]variable{fuel}, refuel, fuel)
		b.emit("}")
	}
	b.steps = 0
}

func (b *body) blocks(params []variable) {
	for i, free := range b.fn.FreeVars {
		b.values[free] = params[i : i+1]
	}
	for i, param := range b.fn.Params {
		b.values[param] = params[len(b.fn.FreeVars)+i:][:1]
	}
	b.prepareCalls()
	for _, block := range b.fn.Blocks {
		if block != b.fn.Recover {
			b.block(block)
		}
	}
	b.close()
}

func (b *body) block(block *ssa.BasicBlock) {
	if len(block.Preds) > 0 {
		b.emit("L%d:", block.Index)
	}
	instructions := b.inCompilersOrder(block)
	endings := lastUses(block, instructions)
	for _, instruction := range instructions {
		b.moveTo(instruction.Pos())
		v, isValue := instruction.(ssa.Value)
		if _, shortLived := endings[v]; shortLived {
			b.values[v] = []variable{b.reuse(b.erase(v.Type()))}
		}
		if isValue {
			b.define(v, b.results(v))
		} else {
			b.execute(instruction)
		}
		for _, operand := range instruction.Operands(nil) {
			if endings[*operand] == instruction {
				b.brief = append(b.brief, b.values[*operand][0])
				delete(endings, *operand)
			}
		}
		for _, v := range b.brief {
			b.spare[v.t] = append(b.spare[v.t], v)
		}
		b.brief = b.brief[:0]
	}
}

// lastUses finds the values that are not needed beyond their block, and the instruction that needs each last.
func lastUses(block *ssa.BasicBlock, instructions []ssa.Instruction) map[ssa.Value]ssa.Instruction {
	last := map[ssa.Value]ssa.Instruction{}
	for _, instruction := range instructions {
		for _, operand := range instruction.Operands(nil) {
			if last[*operand] != nil {
				last[*operand] = instruction
			}
		}
		v, isValue := instruction.(ssa.Value)
		if !isValue || isPhi(instruction) {
			continue
		}
		_, isTuple := v.Type().(*types.Tuple)
		if !isTuple && !slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool { return user.Block() != block || isPhi(user) }) {
			last[v] = instruction
		}
	}
	return last
}

func isPhi(instruction ssa.Instruction) bool {
	_, is := instruction.(*ssa.Phi)
	return is
}

// results returns the variables that hold the value of an instruction.
func (b *body) results(v ssa.Value) []variable {
	if _, known := b.values[v]; known {
		return b.values[v]
	}
	tuple, isTuple := v.Type().(*types.Tuple)
	if !isTuple {
		tuple = types.NewTuple(types.NewParam(0, nil, "", v.Type()))
	}
	if next, ranges := v.(*ssa.Next); ranges {
		tuple = rangedTypes(next)
	}
	var all []variable
	for _, t := range b.eraseAll(tuple) {
		all = append(all, b.local(t))
	}
	b.values[v] = all
	return all
}

// value returns the variable for an operand.
func (b *body) value(v ssa.Value) variable {
	t := b.erase(v.Type())
	switch v := v.(type) {
	case *ssa.Const:
		if v.Value == nil {
			return b.zero(t)
		}
		return b.global([2]any{t, v.Value.ExactString()}, t, func(*Machine) reflect.Value { return constantValue(v, t) })
	case *ssa.Global:
		return b.global(v, t, func(*Machine) reflect.Value { return reflect.New(t.Elem()) })
	case *ssa.Function:
		f := b.reachable(v)
		return b.global(v, t, func(*Machine) reflect.Value { return reflect.ValueOf(&closure{function: f}) })
	}
	return b.results(v)[0]
}

func (b *body) valuesOf(all []ssa.Value) (variables []variable) {
	for _, v := range all {
		variables = append(variables, b.value(v))
	}
	return variables
}

func constantValue(c *ssa.Const, t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	switch {
	case v.CanInt():
		v.SetInt(c.Int64())
	case v.CanUint():
		v.SetUint(c.Uint64())
	case t.Kind() == reflect.Float32:
		x, _ := constant.Float32Val(constant.ToFloat(c.Value))
		v.SetFloat(float64(x) + 0)
	case v.CanFloat():
		v.SetFloat(c.Float64() + 0) // no constant is -0
	case v.CanComplex():
		v.SetComplex(c.Complex128())
	default:
		v.Set(reflect.ValueOf(constant.Val(c.Value)))
	}
	return v
}

// jump goes from one block to another, setting all of its phis at once.
func (b *body) jump(from, to *ssa.BasicBlock) {
	var targets, sources []variable
	for _, instruction := range to.Instrs {
		if phi, is := instruction.(*ssa.Phi); is {
			targets, sources = append(targets, b.value(phi)), append(sources, b.value(phi.Edges[slices.Index(to.Preds, from)]))
		}
	}
	for i, source := range sources {
		if slices.Contains(targets[:i], source) {
			sources[i] = b.temporary(source.t, "%s", source)
		}
	}
	for i, target := range targets {
		if target != sources[i] {
			b.emit("%s = %s", target, sources[i])
		}
	}
	b.emit("goto L%d", to.Index)
}
