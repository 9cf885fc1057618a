package vm

import (
	"math"

	"github.com/gsl-sim/gsl/interp/internal/value"
)

// Run goes on with a thread until it returns, blocks or fails.
func (m *Machine) Run(t *Thread) (value.Value, error) {
	instructions, statics := m.instructions, m.statics
	pc, r := t.pc, t.stack[t.base:]
	at := func(o operand) *value.Value {
		if o < 0 {
			return &statics[^o]
		}
		return &r[o]
	}
	for {
		in := &instructions[pc]
		pc++
		jump := false
		switch in.op {
		case opMove:
			r[in.a] = *at(in.b)
		case opSetStatic:
			statics[^in.a] = *at(in.b)
		case opNegate:
			r[in.a] = value.Number(-at(in.b).Num)
		case opAdd:
			r[in.a] = value.Number(at(in.b).Num + at(in.c).Num)
		case opSubtract:
			r[in.a] = value.Number(at(in.b).Num - at(in.c).Num)
		case opMultiply:
			r[in.a] = value.Number(at(in.b).Num * at(in.c).Num)
		case opDivide:
			r[in.a] = value.Number(at(in.b).Num / at(in.c).Num)
		case opModulo:
			r[in.a] = value.Number(modulo(at(in.b).Num, at(in.c).Num))

		case opJump:
			jump = true
		case opJumpIf:
			jump = at(in.b).Num != 0
		case opJumpUnless:
			jump = at(in.b).Num == 0
		case opJumpIfLess:
			jump = at(in.b).Num < at(in.c).Num
		case opJumpUnlessLess:
			jump = !(at(in.b).Num < at(in.c).Num)
		case opJumpIfAtMost:
			jump = at(in.b).Num <= at(in.c).Num
		case opJumpUnlessAtMost:
			jump = !(at(in.b).Num <= at(in.c).Num)
		case opJumpIfEqual:
			jump = at(in.b).Num == at(in.c).Num
		case opJumpUnlessEqual:
			jump = at(in.b).Num != at(in.c).Num
		case opJumpIfNil:
			jump = at(in.b).IsNil()
		case opJumpUnlessNil:
			jump = !at(in.b).IsNil()

		case opRangeStart:
			first, last := r[in.b].Num, r[in.b+1].Num
			if !whole(first) || !whole(last) {
				return value.Value{}, badRange(m.origins[pc-1].node, first, last)
			}
			r[in.b+2], jump = r[in.b], first > last
		case opRangeNext:
			r[in.b].Num++
			r[in.b+2], jump = value.Number(r[in.b].Num), r[in.b].Num <= r[in.b+1].Num
		case opListStart:
			items := at(in.c).Ref.Items
			r[in.b], r[in.b+1] = value.Value{}, value.Number(len(items)-1)
			if jump = len(items) == 0; !jump {
				r[in.b+2] = items[0]
			}
		case opListNext:
			r[in.b].Num++
			items, i := at(in.c).Ref.Items, int(r[in.b].Num)
			if jump = i <= int(r[in.b+1].Num) && i < len(items); jump {
				r[in.b+2] = items[i]
			}

		case opPresent:
			if v := at(in.b); v.Missing() {
				return value.Value{}, Missing(*v, m.origins[pc-1].node)
			}
		case opBound:
			if x := at(in.b).Num; !boundOf(in.c).Holds(x) {
				return value.Value{}, m.origins[pc-1].outOfBound(boundOf(in.c), x)
			}

		case opItem, opSetItem:
			items, index := at(in.b).Ref.Items, at(in.c).Num
			i := int(index)
			if float64(i) != index || i < 0 || i >= len(items) {
				return value.Value{}, BadIndex(m.origins[pc-1].node.Args[1].Span, index, len(items))
			}
			if in.op == opItem {
				r[in.a] = items[i]
			} else {
				at(in.b).Ref.Own()[i] = *at(in.a)
			}
		case opLookup:
			table, key := at(in.b).Ref, *at(in.c)
			i := table.Find(key)
			if i < 0 {
				return value.Value{}, m.badKey(m.origins[pc-1].node, table, key)
			}
			r[in.a] = table.Items[i]
		case opField:
			if r[in.a] = at(in.b).Ref.Items[in.c]; !r[in.a].Given() {
				return value.Value{}, noField(m.origins[pc-1].node)
			}
		case opSetField:
			at(in.b).Ref.Items[in.c] = *at(in.a)

		case opNative:
			site, mark := m.sites[in.b], len(m.arguments)
			for _, o := range site.operands {
				m.arguments = append(m.arguments, *at(o))
			}
			t.pc = pc
			m.Steps += nativeSteps
			result, err := site.native(site, m.arguments[mark:])
			r[in.a], m.arguments = result, m.arguments[:mark]
			if err == ErrBlocked { //nolint:errorlint // never wrapped, and this is the hot path
				return value.Value{}, err
			}
			if err != nil {
				return value.Value{}, locate(err, site.Node.Span)
			}
		case opCall:
			if err := m.enter(t, in, pc); err != nil {
				return value.Value{}, err
			}
			pc, r = t.pc, t.stack[t.base:]
		case opReturn:
			result := *at(in.b)
			if t.base == 0 {
				return result, nil
			}
			link := math.Float64bits(t.stack[t.base-1].Num)
			pc, t.base = int32(link>>32), int32(link)
			r = t.stack[t.base:]
			r[instructions[pc-1].a] = result
		}
		if !jump {
			continue
		}
		if in.a < pc {
			if m.Steps += int64(pc - in.a); m.Steps > m.Checkpoint {
				if err := m.Poll(); err != nil {
					return value.Value{}, locate(err, m.origins[pc-1].node.Span)
				}
			}
		}
		pc = in.a
	}
}

// enter opens the frame of a call. The register below it holds the way back.
func (m *Machine) enter(t *Thread, call *instruction, pc int32) error {
	code, base := m.codes[call.b], t.base+call.c
	if m.Steps += nativeSteps; m.Steps > m.Checkpoint {
		if err := m.Poll(); err != nil {
			return locate(err, m.origins[pc-1].node.Span)
		}
	}
	if needed := int(base + code.registers); needed > len(t.stack) {
		if needed > maxStack {
			return tooDeep(m.origins[pc-1].node.Span)
		}
		grown := make([]value.Value, needed+needed/4)
		copy(grown, t.stack)
		t.stack = grown
	}
	t.stack[base-1] = value.Number(math.Float64frombits(uint64(pc)<<32 | uint64(t.base)))
	t.pc, t.base = code.entry, base
	return nil
}

func whole(x float64) bool { return x == math.Trunc(x) && math.Abs(x) < 1<<53 }

// modulo is math.Mod, which is slow, with the processor's own remainder for whole numbers.
func modulo(x, y float64) float64 {
	if a, b := int64(x), int64(y); float64(a) == x && float64(b) == y && b > 0 && b < 1<<62 && a < 1<<62 {
		return float64(a % b)
	}
	return math.Mod(x, y)
}
