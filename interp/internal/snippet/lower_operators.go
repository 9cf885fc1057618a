package snippet

import (
	"fmt"
	"go/token"
	"reflect"

	"golang.org/x/tools/go/ssa"
)

func isSigned(t reflect.Type) bool { return t.Kind() >= reflect.Int && t.Kind() <= reflect.Int64 }

func isInteger(t reflect.Type) bool { return t.Kind() >= reflect.Int && t.Kind() <= reflect.Uintptr }

func isNil(v ssa.Value) bool {
	c, is := v.(*ssa.Const)
	return is && c.IsNil()
}

func (b *body) unary(r variable, op token.Token, x variable) {
	if op == token.SUB && isInteger(x.t) {
		b.emit("%s = %s - %s", r, b.zero(x.t), x)
	} else {
		b.emit("%s = %s%s", r, op, x)
	}
}

func (b *body) binary(r variable, n *ssa.BinOp) {
	x, y := b.value(n.X), b.value(n.Y)
	_, fixed := n.Y.(*ssa.Const)
	kind := x.t.Kind()
	switch {
	case isNil(n.Y):
		y.name = "nil"
	case isNil(n.X):
		x, y.name = y, "nil"
	case kind == reflect.Struct || kind == reflect.Array || x.t == reflect.TypeFor[*box]():
		b.help([]variable{r}, compare(b.shape(n.X.Type()), n.Op == token.EQL), x, y)
		b.steps += int(x.t.Size())
		return
	case kind == reflect.String && n.Op == token.ADD:
		b.help([]variable{r}, concatenate, x, y)
		return
	case kind == reflect.String && !fixed:
		b.emit("fuel -= %s", b.length("len", x))
	case (n.Op == token.QUO || n.Op == token.REM) && isInteger(x.t):
		b.failIf(y.name+" == "+b.zero(y.t).name, "runtime error: integer divide by zero")
	case n.Op == token.SHL || n.Op == token.SHR:
		if isSigned(y.t) {
			b.failIf(y.name+" < "+b.zero(y.t).name, "runtime error: negative shift amount")
		}
		y = b.temporary(reflect.TypeFor[uint64](), "uint64(%s)", y)
	}
	switch {
	case isBranchedOn(n):
		b.comparisons[n] = fmt.Sprintf("%s %s %s", x, n.Op, y)
		b.waive(1)
	case rangeCounter(n) != nil:
		b.emit("%s++", r)
	default:
		b.emit("%s = %s %s %s", r, x, n.Op, y)
	}
}

func (b *body) convert(r, x variable) {
	switch to := r.t; {
	case to == x.t:
		b.emit("%s = %s", r, x)
	case to.Kind() == reflect.String || x.t.Kind() == reflect.String:
		b.help([]variable{r}, convertText(to), x)
	case to.Kind() == reflect.Float32 && isInteger(x.t): // reflect would round twice
		b.help([]variable{r}, func(_ *Machine, args []reflect.Value) []reflect.Value {
			if args[0].CanInt() {
				return values(float32(args[0].Int()))
			}
			return values(float32(args[0].Uint()))
		}, x)
	default:
		b.emit("%s = %s(%s)", r, b.typeName(to), x)
	}
}

// extreme lowers min and max.
func (b *body) extreme(r variable, least bool, args []variable) {
	if r.t.Kind() == reflect.Float32 || r.t.Kind() == reflect.Float64 {
		b.help([]variable{r}, extremeFloat(least), args...)
		return
	}
	b.emit("%s = %s", r, args[0])
	for _, x := range args[1:] {
		b.emit("if %s %s %s {\n%[3]s = %[1]s\n}", x, map[bool]string{true: "<", false: ">"}[least], r)
	}
}
