package snippet

import (
	"fmt"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// yaegi calls compiled functions through reflect, which costs as much as twenty statements. But it lets a hook make conversions.
// So for yaegi alone, a call such as job.Cores() is respelled as a conversion of the job to a type that only this call has,
// and the hook for that type calls the method and sets the variable. The core itself keeps the call.

// A getter is one call of a method that reads a plain value from a handle. Getter 3 sets the core's variable G3.
type getter struct {
	method           reflect.Value
	marker           reflect.Type
	call, conversion string // the core's statement, and yaegi's
}

// getterOf returns the method that a value is the result of, if a getter can call it.
func (l *lowering) getterOf(v ssa.Value) (method reflect.Value, is bool) {
	call, is := v.(*ssa.Call)
	if !is {
		return method, false
	}
	fn, is := call.Call.Value.(*ssa.Function)
	if !is || fn.Signature.Recv() == nil || !l.isDirect(fn) {
		return method, false
	}
	method = l.library.natives[fn.String()]
	t := method.Type()
	// reflect cannot make the marker for a handle that embeds something.
	embeds := slices.ContainsFunc(slices.Collect(t.In(0).Elem().Fields()), func(field reflect.StructField) bool { return field.Anonymous })
	return method, !embeds && t.NumOut() == 1 && slices.Contains([]reflect.Kind{reflect.Int, reflect.Float64, reflect.Bool}, t.Out(0).Kind())
}

// get lowers a getter's call. After are the instructions that follow it, and last is the last to need it, or nil if other blocks do.
func (b *body) get(n *ssa.Call, method reflect.Value, after []ssa.Instruction, last ssa.Instruction) {
	result := b.addGetter(n, method)
	end := slices.Index(after, last)
	if end >= 0 && !slices.ContainsFunc(after[:end], b.mayReenter) {
		b.values[n] = []variable{result}
		return
	}
	b.write("%s = %s", b.value(n), result)
}

// addGetter writes the call and returns its variable, which all calls of the function share.
func (b *body) addGetter(n *ssa.Call, method reflect.Value) variable {
	handle, number := b.notNil(n.Call.Args[0]), len(b.getters)
	result := variable{fmt.Sprint("G", number), b.erase(n.Type())}
	g := getter{method: method, marker: markerType(handle.t, number)}

	call := fmt.Sprintf("%s(%s)", b.symbol(func(*Machine) reflect.Value { return method }), handle)
	if method.Type().Out(0) != result.t {
		call = fmt.Sprintf("%s(%s)", b.typeName(result.t), call)
		b.waive(1)
	}
	g.call = fmt.Sprintf("%s = %s", result, call)
	g.conversion = fmt.Sprintf("Get%d(%s)", number, handle)
	b.getters = append(b.getters, g)

	fmt.Fprintf(&b.globals, "var %s %s\n", result, b.typeName(result.t))
	b.emit("%s", g.call)
	b.steps += helperSteps
	return result
}

// markerType returns a type that a pointer to a handle converts to, since the structs differ only by a tag.
func markerType(handle reflect.Type, number int) reflect.Type {
	fields := slices.Collect(handle.Elem().Fields())
	fields[0].Tag = reflect.StructTag(fmt.Sprint(number))
	return reflect.PointerTo(reflect.StructOf(fields))
}

// mayReenter reports whether other code of the core could run during an instruction.
func (l *lowering) mayReenter(instruction ssa.Instruction) bool {
	switch n := instruction.(type) {
	case *ssa.Call:
		fn, isStatic := n.Call.Value.(*ssa.Function)
		return !isStatic || !l.isDirect(fn)
	case *ssa.RunDefers:
		return true
	}
	return false
}
