package snippet

import (
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// execute lowers an instruction that has no value.
func (b *body) execute(instruction ssa.Instruction) {
	switch n := instruction.(type) {
	case *ssa.Jump:
		b.leave(n.Block(), "")
	case *ssa.If:
		b.leave(n.Block(), b.condition(n))
	case *ssa.Return:
		b.bill()
		b.settle()
		b.emit("return %s", list(b.valuesOf(n.Results)))
	case *ssa.Panic:
		b.callHelper(nil, raise, []variable{b.value(n.X)})
		b.emit("return %s", list(b.zeros))
	case *ssa.Store:
		b.emit("*%s = %s", b.address(n.Addr), b.value(n.Val))
		b.steps += int(b.erase(n.Val.Type()).Size())
	case *ssa.MapUpdate:
		b.help(nil, mapUpdate(b.shape(n.Map.Type())), b.value(n.Map), b.value(n.Key), b.value(n.Value))
	case *ssa.Defer:
		b.deferCall(n)
	case *ssa.RunDefers:
		b.help(nil, runDefers, b.defers)
	default:
		panic(instruction.String())
	}
}

// address returns a pointer that is about to be followed.
func (b *body) address(pointer ssa.Value) variable {
	switch pointer.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.FieldAddr, *ssa.IndexAddr:
		return b.value(pointer)
	}
	return b.notNil(pointer)
}

// define lowers an instruction that has a value, or several.
func (b *body) define(v ssa.Value, results []variable) {
	if call, is := v.(*ssa.Call); is {
		b.call(results, &call.Call)
		return
	}
	r := results[0]
	b.steps += int(r.t.Size() / 8)
	switch n := v.(type) {
	case *ssa.Phi:
	case *ssa.Alloc:
		b.alloc(r, n)
	case *ssa.BinOp:
		b.binary(r, n)
	case *ssa.UnOp:
		if n.Op == token.MUL {
			b.emit("%s = *%s", r, b.address(n.X))
		} else {
			b.unary(r, n.Op, b.value(n.X))
		}
	case *ssa.Extract:
		b.emit("%s = %s", r, b.results(n.Tuple)[n.Index])
	case *ssa.ChangeType:
		b.emit("%s = %s", r, b.value(n.X))
	case *ssa.ChangeInterface:
		b.emit("%s = %s", r, b.value(n.X))
	case *ssa.Convert:
		b.convert(r, b.value(n.X))
	case *ssa.Field:
		b.field(r, n)
	case *ssa.FieldAddr:
		b.fieldAddress(r, n)
	case *ssa.Index:
		b.emit("%s = %s[%s]", r, b.value(n.X), b.index(b.value(n.X), n.Index))
	case *ssa.IndexAddr:
		b.emit("%s = &%s", r, b.location(n))
	case *ssa.Slice:
		b.slice(r, n)
	default:
		b.defineByHelper(v, results)
	}
}

func (b *body) defineByHelper(v ssa.Value, results []variable) {
	switch n := v.(type) {
	case *ssa.MakeSlice:
		b.help(results, makeSlice(results[0].t), b.integer(n.Len), b.integer(n.Cap))
	case *ssa.SliceToArrayPointer:
		b.help(results, toArrayPointer(results[0].t), b.value(n.X))
	case *ssa.MakeMap:
		b.help(results, makeMap)
	case *ssa.Lookup:
		b.help(results, lookup(b.shape(n.X.Type()), n.CommaOk), b.value(n.X), b.value(n.Index))
	case *ssa.Range:
		b.help(results, startRange, b.value(n.X))
	case *ssa.Next:
		b.help(results, nextInRange(results[1].t, results[2].t), b.value(n.Iter))
	case *ssa.MakeInterface:
		b.help(results, makeBox(b.withMethods(b.shape(n.X.Type()))), b.value(n.X))
	case *ssa.TypeAssert:
		b.help(results, typeAssert(n.X.Type(), b.shape(n.AssertedType), n.CommaOk), b.value(n.X))
	case *ssa.MakeClosure:
		fn, _ := n.Fn.(*ssa.Function)
		b.help(results, makeClosure(b.function(fn)), b.valuesOf(n.Bindings)...)
	default:
		panic(v.String())
	}
}

// rangedTypes returns the types of a range's step, which SSA leaves out where they are not used.
func rangedTypes(n *ssa.Next) *types.Tuple {
	var key, elem types.Type = types.Typ[types.Int], types.Typ[types.Rune]
	if over, _ := n.Iter.(*ssa.Range); !n.IsString {
		m, _ := over.X.Type().Underlying().(*types.Map)
		key, elem = m.Key(), m.Elem()
	}
	return types.NewTuple(types.NewParam(0, nil, "", types.Typ[types.Bool]), types.NewParam(0, nil, "", key), types.NewParam(0, nil, "", elem))
}

func (b *body) alloc(r variable, n *ssa.Alloc) {
	array := madeArray(n)
	if array != nil {
		length := b.constant(int(array.Len()))
		b.help([]variable{r}, makeSlice(r.t), length, length)
		return
	}

	pointer, _ := n.Type().Underlying().(*types.Pointer)
	t := b.erase(pointer.Elem())
	b.emit("%s = new(%s)", r, b.typeName(t))
	b.steps += int(t.Size())
	result := slices.Index(b.kept, ssa.Value(n))
	if result >= 0 {
		b.help(nil, keepResult(result), b.defers, r)
	}
}

func (b *body) field(r variable, n *ssa.Field) {
	x := b.value(n.X)
	if x.t.Field(n.Field).Type == r.t {
		b.emit("%s = %s.F%d", r, x, n.Field)
		return
	}

	s := b.shape(n.X.Type())
	b.help([]variable{r}, func(_ *Machine, args []reflect.Value) []reflect.Value { return one(s.field(args[0], n.Field)) }, b.value(n.X))
}

// location writes the item or the plain field that an address is of, having checked that it is there.
func (b *body) location(address ssa.Value) string {
	if field, is := address.(*ssa.FieldAddr); is {
		return fmt.Sprintf("%s.F%d", b.address(field.X), field.Field)
	}
	item, _ := address.(*ssa.IndexAddr)
	x := b.value(item.X)
	if x.t.Kind() == reflect.Slice && rangeCounter(item.Index) != nil && isBelowLength(item.Index, item.X, b.current) {
		b.waive(2) // the length and the check
		return fmt.Sprintf("%s[%s]", x, b.value(item.Index))
	}
	if x.t.Kind() == reflect.Slice {
		return fmt.Sprintf("%s[%s]", x, b.index(x, item.Index))
	}
	return fmt.Sprintf("(*%s)[%s]", b.address(item.X), b.index(b.value(item.X), item.Index))
}

func (b *body) isReadAtOnce(address ssa.Value, next ssa.Instruction) bool {
	if load, is := next.(*ssa.UnOp); !is || load.X != address || len(*address.Referrers()) > 1 {
		return false
	}
	_, isItem := address.(*ssa.IndexAddr)
	field, isField := address.(*ssa.FieldAddr)
	return isItem || isField && b.isPlainField(field)
}

func (b *body) isPlainField(n *ssa.FieldAddr) bool {
	return b.erase(n.X.Type()).Elem().Field(n.Field).Type == b.erase(n.Type()).Elem()
}

func (b *body) fieldAddress(r variable, n *ssa.FieldAddr) {
	s := b.shape(n.X.Type()).elem
	fields, _ := s.goType.Underlying().(*types.Struct)
	switch {
	case fields.Field(n.Field).Name() == "_": // so that comparing the struct may include it
		b.emit("%s = new(%s)", r, b.typeName(r.t.Elem()))
	case b.isPlainField(n):
		b.emit("%s = &%s", r, b.location(n))
	default:
		b.help([]variable{r}, func(_ *Machine, args []reflect.Value) []reflect.Value {
			return one(s.field(args[0].Elem(), n.Field).Addr())
		}, b.address(n.X))
	}
}

// integer returns a value of any integer type as an int.
func (b *body) integer(v ssa.Value) variable {
	x := b.value(v)
	if x.t.Kind() != reflect.Int {
		return b.temporary(reflect.TypeFor[int](), "int(%s)", x)
	}
	return b.value(v)
}

func (b *body) constant(n int) variable {
	return b.global(n, reflect.TypeFor[int](), func(*Machine) reflect.Value { return reflect.ValueOf(n) })
}

// length returns len or cap of a string, a slice, an array or a pointer to one.
func (b *body) length(builtin string, x variable) variable {
	switch x.t.Kind() {
	case reflect.Array:
		return b.constant(x.t.Len())
	case reflect.Pointer:
		return b.constant(x.t.Elem().Len())
	}
	return b.temporary(reflect.TypeFor[int](), "%s(%s)", builtin, x)
}

// index returns an index that has been checked.
func (b *body) index(x variable, index ssa.Value) variable {
	i, length := b.integer(index), b.length("len", x)
	b.leaveIf(i.name+" >= "+length.name+orNegative(index, i), badIndex, i, length)
	return i
}

// orNegative returns the rest of a test for a bad index, if that could be negative.
func orNegative(index ssa.Value, i variable) string {
	if c, fixed := index.(*ssa.Const); fixed && c.Int64() >= 0 {
		return ""
	}
	return " || " + i.name + " < 0"
}

func (b *body) slice(r variable, n *ssa.Slice) {
	x := b.value(n.X)
	if x.t.Kind() == reflect.Pointer {
		b.address(n.X)
	}
	bounds := []variable{x, b.constant(0), b.length("len", x)}
	for i, bound := range []ssa.Value{n.Low, n.High} {
		if bound != nil {
			bounds[i+1] = b.integer(bound)
		}
	}
	if n.Max != nil {
		bounds = append(bounds, b.integer(n.Max))
	}
	if x.t.Kind() != reflect.Slice || n.High != nil {
		b.help([]variable{r}, reslice, bounds...)
		return
	}

	// Dropping the head of a queue is common, and needs the helper only to fail.
	low, length := bounds[1], bounds[2]
	b.leaveIf(low.name+" > "+length.name+orNegative(n.Low, low), reslice, bounds...)
	if b.ours {
		b.write("*at = %d", b.place())
	}
	b.emit("%s = %s[%s:%s]", r, x, low, length)
	b.steps += helperSteps
}
