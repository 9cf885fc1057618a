package vm

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

type compiler struct {
	*Machine
	link     Linker
	compiled map[*ir.Func]*Code
	numbers  map[uint64]operand
	texts    map[textKey]operand

	code   *Code
	locals map[*ir.Var]operand
	living []int   // the lifetimes that have not ended
	free   operand // registers are handed out and given back like a stack
	pinned map[*ir.Node]operand
	loop   *loop
}

type textKey struct {
	text string
	file *source.File
}

// New returns a machine with no program. Set its hooks, then call Compile.
func New() *Machine {
	return &Machine{globals: map[source.Span]operand{}, families: map[source.Span]bool{}, bindings: map[bindingKey][]binding{}}
}

// Compile adds a function, with all that it calls. The first is the machine's Main.
func (m *Machine) Compile(f *ir.Func, link Linker) *Code {
	c := &compiler{
		Machine: m, link: link, compiled: map[*ir.Func]*Code{}, numbers: map[uint64]operand{},
		texts: map[textKey]operand{}, pinned: map[*ir.Node]operand{},
	}
	code := c.codeOf(f)
	for i := int(code.index); i < len(m.codes); i++ {
		c.function(m.codes[i])
	}
	return code
}

func (c *compiler) codeOf(f *ir.Func) *Code {
	if c.compiled[f] == nil {
		c.compiled[f] = &Code{Func: f, index: int32(len(c.codes))}
		c.codes = append(c.codes, c.compiled[f])
	}
	return c.compiled[f]
}

func (c *compiler) function(code *Code) {
	c.code, c.locals, c.free = code, map[*ir.Var]operand{}, 0
	code.entry = c.here()
	for _, param := range code.Func.Params {
		c.locals[param] = c.register()
		c.beginLife(param)
	}
	c.statement(code.Func.Body)
	c.emit(code.Func.Body, opReturn, 0, c.constant(value.Value{}), 0)
	c.endLives(0)
}

func (c *compiler) here() int32 { return int32(len(c.instructions)) }

func (c *compiler) emit(n *ir.Node, op opcode, a, b, d int32) int32 {
	c.instructions = append(c.instructions, instruction{op, a, b, d})
	c.origins = append(c.origins, origin{node: n})
	return c.here() - 1
}

// land points jumps at the next instruction.
func (c *compiler) land(jumps ...int32) {
	for _, jump := range jumps {
		c.instructions[jump].a = c.here()
	}
}

func (c *compiler) register() operand {
	c.free++
	c.code.registers = max(c.code.registers, c.free)
	return c.free - 1
}

func (c *compiler) static(v value.Value) operand {
	c.statics = append(c.statics, v)
	return ^operand(len(c.statics) - 1)
}

func (c *compiler) constant(v value.Value) operand {
	bits := math.Float64bits(v.Num)
	if _, known := c.numbers[bits]; !known {
		c.numbers[bits] = c.static(v)
	}
	return c.numbers[bits]
}

func (c *compiler) text(n *ir.Node) operand {
	key := textKey{n.Text, n.Span.File}
	if _, known := c.texts[key]; !known {
		if !slices.Contains(c.files, key.file) {
			c.files = append(c.files, key.file)
		}
		text := value.String(n.Text)
		text.Ref.Origin = uint16(slices.Index(c.files, key.file) + 1)
		c.texts[key] = c.static(text)
	}
	return c.texts[key]
}

func (c *compiler) variable(v *ir.Var) operand {
	if !v.Global {
		return c.locals[v]
	}
	if _, known := c.globals[v.Span]; !known {
		initial := value.Absent()
		if v.Type.Kind == ir.Family {
			initial = value.NewMap()
			c.families[v.Span] = true
		}
		c.globals[v.Span] = c.static(initial)
	}
	return c.globals[v.Span]
}

func (c *compiler) native(n *ir.Node, native Native, into operand, operands ...operand) *Site {
	site := &Site{Node: n, operands: operands, native: native}
	c.sites = append(c.sites, site)
	c.emit(n, opNative, into, int32(len(c.sites)-1), 0)
	return site
}
