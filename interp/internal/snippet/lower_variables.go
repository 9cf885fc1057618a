package snippet

import (
	"fmt"
	"go/constant"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"
)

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
		if !isValue || isPhi(instruction) || rangeCounter(v) != nil {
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
	counter := rangeCounter(v)
	if counter != nil {
		return b.results(counter)
	}
	tuple, isTuple := v.Type().(*types.Tuple)
	if !isTuple {
		tuple = types.NewTuple(types.NewParam(0, nil, "", typeOf(v)))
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
	t := b.erase(typeOf(v))
	switch v := v.(type) {
	case *ssa.Const:
		if v.Value == nil {
			return b.zero(t)
		}
		return b.global([2]any{t, v.Value.ExactString()}, t, func(*Machine) reflect.Value { return constantValue(v, t) })
	case *ssa.Global:
		key := storageKey(v.Pkg.Pkg, v.Name())
		return b.global(v, t, func(m *Machine) reflect.Value { return m.storageOf(key, t.Elem()) })
	case *ssa.Function:
		f := b.function(v)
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

// madeArray returns the array that SSA allocates for a make with a constant size, or nil.
func madeArray(v ssa.Value) *types.Array {
	if alloc, is := v.(*ssa.Alloc); !is || alloc.Comment != "makeslice" {
		return nil
	}
	pointer, _ := v.Type().(*types.Pointer)
	array, _ := pointer.Elem().(*types.Array)
	return array
}

// typeOf takes such an array for a slice, which may be larger.
func typeOf(v ssa.Value) types.Type {
	array := madeArray(v)
	if array != nil {
		return types.NewSlice(array.Elem())
	}
	return v.Type()
}
