package check

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Some kinds hold declarations, which become members of the object: cern.pool.
// A pattern, "zone name(a, b) { ... }", is such a body as a func whose first
// parameter is the object being filled.

// A container is the object whose body is being checked.
type container struct {
	self  *symbol // the local that holds it
	names map[string]*symbol
}

// selfName is that of the local. No script can write it.
const selfName = "the enclosing object"

func (c *checker) objectType(name string) *infer.Type {
	if slices.ContainsFunc(c.Vocabulary.Kinds, func(kind *vocab.Entry) bool { return kind.Nests && kind.Result == name }) {
		return infer.Container(name)
	}
	return infer.Object(name)
}

// declared returns the table that declarations here put their names in.
func (c *checker) declared() map[string]*symbol {
	if c.container != nil {
		return c.container.names
	}
	return c.globals
}

func (c *checker) loadSelf(of *container, at source.Span) *ir.Node {
	return c.load(c.reach(of.self, c.fn), at, of.self.t).Node
}

func isPattern(n *syntax.Node) bool {
	return len(n.Args) == 4 && n.Args[2] == nil && n.Args[3].Kind == syntax.Call
}

func (c *checker) collectPattern(kind *vocab.Entry, n *syntax.Node, conditional bool) {
	head := n.Args[3]
	if conditional || c.container != nil || n.Args[1] == nil ||
		slices.ContainsFunc(head.Args, func(part *syntax.Node) bool { return part.Kind != syntax.Name }) {
		c.errorf(head.Span, "this is not how a pattern is written").
			Mendf("define it at the top level as %s name(a, b) { ... }, and use it as %[1]s x: name(1, 2)", kind.Name)
		c.forgive(head)
		return
	}
	self := &syntax.Node{Kind: syntax.Name, Span: head.Span, Text: selfName}
	definition := &syntax.Node{Kind: syntax.Func, Span: n.Span, Args: append([]*syntax.Node{head.Args[0], n.Args[1], self}, head.Args[1:]...)}
	c.addName(head.Args[0], &symbol{role: pattern, syntax: definition, kind: kind, instances: map[string]*instance{}})
}

// nest lowers one object of a kind that holds declarations: open it, name it, fill it, close it.
func (c *checker) nest(kind *vocab.Entry, n *syntax.Node, h head) *ir.Node {
	c.open()
	defer c.close()
	opened := c.make(ir.Open, n.Span, h.t, nil)
	opened.Entry = kind
	self := c.define(&syntax.Node{Span: n.Span, Text: selfName}, h.t)
	var contents *ir.Node
	if use := n.Args[2]; use != nil {
		contents = c.usePattern(kind, use, n, self)
	} else {
		contents = c.members(kind, n.Args[1], n.Span)
	}
	closed := &ir.Node{Op: ir.Close, Span: h.span, Entry: kind}
	return statement(ir.Block, n.Span, statement(ir.Assign, n.Span, self.Node, h.bind(opened.Node)), contents, closed)
}

// members checks the body of the object in the innermost local called selfName.
func (c *checker) members(kind *vocab.Entry, body *syntax.Node, at source.Span) *ir.Node {
	var keys, declarations syntax.Node
	if body != nil {
		for _, entry := range body.Args {
			if entry.Kind == syntax.Pair {
				keys.Args = append(keys.Args, entry)
			} else {
				declarations.Args = append(declarations.Args, entry)
			}
		}
	}
	outer := c.container
	c.open()
	c.scope.names = map[string]*symbol{}
	c.container = &container{c.lookup(selfName), c.scope.names}
	c.collect(&declarations, false)
	block := c.declarations(&declarations)
	block.Span, block.Args = at, append(block.Args, c.object(kind, nil, &keys, at))
	c.close()
	c.container = outer
	return block
}

func (c *checker) addMember(name *syntax.Node, s *symbol) {
	s.role, s.container = member, c.container
	field := c.container.self.t.Field(name.Text)
	field.Given = true
	c.need(value{&ir.Node{Span: name.Span}, s.t}, field.Type, "for its uses, "+name.Text)
}

func (c *checker) usePattern(kind *vocab.Entry, use, n *syntax.Node, self value) *ir.Node {
	var s *symbol
	if use.Kind == syntax.Call && use.Args[0].Kind == syntax.Name {
		s = c.lookup(use.Args[0].Text)
		if s == nil {
			c.undeclared(use.Args[0])
		}
	}
	if s != nil && s.kind == kind && n.Args[1] == nil {
		return c.callFunc(s, use, self).Node
	}
	if s != nil || use.Kind != syntax.Call {
		c.errorf(use.Span, "this is not how a pattern is used").Mendf("write %s x: name(1, 2), with no body, for a pattern %[1]s name(a, b) { ... }", kind.Name)
	}
	self.t.Forgive()
	return statement(ir.Block, use.Span)
}

// memberOrField completes "x.name" for an object with members, whose own names hide the vocabulary's fields.
func (c *checker) memberOrField(out value, owner *infer.Type, name *syntax.Node, assigned bool) {
	names := owner.FieldNames()
	if slices.Contains(names, name.Text) {
		out.Op = ir.Member
		if assigned {
			c.errorf(name.Span, "declared objects cannot be replaced").Mendf("keep the one that you want in a variable")
		}
		c.need(value{out.Node, owner.Field(name.Text).Type}, out.t, "for its use, this")
	} else if owner.Forgiven() {
		infer.Unify(out.t, infer.New(infer.Invalid))
	} else {
		c.need(value{out.Node, c.objectField(out.Node, owner, name, assigned, names)}, out.t, "for its use, this")
	}
}
