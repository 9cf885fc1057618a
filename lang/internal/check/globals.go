package check

import (
	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// collect enters the names that a block declares, so that they can be used in any order.
func (c *checker) collect(block *syntax.Node, conditional bool) {
	for _, n := range block.Args {
		switch n.Kind {
		case syntax.Param, syntax.Let:
			if !conditional && c.container == nil {
				c.addName(n.Args[0], &symbol{role: constant, syntax: n, t: unknown()})
			}
		case syntax.Func:
			if c.container == nil {
				c.addName(n.Args[0], &symbol{role: function, syntax: n, instances: map[string]*instance{}})
			}
		case syntax.If, syntax.For:
			c.collect(n.Args[1], true)
			if n.Kind == syntax.If && n.Args[2] != nil {
				c.collect(n.Args[2], true)
			}
		case syntax.Activity:
			c.collectHead(n.Args[0], infer.Of(ir.Process, nil, unknown()), conditional)
		case syntax.Declare:
			c.collectHeads(n, conditional)
		case syntax.Bad:
			c.forgive(n)
		}
	}
}

// forgive keeps quiet about the names in an entry that is already reported.
func (c *checker) forgive(n *syntax.Node) {
	n.Walk(func(n *syntax.Node) bool {
		if n.Kind == syntax.Name {
			c.broken[n.Text] = true
		}
		return true
	})
}

func (c *checker) collectHeads(n *syntax.Node, conditional bool) {
	kind := find(c.Vocabulary.Kinds, n.Args[0].Text)
	if kind != nil && kind.Nests && isPattern(n) {
		c.collectPattern(kind, n, conditional)
		return
	}
	for _, head := range n.Args[3:] {
		if kind == nil {
			c.forgive(head)
		} else if kind.Form == vocab.Named || kind.Form == vocab.MaybeNamed || kind.Form == vocab.Between {
			c.collectHead(head, c.parseType(kind.Result, &instantiation{}), conditional)
		}
	}
}

// headName returns the name in "a", "a[...]" or "a[i in ...]", or nil for anything else.
func headName(head *syntax.Node) *syntax.Node {
	if head != nil && (head.Kind == syntax.Index || head.Kind == syntax.Each) {
		head = head.Args[0]
	}
	if head == nil || head.Kind != syntax.Name {
		return nil
	}
	return head
}

func (c *checker) collectHead(head *syntax.Node, t *infer.Type, conditional bool) {
	name := headName(head)
	if name == nil {
		return
	}
	indexed := name != head
	if indexed {
		t = infer.Of(ir.Family, unknown(), t)
	}

	// Whether these really clash shows when the declarations are made.
	earlier := c.declared()[name.Text]
	if earlier != nil && earlier.namesObjects() && (indexed || conditional && earlier.conditional) {
		unified := infer.Unify(earlier.t, t)
		if unified {
			return
		}
	}

	s := &symbol{role: object, t: t, conditional: conditional}
	added := c.addName(name, s)
	if added {
		s.variable.Declared = !indexed
		if c.container != nil {
			c.addMember(name, s)
		}
	}
}

func (s *symbol) namesObjects() bool { return s.role == object || s.role == member }

func (c *checker) addName(name *syntax.Node, s *symbol) bool {
	earlier := c.declared()[name.Text]
	if earlier != nil {
		c.errorf(name.Span, "%s is declared twice", name.Text).Relate(earlier.span, "first declared here").Mendf("rename one of them")
		return false
	}

	s.span = name.Span
	c.mention(mention{span: name.Span, definition: name.Span, t: s.t})
	if s.role < function {
		s.variable = c.newVar(name.Text, name.Span, s.t)
		s.variable.Global = c.container == nil
	}
	c.declared()[name.Text] = s
	c.names++
	return true
}

// checkConstant checks a global let or param, when it is first used or met.
func (c *checker) checkConstant(s *symbol) {
	if s.definition != nil {
		return
	}
	here := c.place
	c.place, s.checking = place{fn: &code{Func: c.setup, mailbox: unknown()}, scope: &scope{}}, true
	v := c.value(s.syntax.Args[1])
	infer.Unify(s.t, v.t)
	if s.syntax.Kind == syntax.Param {
		c.params = append(c.params, s.variable)
		if text, set := c.Settings[s.variable.Name]; set {
			v = c.setting(s, text)
		}
	}
	c.place, s.checking = here, false
	s.definition = &ir.Node{Op: ir.Assign, Span: s.syntax.Span, Args: []*ir.Node{c.load(s.variable, s.span, s.t).Node, v.Node}}
	c.inOrder = append(c.inOrder, s)
}

// setting checks the text that replaces a param's value. Its file has no folder,
// so a path in it starts from the working folder.
func (c *checker) setting(param *symbol, text string) value {
	file := &source.File{Path: "--set " + param.variable.Name, Text: text}
	whole := file.At(0, len(text))
	if param.t.Kind() == ir.String {
		return c.typedAs(param.t, &ir.Node{Op: ir.Const, Span: whole, Text: text})
	}
	tree, errors := c.Parser.Expression(file)
	for _, d := range errors {
		c.report(d)
	}
	if len(errors) > 0 {
		return c.invalid(whole)
	}
	return c.need(c.value(tree), param.t, param.variable.Name)
}
