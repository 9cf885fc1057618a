package check

import (
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

type argument struct {
	value
	name *syntax.Node // nil if it is given by position
	fn   *symbol      // if it names a func
}

func (c *checker) arguments(nodes []*syntax.Node) []argument {
	args := make([]argument, len(nodes))
	for i, n := range nodes {
		if n.Kind == syntax.Pair {
			args[i].name, n = n.Args[0], n.Args[1]
		} else if i > 0 && args[i-1].name != nil {
			c.errorf(n.Span, "an argument without a name follows one with a name").Mendf("name it too, or move it to the front")
		}

		s := c.lookup(n.Text)
		if n.Kind == syntax.Name && s != nil && s.role == function {
			args[i].fn, args[i].value = s, c.make(ir.Closure, n.Span, infer.Of(ir.Function, unknown(), unknown()))
		} else {
			args[i].value = c.value(n)
		}
	}
	return args
}

func (c *checker) verbs(name string) (entries []*vocab.Entry) {
	for _, entry := range c.Vocabulary.Verbs {
		if entry.Name == name {
			entries = append(entries, entry)
		}
	}
	return entries
}

func (c *checker) call(n *syntax.Node) value {
	callee := n.Args[0]
	s, verbs := c.lookup(callee.Text), c.verbs(callee.Text)
	if callee.Kind == syntax.Name && s != nil && s.role >= function {
		c.mention(mention{span: callee.Span, definition: s.span})
	}
	switch {
	case callee.Kind != syntax.Name:
		v := c.value(callee)
		if v.t.Kind() != infer.Invalid {
			c.errorf(callee.Span, "this cannot be called").Mendf("only funcs and verbs take (...)")
		}
	case s != nil && s.role == function:
		return c.callFunc(s, n)
	case s != nil && s.role == goFunction:
		return c.callGo(s.kind, n)
	case len(verbs) > 0 && verbs[0].Form == vocab.Bare:
		c.errorf(n.Span, "%s takes no parentheses", callee.Text).Mendf("write %s", callee.Text)
	case len(verbs) > 0:
		// Values cannot be called, so a variable named count does not hide count(...).
		return c.invoke(verbs, n.Span, c.arguments(n.Args[1:]))
	case s != nil:
		c.errorf(callee.Span, "%s is not a func", callee.Text).Relate(s.span, "declared here").Mendf("use [...] to pick an item, or * to multiply")
	default:
		c.undeclared(callee)
	}
	c.arguments(n.Args[1:])
	return c.invalid(n.Span)
}

// invoke checks a use of a verb, choosing among the entries of its name.
func (c *checker) invoke(entries []*vocab.Entry, at source.Span, args []argument) value {
	out := c.make(ir.Invoke, at, unknown())
	out.Entry = entries[0]
	apply := func(entry *vocab.Entry) {
		out.Entry = entry
		c.need(value{out.Node, c.apply(out.Node, args)}, out.t, "for its use, this")
	}
	fitting := slices.DeleteFunc(slices.Clone(entries), func(entry *vocab.Entry) bool { return !takes(entry, len(args)) })
	if len(fitting) < 2 || len(args) == 0 {
		apply(append(fitting, entries[0])[0])
		return out
	}
	first := args[0]
	refuse := func(t *infer.Type) {
		if t.Kind() != infer.Invalid {
			var forms []string
			for _, entry := range entries {
				forms = append(forms, entry.Usage())
			}
			c.blameCall(c.errorf(first.Span, "%s does not take %v", out.Entry.Name, first.t).Mendf("write %s", source.List(forms, "or")))
		}
		infer.Unify(out.t, infer.New(infer.Invalid))
	}
	c.when(first.t, c.firstType(fitting[0]), func() {
		fitting = slices.DeleteFunc(fitting, func(entry *vocab.Entry) bool { return c.alternative(&entry.Params[0], first.t) == nil })
		switch {
		case len(fitting) == 0:
			refuse(first.t)
		case len(fitting) > 1 && isSequence(&fitting[0].Params[0]) && isSequence(&fitting[1].Params[0]):
			c.chooseByItems(fitting, first.t.Elem(), apply, refuse)
		default:
			apply(fitting[0])
		}
	})
	return out
}

// chooseByItems is for entries that all take a sequence first.
func (c *checker) chooseByItems(entries []*vocab.Entry, item *infer.Type, apply func(*vocab.Entry), refuse func(*infer.Type)) {
	c.when(item, c.firstType(entries[0]).Elem(), func() {
		for _, entry := range entries {
			want := c.firstType(entry).Elem()
			if want.Kind() == item.Kind() && want.Name() == item.Name() {
				apply(entry)
				return
			}
		}
		refuse(item)
	})
}

func (c *checker) firstType(entry *vocab.Entry) *infer.Type {
	return c.parseType(alternatives(&entry.Params[0])[0].Type, &instantiation{metric: unknown()})
}

func isSequence(param *vocab.Param) bool { return strings.HasPrefix(param.Type, "sequence ") }

// alternatives splits a parameter of a type such as "site or farm" into one for each.
func alternatives(param *vocab.Param) (each []vocab.Param) {
	for name := range strings.SplitSeq(strings.TrimSuffix(param.Type, " or nil"), " or ") {
		one := *param
		one.Type = name
		each = append(each, one)
	}
	return each
}

// alternative returns the first of a parameter's alternatives that has the shape of t, or nil.
func (c *checker) alternative(param *vocab.Param, t *infer.Type) *vocab.Param {
	for _, one := range alternatives(param) {
		want := c.parseType(one.Type, &instantiation{metric: unknown()})
		if want.Kind() == infer.Unknown || want.Kind() == t.Kind() && want.Name() == t.Name() || isSequence(&one) && t.Kind() == ir.Family {
			return &one
		}
	}
	return nil
}

// passEither checks a value against a parameter with several alternatives.
func (c *checker) passEither(v value, param *vocab.Param, generics *instantiation) {
	first := &alternatives(param)[0]
	c.when(v.t, c.parseType(first.Type, generics), func() {
		one := c.alternative(param, v.t)
		switch {
		case one != nil && isSequence(one):
			c.passSequence(v, one, alternatives(param), generics)
		case one != nil:
			c.pass(v, one, generics)
		case v.t.Kind() != infer.Invalid:
			c.blameCall(c.errorf(v.Span, "%s must be a %s, but it is %v", param.Name, param.Type, v.t).Mendf("%s", mend(v, c.parseType(first.Type, generics))))
		}
	})
}

// passSequence picks by its items among the alternatives that are sequences, and else takes the first of those.
func (c *checker) passSequence(v value, first *vocab.Param, all []vocab.Param, generics *instantiation) {
	item := v.t.Elem()
	c.when(item, c.parseType(first.Type, generics).Elem(), func() {
		chosen := first
		for _, one := range all {
			if one.Type == "sequence of "+item.Name() {
				chosen = &one
			}
		}
		c.pass(v, chosen, generics)
	})
}

func takes(entry *vocab.Entry, count int) bool {
	least := 0
	for i := range entry.Params {
		if entry.Params[i].Required() {
			least++
		}
	}
	last := len(entry.Params) - 1
	return count >= least && (count <= last+1 || last >= 0 && entry.Params[last].Repeated)
}

// apply matches arguments with the parameters of out's entry, and returns the type of the result.
func (c *checker) apply(out *ir.Node, args []argument) *infer.Type {
	entry, generics := out.Entry, &instantiation{call: out}
	last := len(entry.Params) - 1
	repeats := last >= 0 && entry.Params[last].Repeated
	out.Args = make([]*ir.Node, len(entry.Params))
	if repeats {
		out.Args = out.Args[:last]
	}
	complete := true
	for i, arg := range args {
		if arg.name != nil {
			i = c.findParam(entry, arg.name, "parameter")
		}
		switch {
		case i < 0:
			complete = false
		case repeats && i >= last:
			out.Args = append(out.Args, c.passArgument(arg, &entry.Params[last], generics))
		case i > last:
			c.errorf(arg.Span, "%s is given too many arguments", entry.Name).Mendf("write %s", entry.Usage())
		case out.Args[i] != nil:
			c.errorf(arg.Span, "%s is given twice", entry.Params[i].Name).Mendf("write %s", entry.Usage())
		default:
			out.Args[i] = c.passArgument(arg, &entry.Params[i], generics)
		}
	}
	if complete {
		complete = c.fillDefaults(entry, out.Args, out.Span, generics)
	}
	if !complete {
		return infer.New(infer.Invalid)
	}
	return c.resultType(entry, generics)
}

// fillDefaults completes values, one for each parameter, and reports whether none is missing.
func (c *checker) fillDefaults(entry *vocab.Entry, values []*ir.Node, at source.Span, generics *instantiation) bool {
	complete := true
	for i := range min(len(values), len(entry.Params)) {
		switch param := &entry.Params[i]; {
		case values[i] != nil:
		case param.Default != "":
			values[i] = c.pass(c.defaultValue(param), param, generics)
			values[i].Span = at
		case param.Required():
			complete = false
			c.errorf(at, "%s needs %s", entry.Name, param.Name).Mendf("add %s = ...: %s", param.Name, param.Help)
		}
	}
	return complete
}

// defaultValue checks the text of a default, which the script's own names cannot hide.
func (c *checker) defaultValue(param *vocab.Param) value {
	if c.Defaults[param] == nil {
		c.Defaults[param], _ = c.Parser.Expression(&source.File{Path: "the default of " + param.Name, Text: param.Default}) // a test parses them all
	}
	n := c.Defaults[param]
	if n.Kind == syntax.Name {
		return c.predeclared(n)
	}
	return c.value(n)
}

func (c *checker) passArgument(arg argument, param *vocab.Param, generics *instantiation) *ir.Node {
	if arg.fn == nil {
		return c.pass(arg.value, param, generics)
	}
	want := c.parseType(param.Type, generics)
	if want.Kind() != ir.Function || len(arg.fn.syntax.Args) != 3 {
		c.errorf(arg.Span, "%s must be %v, but it is a func of %d parameters", param.Name, want, len(arg.fn.syntax.Args)-2).
			Mendf("call the func, or pass one that takes a single value where a func is wanted")
		return c.invalid(arg.Span).Node
	}

	made := c.instantiate(arg.fn, arg.Span, []value{{arg.Node, want.Key()}})
	if made != nil {
		arg.Func = made.Func
		c.need(value{arg.Node, made.result}, want.Elem(), "the result of "+made.Name)
		c.confine(made.Func, vocab.NeedsProcess, "in a func that "+generics.call.Entry.Name+" calls")
		if made.result.Kind() == ir.Void {
			c.errorf(arg.Span, "%s returns nothing", made.Name).Mendf("make it return a value")
		}
	}

	infer.Unify(arg.t, want)
	return arg.Node
}

// pass checks one value against a parameter or a key.
func (c *checker) pass(v value, param *vocab.Param, generics *instantiation) *ir.Node {
	if len(alternatives(param)) > 1 {
		c.passEither(v, param, generics)
		return v.Node
	}
	want := c.parseType(param.Type, generics)
	switch {
	case param.Type == "metric name":
		c.need(v, want, called(param))
		generics.metric = c.metricType(v, generics.call)
	case isSequence(param) || param.Varies:
		c.when(v.t, want, func() {
			if v.t.Kind() == ir.Family && isSequence(param) {
				c.need(value{v.Node, infer.Of(ir.List, nil, v.t.Elem())}, want, called(param))
			} else if v.t.Kind() == ir.Profile && param.Varies {
				c.need(v, infer.Of(ir.Profile, nil, want), called(param))
			} else {
				c.need(v, want, called(param))
			}
		})
	case param.Type == "metric" && !infer.Unify(want, v.t) && v.t.Kind() == ir.Number:
		c.errorf(v.Span, "this metric holds %v elsewhere, but this is %v", want, v.t).Mendf("%s", mend(v, want))
	default:
		c.need(v, want, called(param))
	}
	if v.Op == ir.Const && infer.Unify(want, v.t) {
		c.checkConstantArgument(v, param)
	}
	return v.Node
}

func (c *checker) checkConstantArgument(v value, param *vocab.Param) {
	if v.t.Kind() == ir.Number && !param.Bound.Holds(v.Num) {
		dim, _ := v.t.Dim().Value()
		c.report(source.Place(param.Bound.Explain(param.Name, v.Num, dim), v.Span))
	}
	if v.t.Kind() == ir.Choice && len(param.Choices) > 0 {
		d := param.Allow(v.Text, find(c.Go, v.Text))
		if d != nil {
			c.report(source.Place(d, v.Span))
		}
	}
}

// called names a parameter in a message. An x or a y would pass for one of the script's variables.
func called(param *vocab.Param) string {
	if param.Name == "x" || param.Name == "y" {
		return "this"
	}
	return param.Name
}
