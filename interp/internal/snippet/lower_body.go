package snippet

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// What things count for, in steps of a few nanoseconds each.
const (
	instructionSteps = 6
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

	steps       int                           // since the last bill
	owed        int                           // those that are billed, and not yet taken from the fuel
	inherited   map[*ssa.BasicBlock]int       // what is owed as a block starts
	comparisons map[ssa.Value]string          // those that are left to their branches
	checkedIn   map[ssa.Value]*ssa.BasicBlock // where each pointer was last checked for nil
	current     *ssa.BasicBlock

	depthArgument  int
	needsDepth     bool
	deeper, defers variable
	zeros          []variable  // of its results
	kept           []ssa.Value // the results that a recovered function returns
}

func (l *lowering) lowerFunction(fn *ssa.Function, f *function) {
	b, params := l.open(fn, f)
	switch {
	case len(fn.Blocks) == 0:
		b.forward(f, func(results []variable) { b.native(fn, results, params) })
	case fn.Recover != nil:
		guarded := l.newFunction(append(slices.Clip(f.params), reflect.TypeFor[*state]()), f.results)
		b.forward(f, func(results []variable) { b.help(results, guard(guarded), append([]variable{b.depth()}, params...)...) })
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
	b.spare, b.values = map[reflect.Type][]variable{}, map[ssa.Value][]variable{}
	b.inherited = map[*ssa.BasicBlock]int{}
	b.comparisons = map[ssa.Value]string{}
	b.checkedIn = map[ssa.Value]*ssa.BasicBlock{}
	b.moveTo(fn.Pos())
	b.depthArgument = f.arguments[0]
	for i, t := range f.params {
		own := i - len(fn.FreeVars)
		if len(fn.Blocks) > 0 && fn.Recover == nil && own >= 0 && len(*fn.Params[own].Referrers()) == 0 {
			params = append(params, l.zero(t))
			continue
		}

		params = append(params, b.local(t))
		b.emit("%s = A%d", params[i], f.arguments[i+1])
	}
	var results []string
	for _, t := range f.results {
		results, b.zeros = append(results, l.typeName(t)), append(b.zeros, l.zero(t))
	}
	fmt.Fprintf(&l.funcs, "func %s() (%s) {\n", f.name(), strings.Join(results, ", "))
	return b, params
}

// depth returns the variable with the depth of calls.
func (b *body) depth() variable {
	b.needsDepth = true
	return variable{"d", reflect.TypeFor[int]()}
}

func (b *body) close(text string) {
	start := "Start:\n"
	if b.needsDepth {
		b.locals, start = append(b.locals, variable{"d", reflect.TypeFor[int]()}), fmt.Sprintf("%sd = A%d\n", start, b.depthArgument)
	}
	// yaegi makes a frame's variables when it is called, and would make them again at their declarations.
	b.funcs.WriteString("goto Start\n")
	for _, v := range b.locals {
		fmt.Fprintf(&b.funcs, "var %s %s\n", v, b.typeName(v.t))
	}
	b.funcs.WriteString(start + text + "}\n")
}

// forward completes a function that makes one call.
func (b *body) forward(f *function, call func(results []variable)) {
	var results []variable
	for _, t := range f.results {
		results = append(results, b.local(t))
	}
	call(results)
	b.emit("return %s", list(results))
	b.close(b.text.String())
}

func list(variables []variable) string {
	var names []string
	for _, v := range variables {
		names = append(names, v.name)
	}
	return strings.Join(names, ", ")
}

// write adds a statement that counts for no steps.
func (b *body) write(format string, args ...any) { fmt.Fprintf(&b.text, format+"\n", args...) }

func (b *body) emit(format string, args ...any) {
	b.write(format, args...)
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

func (b *body) blocks(params []variable) {
	for i, free := range b.fn.FreeVars {
		b.values[free] = params[i : i+1]
	}
	for i, param := range b.fn.Params {
		b.values[param] = params[len(b.fn.FreeVars)+i:][:1]
	}
	b.prepareCalls()
	texts := map[*ssa.BasicBlock]string{}
	for _, block := range b.fn.Blocks {
		if block != b.fn.Recover {
			b.block(block)
			texts[block] = b.text.String()
			b.text.Reset()
		}
	}
	b.close(layOut(b.fn.Blocks[0], texts))
}

func (b *body) block(block *ssa.BasicBlock) {
	b.current = block
	b.owed = b.inherited[block]
	if len(block.Preds) > 0 {
		b.waive(1) // its label
	}
	instructions := b.inCompilersOrder(block)
	endings := lastUses(block, instructions)
	for i := 0; i < len(instructions); i++ {
		instruction := instructions[i]
		b.moveTo(instruction.Pos())
		v, isValue := instruction.(ssa.Value)
		var address ssa.Value // if this works one out only for the next to read from
		if isValue && b.isReadAtOnce(v, instructions[i+1]) {
			i++
			address = v
			v, _ = instructions[i].(ssa.Value)
		}
		method, isGetter := b.getterOf(v)
		if _, shortLived := endings[v]; shortLived && !isGetter {
			b.values[v] = []variable{b.reuse(b.erase(typeOf(v)))}
		}
		switch {
		case isGetter:
			call, _ := v.(*ssa.Call)
			b.get(call, method, instructions[i+1:], endings[v])
			delete(endings, v)
		case address != nil:
			b.emit("%s = %s", b.value(v), b.location(address))
			b.steps += int(b.value(v).t.Size() / 8)
		case isValue:
			b.define(v, b.results(v))
		default:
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
