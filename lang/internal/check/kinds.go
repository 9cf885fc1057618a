package check

import (
	"go/token"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// declare checks "kind heads { keys }" against the kind's entry.
func (c *checker) declare(n *syntax.Node) *ir.Node {
	word, ends, heads := n.Args[0], n.Args[2], n.Args[3:]
	kind := c.kind(word)
	if kind == nil {
		return nil
	}
	if kind.Nests && isPattern(n) {
		return nil // checked where it is used
	}
	between := ends != nil && ends.Kind == syntax.Ends
	if between != (kind.Form == vocab.Between) || ends != nil && !between && !kind.Nests || kind.Form == vocab.Plain && len(heads) > 0 ||
		kind.Form == vocab.WithSubject && len(heads) != 1 || kind.Form == vocab.Named && len(heads) == 0 {
		c.errorf(n.Span, "this is not how %s is written", kind.Name).Mendf("write %s", kind.Usage())
		return nil
	}
	if kind.Form == vocab.WithSubject {
		return c.withSubject(kind, heads[0], n)
	}
	if len(heads) == 0 {
		heads = []*syntax.Node{nil}
	}
	return lowerBlock(&syntax.Node{Span: n.Span, Args: heads}, func(name *syntax.Node) *ir.Node {
		return c.each(name, func(h head) *ir.Node {
			if kind.Nests {
				return c.nest(kind, n, h)
			}
			return h.bind(c.connect(c.object(kind, h.t, n.Args[1], n.Span), ends))
		})
	})
}

func (c *checker) withSubject(kind *vocab.Entry, subject, n *syntax.Node) *ir.Node {
	made := c.object(kind, nil, n.Args[1], n.Span)
	made.Args[1] = c.pass(c.value(subject), &kind.Subject, &instantiation{})
	return made
}

func (c *checker) kind(word *syntax.Node) *vocab.Entry {
	kind := find(c.Vocabulary.Kinds, word.Text)
	if kind != nil {
		return kind
	}
	if s := c.globals[word.Text]; find(c.Vocabulary.Verbs, word.Text) != nil || s != nil && (s.role == function || s.role == goFunction) {
		c.errorf(word.Span, "a call cannot stand among declarations").Mendf("put it in an activity: activity main { %s(...) }", word.Text)
		return nil
	}
	names := entryNames(c.Vocabulary.Kinds)
	c.errorf(word.Span, "%s is not a kind of declaration", word.Text).Mendf("the kinds are %s", source.List(names, "and")).
		Suggest(word.Text, append(names, "activity", "service", "param", "let", "func", "expect"))
	return nil
}

// object takes the type of its name, or nil.
func (c *checker) object(kind *vocab.Entry, t *infer.Type, body *syntax.Node, at source.Span) *ir.Node {
	if t == nil {
		t = c.parseType(kind.Result, &instantiation{})
	}
	made := c.make(ir.Declare, at, t, append([]*ir.Node{nil, nil}, c.keys(kind, t, body, at)...)...)
	made.Entry = kind
	return made.Node
}

// connect gives an object its ends. They are looked up once all declarations
// are made, so that a loop can link to a host that its next turn declares.
func (c *checker) connect(object *ir.Node, ends *syntax.Node) *ir.Node {
	if ends == nil {
		return object
	}
	connection := c.make(ir.Connect, ends.Span, infer.Object(object.Entry.Result), object)
	connection.Entry = object.Entry
	for _, end := range ends.Args {
		closure := c.closure("an end", end.Span, unknown(), func() *ir.Node {
			param := &vocab.Param{Name: "an end of a " + object.Entry.Name, Type: c.Vocabulary.Ends}
			return statement(ir.Return, end.Span, c.pass(c.value(end), param, &instantiation{}))
		})
		c.confine(closure.Func, vocab.NeedsProcess|vocab.NeedsRun, "in a declaration")
		connection.Args = append(connection.Args, closure)
	}
	return connection.Node
}

// keys checks a body, and returns a value or nil for each key of the kind.
func (c *checker) keys(kind *vocab.Entry, object *infer.Type, body *syntax.Node, at source.Span) []*ir.Node {
	values, given := make([]*ir.Node, len(kind.Params)), make([]*syntax.Node, len(kind.Params))
	complete := true
	var entries []*syntax.Node
	if body != nil {
		entries = body.Args
	}
	for _, entry := range entries {
		if entry.Kind != syntax.Pair {
			complete = false
			if entry.Kind != syntax.Bad {
				c.errorf(entry.Span, "the body of a %s holds only keys", kind.Name).Mendf("write key = value")
			}
			continue
		}
		i := c.findParam(kind, entry.Args[0], "key")
		if i < 0 {
			complete = false
			c.value(entry.Args[1])
			continue
		}
		if given[i] != nil {
			c.errorf(entry.Args[0].Span, "%s is given twice", entry.Args[0].Text).Relate(given[i].Span, "first given here").Mendf("remove one")
		}
		given[i], values[i] = entry, c.key(&kind.Params[i], entry.Args[1], genericsOf(object))
	}
	if complete {
		c.fillDefaults(kind, values, at, &instantiation{})
	}
	return values
}

func (c *checker) key(key *vocab.Param, n *syntax.Node, generics *instantiation) *ir.Node {
	check := func() *ir.Node {
		before := len(c.errors)
		given := c.pass(c.value(n), key, generics)
		for _, d := range c.errors[before:] {
			generic := strings.HasPrefix(d.Mend, "declare it") || strings.HasPrefix(d.Mend, "give a choice") || c.suggestsVerb(d.Mend)
			if generic && len(key.Choices) > 0 && d.Span == n.Span && !token.IsExported(n.Text) {
				d.Mend = "choose " + source.List(key.Choices, "or")
			}
		}
		return given
	}
	if !key.Afresh {
		return check()
	}
	closure := c.closure(key.Name, n.Span, unknown(), func() *ir.Node { return statement(ir.Return, n.Span, check()) })
	c.confine(closure.Func, vocab.NeedsProcess, "in the key "+key.Name)
	return closure
}

// suggestsVerb reports whether a mend offers a verb for a misspelt name, which is no help where a choice is due.
func (c *checker) suggestsVerb(mend string) bool {
	name, suggests := strings.CutPrefix(strings.TrimSuffix(mend, "?"), "did you mean ")
	return suggests && find(c.Vocabulary.Verbs, name) != nil && find(c.Vocabulary.Choices, name) == nil
}

// findParam returns the index of a named key or parameter, or reports it and returns -1.
func (c *checker) findParam(entry *vocab.Entry, name *syntax.Node, noun string) int {
	var names []string
	for _, param := range entry.Params {
		names = append(names, param.Name)
	}
	i := slices.Index(names, name.Text)
	if i < 0 {
		d := c.errorf(name.Span, "%s has no %s called %s", entry.Name, noun, name.Text).Mendf("it takes none")
		if len(names) > 0 {
			d.Mendf("it takes %s", source.List(names, "and")).Suggest(name.Text, names)
		}
	}
	return i
}
