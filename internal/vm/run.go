package vm

import (
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Run goes on with a thread until it returns, blocks or fails. It carries out the instructions that compute leaves to it.
func (m *Machine) Run(t *Thread) (value.Value, error) {
	for r := t.stack[t.base:]; ; {
		in := m.compute(t, r)
		if in.op == opFormula {
			f := &m.formulas[in.b]
			x := f.formula(r)
			m.Steps += f.steps
			setNumber(&r[in.a], x)
			if !surelyWithin(x, in.c) && !boundOf(in.c).Holds(x) {
				return value.Value{}, m.origins[t.pc-1].outOfBound(boundOf(in.c), x)
			}

			in = &m.instructions[t.pc]
			if in.op < opWait {
				continue
			}
			t.pc++
		}
		var err error
		switch in.op {
		case opWait:
			delay := fetch(r, m.statics, in.b).Num
			setNumber(&r[in.a], 1)
			m.Steps += nativeSteps
			m.Wait(delay)
			return value.Value{}, ErrBlocked
		case opNative:
			site := m.sites[in.b]
			m.Steps += nativeSteps
			if site.inRow {
				r[in.a], err = site.native(site, r[site.operands[0]:][:len(site.operands)])
			} else {
				r[in.a], err = m.callNative(site, r)
			}

			if Blocked(err) {
				return value.Value{}, err
			} else if err != nil {
				err = locate(err, site.Node.Span)
			}
		case opCall:
			err = m.enter(t, in, t.pc)
			r = t.stack[t.base:]
		case opReturn:
			result := *fetch(r, m.statics, in.b)
			if t.base == 0 {
				return result, nil
			}
			link := math.Float64bits(t.stack[t.base-1].Num)
			t.pc, t.base = int32(link>>32), int32(link)
			r = t.stack[t.base:]
			r[m.instructions[t.pc-1].a] = result
		default:
			err = m.finish(t, r, in)
		}
		if err != nil {
			return value.Value{}, err
		}
	}
}

func (m *Machine) callNative(site *Site, r []value.Value) (value.Value, error) {
	mark, end := m.argumentsUsed, m.argumentsUsed+len(site.operands)
	if end > len(m.arguments) {
		m.arguments = make([]value.Value, 2*end) // the natives that are running keep the old one
	}
	args := m.arguments[mark:end:end]
	for i, o := range site.operands {
		args[i] = *fetch(r, m.statics, o)
	}
	m.argumentsUsed = end
	result, err := site.native(site, args)
	m.argumentsUsed = mark
	return result, err
}

// surelyWithin settles the usual case of a bound: those up to Positive hold for any positive, finite number.
func surelyWithin(x float64, bound int32) bool {
	return x > 0 && x <= math.MaxFloat64 && boundOf(bound) <= vocab.Positive
}

func fetch(r, statics []value.Value, o operand) *value.Value {
	if o < 0 {
		return &statics[^o]
	}
	return &r[o]
}

// compute runs until an instruction needs a function to be called, and returns that
// one. A loop with no calls in it is one whose variables Go keeps in registers.
func (m *Machine) compute(t *Thread, r []value.Value) *instruction {
	at := func(o operand) *value.Value { return fetch(r, m.statics, o) }
	for pc := int(t.pc); ; {
		in := &m.instructions[pc]
		pc++
		switch in.op {
		case opMove:
			r[in.a] = *at(in.b)
			continue
		case opSetStatic:
			m.statics[^in.a] = *at(in.b)
			continue
		case opNegate:
			setNumber(&r[in.a], -at(in.b).Num)
			continue
		case opAdd:
			setNumber(&r[in.a], at(in.b).Num+at(in.c).Num)
			continue
		case opSubtract:
			setNumber(&r[in.a], at(in.b).Num-at(in.c).Num)
			continue
		case opMultiply:
			setNumber(&r[in.a], at(in.b).Num*at(in.c).Num)
			continue
		case opDivide:
			setNumber(&r[in.a], at(in.b).Num/at(in.c).Num)
			continue
		case opModulo:
			rest, exact := wholeModulo(at(in.b).Num, at(in.c).Num)
			if exact {
				setNumber(&r[in.a], rest)
				continue
			}
			goto leave
		case opLength:
			setNumber(&r[in.a], float64(at(in.b).Ref.Len()))
			continue

		case opJump:
		case opJumpIf:
			if at(in.b).Num == 0 {
				continue
			}
		case opJumpUnless:
			if at(in.b).Num != 0 {
				continue
			}
		case opJumpIfLess, opJumpUnlessLess:
			if at(in.b).Num < at(in.c).Num != (in.op == opJumpIfLess) {
				continue
			}
		case opJumpIfAtMost, opJumpUnlessAtMost:
			if at(in.b).Num <= at(in.c).Num != (in.op == opJumpIfAtMost) {
				continue
			}
		case opJumpIfEqual, opJumpUnlessEqual:
			if at(in.b).Num == at(in.c).Num != (in.op == opJumpIfEqual) {
				continue
			}
		case opJumpIfNil, opJumpUnlessNil:
			if at(in.b).IsNil() != (in.op == opJumpIfNil) {
				continue
			}

		case opRangeNext:
			loop := (*[3]value.Value)(r[in.b : int(in.b)+3])
			next := loop[0].Num + 1
			loop[0].Num = next
			setNumber(&loop[2], next)
			if next > loop[1].Num {
				continue
			}
		case opListNext:
			loop, items := r[in.b:in.b+3], at(in.c).Ref.Items
			loop[0].Num++
			i := int(loop[0].Num)
			if i > int(loop[1].Num) || i >= len(items) {
				continue
			}
			loop[2] = items[i]

		case opPresent:
			if !at(in.b).Missing() {
				continue
			}
			goto leave
		case opBound:
			if surelyWithin(at(in.b).Num, in.c) {
				continue
			}
			goto leave
		case opItem:
			items, index := at(in.b).Ref.Items, at(in.c).Num
			i := int(index)
			if float64(i) == index && i >= 0 && i < len(items) {
				r[in.a] = items[i]
				continue
			}
			goto leave
		case opField:
			field := at(in.b).Ref.Items[in.c]
			if field.Given() {
				r[in.a] = field
				continue
			}
			goto leave
		case opSetField:
			at(in.b).Ref.Items[in.c] = *at(in.a)
			continue
		default:
			goto leave
		}

		// Only a jump that is taken comes here.
		m.Steps += int64(max(0, pc-int(in.a)))
		if m.Steps <= m.Checkpoint || int(in.a) >= pc {
			pc = int(in.a)
			continue
		}

	leave:
		t.pc = int32(pc)
		return in
	}
}

// setNumber spares the collector's barrier where the register holds no object.
func setNumber(v *value.Value, x float64) {
	v.Num = x
	if v.Ref != nil {
		v.Ref = nil
	}
}

// finish carries out the rarer instructions, and those that have met a rare case.
func (m *Machine) finish(t *Thread, r []value.Value, in *instruction) error {
	at, origin := func(o operand) *value.Value { return fetch(r, m.statics, o) }, &m.origins[t.pc-1]
	switch in.op {
	case opModulo:
		r[in.a] = value.Number(math.Mod(at(in.b).Num, at(in.c).Num))
	case opRangeStart:
		first, last := r[in.b].Num, r[in.b+1].Num
		if !whole(first) || !whole(last) {
			return badRange(origin.node, first, last)
		} else if in.c == 1 && last-first >= value.MaxItems {
			return source.Errorf(origin.node.Span, "this declares more than %d objects", value.MaxItems).Mendf("model a smaller system")
		}

		r[in.b+2] = r[in.b]
		if first > last {
			t.pc = in.a
		}
	case opListStart:
		items := at(in.c).Ref.Items
		r[in.b], r[in.b+1] = value.Value{}, value.Number(len(items)-1)
		if len(items) == 0 {
			t.pc = in.a
		} else {
			r[in.b+2] = items[0]
		}
	case opPresent:
		return Missing(*at(in.b), origin.node)
	case opBound:
		x := at(in.b).Num
		if !boundOf(in.c).Holds(x) {
			return origin.outOfBound(boundOf(in.c), x)
		}
	case opItem, opSetItem:
		list, index := at(in.b).Ref, at(in.c).Num
		i := int(index)
		if float64(i) != index || i < 0 || i >= len(list.Items) {
			return BadIndex(origin.node.Args[1].Span, index, len(list.Items))
		}
		list.Own()[i] = *at(in.a) // an item that can be read has been
	case opLookup:
		table, key := at(in.b).Ref, *at(in.c)
		i := table.Find(key)
		if i < 0 {
			return m.badKey(origin.node, table, key)
		}
		r[in.a] = table.Items[i]
	case opField:
		return noField(origin.node)
	default: // a jump backwards that has passed the checkpoint
		err := m.Poll()
		if err != nil {
			return locate(err, origin.node.Span)
		}
		t.pc = in.a
	}
	return nil
}

// enter opens the frame of a call. The register below it holds the way back.
func (m *Machine) enter(t *Thread, call *instruction, pc int32) error {
	code, base := m.codes[call.b], t.base+call.c
	m.Steps += nativeSteps
	if m.Steps > m.Checkpoint {
		err := m.Poll()
		if err != nil {
			return locate(err, m.origins[pc-1].node.Span)
		}
	}

	needed := int(base + code.registers)
	if needed > len(t.stack) {
		if needed > maxStack {
			return tooDeep(m.origins[pc-1].node.Span)
		}
		err := m.AffordItems(needed + needed/4)
		if err != nil {
			return locate(err, m.origins[pc-1].node.Span)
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
