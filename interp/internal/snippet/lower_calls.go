package snippet

import (
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// prepareCalls starts a function: it bounds the depth of calls, and finds the results that a recovery would return.
func (b *body) prepareCalls() {
	b.steps = callSteps
	calls := false
	for _, block := range b.fn.Blocks {
		for _, instruction := range block.Instrs {
			if call, is := instruction.(ssa.CallInstruction); is {
				_, builtin := call.Common().Value.(*ssa.Builtin)
				static := call.Common().StaticCallee()
				calls = calls || !builtin && (static == nil || !b.isDirect(static))
			}
			if ret, is := instruction.(*ssa.Return); is && block == b.fn.Recover {
				for _, result := range ret.Results {
					if load, is := result.(*ssa.UnOp); is {
						result = load.X
					}
					b.kept = append(b.kept, result)
				}
			}
		}
	}
	if !calls {
		return
	}
	b.deeper = b.depth()
	b.leaveIf("d > "+b.constant(maxDepth).name, tooDeep)
	// A wrapper adds no depth, so that recover works in the method that it wraps. It cannot call itself but through an interface.
	b.bill()
	b.poll()
	if b.fn.Syntax() != nil && !b.isWrapper() || b.callsThroughInterface() {
		b.deeper = b.local(b.deeper.t)
		b.emit("%s = d + 1", b.deeper)
	}
}

func (b *body) isWrapper() bool {
	return slices.ContainsFunc([]string{"wrapper", "bound", "thunk"}, func(kind string) bool { return strings.HasPrefix(b.fn.Synthetic, kind) })
}

func (b *body) callsThroughInterface() bool {
	return b.fn.Signature.Recv() != nil && slices.ContainsFunc(b.fn.Blocks[0].Instrs, func(instruction ssa.Instruction) bool {
		call, is := instruction.(*ssa.Call)
		return is && call.Call.IsInvoke()
	})
}

func (b *body) call(results []variable, call *ssa.CallCommon) {
	args := b.valuesOf(call.Args)
	switch callee := call.Value.(type) {
	case *ssa.Builtin:
		b.builtin(results, callee.Name(), call, args)
	case *ssa.Function:
		b.callStatic(results, callee, args)
	default:
		find := resolver(call)
		b.help(results, func(m *Machine, args []reflect.Value) []reflect.Value {
			f, bound := find(m, args[1])
			return m.call(f, int(args[0].Int()), bound, args[2:])
		}, append([]variable{b.deeper, b.value(call.Value)}, args...)...)
	}
}

func (b *body) callStatic(results []variable, callee *ssa.Function, args []variable) {
	switch {
	case b.isDirect(callee):
		b.native(callee, results, args)
	case len(callee.Blocks) == 0:
		b.callCompiled(results, callee, b.deeper, args)
		b.waive(1 + len(args)) // passing them to the function that stands for it
		if b.ours {
			b.waive(1) // the mark
		}
	default:
		f := b.function(callee)
		for i, arg := range append([]variable{b.deeper}, args...) {
			b.emit("A%d = %s", f.arguments[i], arg)
		}
		if b.spanAt(callee.Pos()).File == nil {
			b.mark()
		}
		b.settle()
		b.assignCall(results, f.name(), "")
		b.passFault()
	}
}

func (b *body) callCompiled(results []variable, fn *ssa.Function, depth variable, args []variable) {
	do := translated(b.library.natives[fn.String()], b.eraseAll(fn.Signature.Results()))
	b.help(results, do, append([]variable{depth}, args...)...)
}

// resolver returns the way from a func value or an interface to the function that a call means, with its first arguments.
func resolver(call *ssa.CallCommon) func(*Machine, reflect.Value) (*function, []reflect.Value) {
	if !call.IsInvoke() {
		return (*Machine).opened
	}
	method := call.Method.Id()
	return func(m *Machine, receiver reflect.Value) (*function, []reflect.Value) {
		return m.method(as[*box](receiver), method)
	}
}

func (b *body) deferCall(n *ssa.Defer) {
	stack, args := b.defers, b.valuesOf(n.Call.Args)
	if n.DeferStack != nil {
		stack = b.value(n.DeferStack)
	}
	if builtin, is := n.Call.Value.(*ssa.Builtin); is {
		b.help(nil, deferOperation(b.operation(builtin.Name(), &n.Call)), append([]variable{stack}, args...)...)
		return
	}
	b.help(nil, deferFunction(resolver(&n.Call), n.Call.IsInvoke()), append([]variable{stack, b.value(n.Call.Value)}, args...)...)
}

func (b *body) builtin(results []variable, name string, call *ssa.CallCommon, args []variable) {
	switch {
	case name == "ssa:deferstack":
		b.emit("%s = %s", results[0], b.defers)
	case name == "ssa:wrapnilchk":
		b.checkNil(args[0])
		b.emit("%s = %s", results[0], args[0])
	case name == "recover":
		b.help(results, recoverPanic, b.depth())
	case name == "min" || name == "max":
		b.extreme(results[0], name == "min", args)
	case (name == "len" || name == "cap") && args[0].t.Kind() == reflect.Slice:
		b.emit("%s = %s(%s)", results[0], name, args[0])
		b.waive(1)
	case (name == "len" || name == "cap") && args[0].t != reflect.TypeFor[*table]():
		b.emit("%s = %s", results[0], b.length(name, args[0]))
	default:
		b.help(results, b.operation(name, call), args...)
	}
}

func (b *body) operation(name string, call *ssa.CallCommon) operation {
	switch name {
	case "delete":
		return mapDelete(b.shape(call.Args[0].Type()))
	case "print", "println":
		b.refuse("use fmt.Println", "snippets cannot use the builtin %s", name)
	}
	return map[string]operation{
		"append": appendItems, "copy": copyItems, "clear": clearItems, "len": mapLength, "panic": raise,
		"complex": makeComplex, "real": complexPart(true), "imag": complexPart(false),
		"recover": func(*Machine, []reflect.Value) []reflect.Value { return nil }, // deferred itself, it stops nothing
	}[name]
}

// isDirect reports whether a function is compiled, quick, and sure not to panic: one of math, or a method that reads a plain value from an object.
func (l *lowering) isDirect(fn *ssa.Function) bool {
	if len(fn.Blocks) > 0 {
		return false
	}
	t := l.library.natives[fn.String()].Type()
	for out := range t.Outs() {
		if out.Kind() > reflect.Complex128 && out.Kind() != reflect.Pointer {
			return false
		}
	}
	return fn.Pkg.Pkg.Path() == "math" || fn.Signature.Recv() != nil && t.NumIn() == 1 && !strings.Contains(fn.String(), "Process)")
}

// native calls a compiled function.
func (b *body) native(fn *ssa.Function, results, args []variable) {
	compiled := b.library.natives[fn.String()]
	if !b.isDirect(fn) {
		b.callCompiled(results, fn, b.depth(), args)
		return
	}
	raw := slices.Clone(results)
	if fn.Signature.Recv() != nil {
		b.checkNil(args[0])
	}
	for i := range raw {
		t := compiled.Type().Out(i)
		if t != raw[i].t {
			raw[i] = b.reuse(t)
			b.brief = append(b.brief, raw[i])
		}
	}
	b.assignCall(raw, b.symbol(func(*Machine) reflect.Value { return compiled }), list(args))
	for i, r := range results {
		if r != raw[i] {
			b.convert(r, raw[i])
		}
	}
}
