package check

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// maxDepth bounds the checker's recursion through expressions, blocks, constants and funcs together.
const maxDepth = 10_000

func plainNumber() *infer.Type { return infer.Number(infer.Dim{}) }

func (c *checker) descend(n *syntax.Node) bool {
	if c.depth == maxDepth {
		c.errorf(n.Span, "expressions and definitions nest more than %d deep", maxDepth).Mendf("declare each constant before those that use it")
		return false
	}
	c.depth++
	return true
}

// value checks an expression that must give something.
func (c *checker) value(n *syntax.Node) value {
	v := c.expr(n)
	if v.t.Kind() == ir.Void {
		c.errorf(n.Span, "this gives no value").Mendf("write it as a statement of its own")
		return c.invalid(n.Span)
	}
	return v
}

func (c *checker) expr(n *syntax.Node) value {
	entered := c.descend(n)
	if !entered {
		return c.invalid(n.Span)
	}
	defer func() { c.depth-- }()
	switch n.Kind {
	case syntax.Number:
		return c.number(n)
	case syntax.String:
		return c.typedAs(infer.New(ir.String), &ir.Node{Op: ir.Const, Span: n.Span, Text: n.Text})
	case syntax.Literal:
		return c.literal(n)
	case syntax.Name:
		return c.name(n)
	case syntax.Group:
		return c.value(n.Args[0])
	case syntax.Unary:
		return c.unary(n)
	case syntax.Binary:
		return c.binary(n)
	case syntax.Call:
		return c.call(n)
	case syntax.Index:
		return c.index(n, false)
	case syntax.Select:
		return c.field(n, false)
	case syntax.List:
		return c.list(n)
	case syntax.Map:
		return c.mapping(n)
	case syntax.Record:
		return c.record(n)
	case syntax.Spawn:
		return c.spawn(n)
	case syntax.Each:
		c.errorf(n.Span, "[name in ...] belongs in the name of a declaration").Mendf("use a for loop here")
	}
	return c.invalid(n.Span)
}

func (c *checker) number(n *syntax.Node) value {
	s := c.lookup(n.Text)
	if s != nil && s.role < function {
		written := n.Span.Text()
		amount := written[:len(written)-len(n.Text)-1]
		c.errorf(n.Span, "%s can be read in two ways: with the unit %s, or divided by the variable %[2]s", written, n.Text).
			Relate(s.span, n.Text+" is declared here").
			Mendf("write %s / 1%s for the unit, or %[1]s / %[2]s for the variable", amount, n.Text)
		return c.invalid(n.Span)
	}

	t := infer.Number(infer.Known(n.Dim))
	c.mention(mention{span: n.Span, t: t})
	return c.typedAs(t, &ir.Node{Op: ir.Const, Span: n.Span, Num: n.Num})
}

func (c *checker) literal(n *syntax.Node) value {
	if n.Text == "nil" {
		return c.make(ir.Nil, n.Span, unknown().AllowNil())
	}
	v := c.make(ir.Const, n.Span, infer.New(ir.Bool))
	if n.Text == "true" {
		v.Num = 1
	}
	return v
}

func (c *checker) list(n *syntax.Node) value {
	item := unknown()
	out := c.make(ir.MakeList, n.Span, infer.Of(ir.List, nil, item))
	for _, arg := range n.Args {
		out.Args = append(out.Args, c.need(c.value(arg), item, "like the items before it, this").Node)
	}
	return out
}

func (c *checker) mapping(n *syntax.Node) value {
	key, item := unknown(), unknown()
	out := c.make(ir.MakeMap, n.Span, infer.Of(ir.Map, key, item))
	for _, pair := range n.Args {
		out.Args = append(out.Args,
			c.need(c.value(pair.Args[0]), key, "like the keys before it, this").Node,
			c.need(c.value(pair.Args[1]), item, "like the values before it, this").Node)
	}
	c.afterwards = append(c.afterwards, func() { c.checkKeyType(key, n.Span) })
	return out
}

func (c *checker) checkKeyType(key *infer.Type, at source.Span) {
	switch key.Kind() {
	case ir.List, ir.Map, ir.Family, ir.Record, ir.Profile:
		c.errorf(at, "%v cannot be a key or an index", key).Mendf("use a number, a string or an object such as a host")
	}
}

func (c *checker) record(n *syntax.Node) value {
	out := c.make(ir.MakeRecord, n.Span, infer.New(ir.Record))
	for _, pair := range n.Args {
		name, v := pair.Args[0], c.value(pair.Args[1])
		field := out.t.Field(name.Text)
		if field.Given {
			c.errorf(name.Span, "%s is given twice", name.Text).Mendf("remove one")
		}
		field.Given = true
		c.noteGivenField(out.t, name)
		infer.Unify(field.Type, v.t)
		out.Args = append(out.Args, &ir.Node{Op: ir.Select, Span: pair.Span, Text: name.Text, Args: []*ir.Node{v.Node}})
	}
	return out
}

// parts returns the types of a collection's keys and items.
func (c *checker) parts(collection value, action, mend string) (key, item *infer.Type) {
	switch collection.t.Kind() {
	case ir.List:
		return plainNumber(), collection.t.Elem()
	case ir.Map, ir.Family:
		return collection.t.Key(), collection.t.Elem()
	case infer.Invalid:
	default:
		c.blameCall(c.errorf(collection.Span, "%v cannot be %s", collection.t, action).Mendf("%s", mend))
	}
	return infer.New(infer.Invalid), infer.New(infer.Invalid)
}

func (c *checker) index(n *syntax.Node, assigned bool) value {
	collection, index := c.value(n.Args[0]), c.value(n.Args[1])
	out := c.make(ir.Index, n.Span, unknown(), collection.Node, index.Node)
	c.when(collection.t, infer.Of(ir.Map, unknown(), unknown()), func() {
		key, item := c.parts(collection, "indexed", "only lists, maps and indexed declarations take [...]")
		c.need(index, key, "the index")
		c.need(value{out.Node, item}, out.t, "for its use, this")
		if collection.t.Kind() == ir.List && index.Op == ir.Const && index.t.Kind() == ir.Number && !vocab.Whole.Holds(index.Num) {
			dim, _ := index.t.Dim().Value()
			c.report(source.Place(vocab.Whole.Explain("the index", index.Num, dim), index.Span))
		}
		if assigned && collection.t.Kind() == ir.Family {
			c.errorf(n.Span, "declared objects cannot be replaced").Mendf("make a list of your own with copy(%s)", n.Args[0].Span.Text())
		}
	})
	return out
}

func (c *checker) field(n *syntax.Node, assigned bool) value {
	owner, name := c.value(n.Args[0]), n.Args[1]
	out := c.make(ir.Select, n.Span, unknown(), owner.Node)
	out.Text = name.Text
	c.mention(mention{span: name.Span, t: out.t, owner: owner.t})
	c.when(owner.t, infer.New(ir.Record), func() {
		switch {
		case !owner.t.IsContainer():
			c.need(value{out.Node, c.fieldType(out.Node, owner.t, name, assigned)}, out.t, "for its use, this")
		case slices.Contains(owner.t.FieldNames(), name.Text):
			c.memberOrField(out, owner.t, name, assigned)
		default:
			// The body that declares it may be yet to come.
			c.selections = append(c.selections, waiter{place: c.place, check: func() { c.memberOrField(out, owner.t, name, assigned) }})
		}
	})
	return out
}

func (c *checker) fieldType(out *ir.Node, owner *infer.Type, name *syntax.Node, assigned bool) *infer.Type {
	if owner.Kind() == ir.Record {
		field := owner.Field(name.Text)
		c.afterwards = append(c.afterwards, func() {
			names := owner.FieldNames()
			if !owner.Field(name.Text).Given && len(names) > 0 {
				c.errorf(name.Span, "this record has no field called %s", name.Text).
					Mendf("it has %s", source.List(names, "and")).Suggest(name.Text, names)
			}
		})
		return field.Type
	}
	return c.objectField(out, owner, name, assigned, nil)
}

// objectField looks a field up in the vocabulary. The names are those of the object's members.
func (c *checker) objectField(out *ir.Node, owner *infer.Type, name *syntax.Node, assigned bool, names []string) *infer.Type {
	for _, entry := range c.Vocabulary.Fields {
		if entry.Params[0].Type != owner.Name() {
			continue
		}
		if entry.Name == name.Text {
			if assigned && !entry.Settable {
				d := c.errorf(name.Span, "the %s of %v cannot be assigned", name.Text, owner).Mendf("see gsl doc %s.%s, and the other fields in gsl doc %[1]s", owner.Name(), name.Text)
				if name.Text == "up" {
					d.Mendf("use fail(...) and restore(...)")
				}
			}
			out.Op, out.Entry = ir.Invoke, entry
			return c.resultType(entry, genericsOf(owner))
		}
		names = append(names, entry.Name)
	}
	if owner.Kind() != infer.Invalid {
		d := c.blameCall(c.errorf(name.Span, "%v has no field called %s", owner, name.Text))
		if len(names) > 0 {
			d.Mendf("it has %s", source.List(names, "and")).Suggest(name.Text, names)
		} else {
			d.Mendf("only records and objects have fields; verbs are written len(x), not x.len")
		}
	}
	return infer.New(infer.Invalid)
}
