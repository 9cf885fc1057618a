// Package check resolves the names in a syntax tree, infers its types, and lowers it to ir.
package check

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Script is what there is to check.
type Script struct {
	Tree       *syntax.Node
	Parser     *syntax.Parser                // for defaults and settings
	Defaults   map[*vocab.Param]*syntax.Node // those that have been parsed so far
	Vocabulary *vocab.Vocabulary
	Settings   map[string]string    // texts that replace the values of params
	Go         []*vocab.Entry       // the script's Go functions
	GoFailed   bool                 // so any name with a capital letter may be one
	Late       []*syntax.Node       // blocks that are entered while the run is paused
	Open       bool                 // more of those may follow
	OnMention  func(source.Mention) // may be nil
}

type checker struct {
	Script
	place
	errors           source.Errors
	reported         map[report]bool
	depth, instances int
	names            int  // that have been declared
	flawed           bool // also by an error that the parser has reported

	globals map[string]*symbol
	broken  map[string]bool // names in entries that did not parse
	missed  map[string]bool // names that were taken for verbs, choices or units, since the script has none such
	inOrder []*symbol       // the global constants, each after those that it uses
	params  []*ir.Var
	setup   *ir.Func
	funcs   []*ir.Func
	late    []*ir.Func
	metrics metrics
	records goRecords

	waiting    []waiter
	selections []waiter   // of members, which wait until all bodies are checked
	unordered  []*ir.Node // blocks of declarations
	afterwards []func()   // checks that need every type to be known
	typed      []typedSlot
	confined   []confinement
	notes      []*ir.Node
	mentions   []mention
	folded     map[*ir.Node]bool // constants that the checker worked out
}

type report struct {
	span    source.Span
	message string
}

// A value is a checked expression.
type value struct {
	*ir.Node
	t *infer.Type
}

type typedSlot struct {
	slot **ir.Type
	t    *infer.Type
}

// A waiter is a check that cannot be made until the shape of a type is known.
type waiter struct {
	on, assumed *infer.Type
	place       place
	check       func()
}

func newChecker(script Script) *checker {
	c := &checker{
		Script: script, reported: map[report]bool{}, globals: map[string]*symbol{}, broken: map[string]bool{}, missed: map[string]bool{},
		folded: map[*ir.Node]bool{}, metrics: metrics{named: map[string]*metric{}},
	}
	c.place = c.enter(&ir.Func{Name: "the declarations", Span: script.Tree.Span}, infer.New(infer.Unknown))
	c.setup = c.fn.Func
	c.collect(script.Tree, false)
	c.collectGo()
	return c
}

// Program checks a whole script.
func Program(script Script) (*ir.Program, source.Errors) {
	c := newChecker(script)
	c.checkSettings()
	c.setup.Body = c.declarations(script.Tree)
	c.resolve()
	for _, block := range script.Late {
		c.late = append(c.late, c.lateInput(block))
	}
	c.checkGoRecords()
	var e *extender
	if c.Open && !c.guesses() {
		e = &extender{checker: c, written: slices.Clone(c.setup.Body.Args)}
	}
	c.checkUnusedFuncs()
	c.checkMetrics()
	c.confineSetup()
	c.arrange()
	c.tellMentions()
	program, errors := c.finish()
	if program != nil && e != nil {
		e.offer(program)
	}
	return program, errors
}

func (c *checker) confineSetup() {
	c.confine(c.setup, vocab.NeedsProcess|vocab.NeedsRun, "in a declaration")
}

// arrange works out the effects, and the order of declarations that follows from them.
func (c *checker) arrange() {
	c.checkEffects()
	for _, block := range c.unordered {
		c.order(block)
	}
}

// Import returns a program that evaluates only the given declaration, an import
// that may stand under ifs. It returns nil if that needs more than constants.
func Import(script Script, declaration *syntax.Node) *ir.Program {
	c := newChecker(script)
	setup := c.setup
	last := c.declaration(declaration)
	c.resolve()
	setup.Body = &ir.Node{Op: ir.Block}
	for _, constant := range c.inOrder {
		setup.Body.Args = append(setup.Body.Args, constant.definition)
	}
	setup.Body.Args = append(setup.Body.Args, last)
	c.checkEffects()
	for _, s := range c.globals {
		if s.role == object && s.used {
			return nil
		}
	}
	if c.flawed || setup.Effects&^(vocab.AddsNames|vocab.Alters) != 0 {
		return nil
	}
	program, _ := c.finish() // the check of the whole script reports these errors
	return program
}

func (c *checker) finish() (*ir.Program, source.Errors) {
	if len(c.errors) > 0 || len(c.broken) > 0 {
		return nil, c.errors
	}
	seen := map[*ir.Type]bool{}
	for _, typed := range c.typed {
		*typed.slot = typed.t.Freeze()
		if c.Open {
			allowNil(*typed.slot, seen)
		}
	}
	for _, note := range c.notes {
		note.Type = note.Args[0].Type
	}
	globals := make(map[string]*ir.Var, len(c.globals))
	for name, s := range c.globals {
		if s.variable != nil {
			globals[name] = s.variable
		}
	}
	return &ir.Program{Setup: c.setup, Params: c.params, Globals: globals, Late: c.late, Metrics: c.metrics.recorders}, nil
}

func (c *checker) errorf(at source.Span, format string, args ...any) syntax.Report {
	return c.report(source.Errorf(at, format, args...))
}

// report keeps d unless the same was said of another instance of the same func.
func (c *checker) report(d *source.Diagnostic) syntax.Report {
	if key := (report{d.Span, d.Message}); !c.reported[key] && !c.flooded() {
		c.reported[key] = true
		c.errors = append(c.errors, d)
	}
	return syntax.Report{Filed: d}
}

func (c *checker) flooded() bool { return len(c.errors) > source.MaxErrors }

func (c *checker) typedAs(t *infer.Type, n *ir.Node) value {
	c.typed = append(c.typed, typedSlot{&n.Type, t})
	return value{n, t}
}

func (c *checker) make(op ir.Op, at source.Span, t *infer.Type, args ...*ir.Node) value {
	return c.typedAs(t, &ir.Node{Op: op, Span: at, Args: args})
}

func (c *checker) invalid(at source.Span) value {
	c.flawed = true
	return c.make(ir.Nil, at, infer.New(infer.Invalid))
}

func unknown() *infer.Type { return infer.New(infer.Unknown) }

// when runs check as soon as the shape of t is known. If nothing ever decides it, it is taken to be assumed.
func (c *checker) when(t, assumed *infer.Type, check func()) {
	if t.Kind() != infer.Unknown {
		check()
		return
	}
	c.waiting = append(c.waiting, waiter{t, assumed, c.place, check})
}

// resolve runs the checks that are waiting, and assumes a type only when none of them can go on.
func (c *checker) resolve() {
	here := c.place
	for len(c.waiting)+len(c.selections) > 0 {
		round, progress := append(c.selections, c.waiting...), false
		c.selections, c.waiting = nil, nil
		for _, w := range round {
			if w.on != nil && w.on.Kind() == infer.Unknown {
				c.waiting = append(c.waiting, w)
				continue
			}
			c.place, progress = w.place, true
			w.check()
		}
		if !progress {
			infer.Unify(round[0].on, round[0].assumed)
		}
	}
	c.place = here
	for _, check := range c.afterwards {
		check()
	}
	c.afterwards = nil
}

func (c *checker) checkSettings() {
	var params []string
	for name, s := range c.globals {
		if s.role == constant && s.syntax.Kind == syntax.Param {
			params = append(params, name)
		}
	}
	slices.Sort(params)
	for _, name := range slices.Sorted(maps.Keys(c.Settings)) {
		if slices.Contains(params, name) || c.broken[name] {
			continue
		}
		d := c.errorf(source.Span{}, "--set %s: %s has no param of that name", name, c.Tree.Span.File.Path).
			Mendf("its params: %s", cmp.Or(source.List(params, "and"), "none")).Suggest(name, params)
		if s := c.globals[name]; s != nil && s.role == constant {
			d.Relate(s.span, "it is declared with let").Mendf("declare it with param to make it settable")
		}
	}
}
