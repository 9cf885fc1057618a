package vm

import (
	"math"
	"slices"
	"sort"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
)

// A lifetime is the instructions during which a register holds a variable. Only Frames reads it, so a run pays nothing.
type lifetime struct {
	variable    *ir.Var
	register    operand
	from, until int32
}

// beginLife says that a local has its first value from the next instruction on.
func (c *compiler) beginLife(v *ir.Var) {
	c.living = append(c.living, len(c.code.lifetimes))
	c.code.lifetimes = append(c.code.lifetimes, lifetime{v, c.locals[v], c.here(), math.MaxInt32})
}

// endLives ends those of all but the first few living locals, whose registers are about to be used again.
func (c *compiler) endLives(keep int) {
	for _, i := range c.living[keep:] {
		c.code.lifetimes[i].until = c.here()
	}
	c.living = c.living[:keep]
}

// A Frame is a call that a thread is in, or the body of its process.
type Frame struct {
	Code *Code
	// At is the verb or the call that it stands in, or nil if it has yet to start.
	At *ir.Node
	// Locals are those in scope there, in the order of their declarations.
	Locals []Local
}

// A Local is a variable in one frame.
type Local struct {
	Var   *ir.Var
	Value value.Value
	// Pending says that it has no value, since the verb that the thread is in is about to assign it.
	Pending bool
}

// Frames returns those of a thread that stands still, the outermost first.
func (m *Machine) Frames(t *Thread, started bool) []Frame {
	if !started {
		code := m.codeAt(t.pc)
		return []Frame{{Code: code, Locals: code.localsAt(t.pc, t.stack, instruction{})}}
	}

	var frames []Frame
	for pc, base := t.pc, t.base; ; {
		code := m.codeAt(pc - 1)
		frames = append(frames, Frame{code, m.origins[pc-1].node, code.localsAt(pc-1, t.stack[base:], m.instructions[pc-1])})
		if base == 0 {
			slices.Reverse(frames)
			return frames
		}
		link := math.Float64bits(t.stack[base-1].Num)
		pc, base = int32(link>>32), int32(link)
	}
}

func (m *Machine) codeAt(pc int32) *Code {
	after := sort.Search(len(m.codes), func(i int) bool { return m.codes[i].entry > pc })
	return m.codes[after-1]
}

func (code *Code) localsAt(pc int32, registers []value.Value, last instruction) (locals []Local) {
	// A verb writes its register as it blocks, and a call only as it returns.
	overwrites := last.op == opNative || last.op == opWait
	for _, life := range code.lifetimes {
		if pc < life.from || pc >= life.until {
			continue
		}
		local := Local{Var: life.variable, Pending: overwrites && last.a == life.register}
		if !local.Pending {
			local.Value = registers[life.register]
		}
		locals = slices.DeleteFunc(locals, func(hidden Local) bool { return hidden.Var.Name == local.Var.Name })
		locals = append(locals, local)
	}
	return locals
}
