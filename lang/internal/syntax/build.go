package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/gsl-sim/gsl/lang/source"
)

// A builder turns what the grammar matched in one entry into nodes.
type builder struct {
	*Parser
	tokens []token
}

func (b *builder) token(t lexer.Token) token { return b.tokens[t.Pos.Offset] }

func (b *builder) whole() source.Span { return b.tokens[0].span.To(b.tokens[len(b.tokens)-1].span) }

func (b *builder) errorf(at source.Span, format string, args ...any) Report {
	d := source.Errorf(at, format, args...)
	b.errors = append(b.errors, d)
	return Report{d}
}

// entry makes a node that spans the entry up to its body.
func (b *builder) entry(kind Kind, args ...*Node) *Node {
	span := b.whole()
	last := len(b.tokens) - 1
	if last > 0 && b.tokens[last].kind == tokenBraces && kind != Let && kind != Assign {
		span = span.To(b.tokens[last-1].span)
	}
	return &Node{Kind: kind, Span: span, Args: args}
}

func (b *builder) name(t lexer.Token) *Node {
	return &Node{Kind: Name, Span: b.token(t).span, Text: t.Value}
}

func (b *builder) body(t lexer.Token) *Node { return b.block(b.token(t), b.Parser.statement) }

func (b *builder) declaration(r *declarationRule) *Node {
	switch {
	case r.Param != nil:
		return b.entry(Param, b.name(r.Param.Name), b.expr(&r.Param.Value))
	case r.Let != nil:
		return b.entry(Let, b.name(r.Let.Name), b.expr(&r.Let.Value))
	case r.Import != nil:
		n := b.entry(Import, b.expr(&r.Import.Path), nil)
		if r.Import.Body != nil {
			n.Args[1] = b.block(b.token(*r.Import.Body), b.Parser.declaration)
		}
		return n
	case r.Expect != nil:
		return b.entry(Expect, b.expr(r.Expect))
	case r.Func != nil:
		n := b.entry(Func, b.name(r.Func.Name), b.body(r.Func.Body))
		for _, param := range r.Func.Params {
			n.Args = append(n.Args, b.name(param.Name))
		}
		return n
	case r.If != nil:
		return b.branches(r.If, b.Parser.declaration)
	case r.For != nil:
		return b.loop(r.For, b.Parser.declaration)
	case r.Activity != nil:
		n := b.entry(Activity, b.expr(r.Activity.Head), b.expr(r.Activity.On), b.body(r.Activity.Body))
		n.Text = r.Activity.Word
		return n
	}
	return b.kind(r.Kind)
}

func (b *builder) kind(r *kindRule) *Node {
	n := b.entry(Declare, b.name(r.Kind), nil, nil)
	for i := range r.Heads {
		n.Args = append(n.Args, b.expr(&r.Heads[i]))
	}
	if r.Body != nil {
		n.Args[1] = b.block(b.token(*r.Body), b.Parser.declaration)
	}
	if r.To == nil {
		n.Args[2] = b.expr(r.From)
		return n
	}
	if len(r.Heads) != 1 {
		b.errorf(n.Span, "this %s needs two ends", r.Kind.Value).Mendf("write %s a -- b, or %[1]s name: a -- b", r.Kind.Value)
		return badEntry(b.tokens)
	}
	from, to := b.expr(r.From), b.expr(r.To)
	if from == nil {
		from, n.Args = n.Args[3], n.Args[:3]
	}
	n.Args[2] = &Node{Kind: Ends, Span: from.Span.To(to.Span), Args: []*Node{from, to}}
	return n
}

func (b *builder) statement(r *statementRule) *Node {
	switch {
	case r.Let != nil:
		return b.entry(Let, b.name(r.Let.Name), b.expr(&r.Let.Value))
	case r.If != nil:
		return b.branches(r.If, b.Parser.statement)
	case r.For != nil:
		return b.loop(r.For, b.Parser.statement)
	case r.While != nil:
		return b.entry(While, b.expr(&r.While.Head), b.body(r.While.Body))
	case r.Every != nil:
		return b.entry(Every, b.expr(&r.Every.Head), b.body(r.Every.Body))
	case r.Jump != "":
		return &Node{Kind: Jump, Span: b.whole(), Text: r.Jump}
	case r.Return != nil:
		return b.entry(Return, b.expr(r.Return.Value))
	case r.Simple.Value != nil:
		n := b.entry(Assign, b.expr(&r.Simple.Target), b.expr(r.Simple.Value))
		n.Text = r.Simple.Operator
		return n
	}
	return b.expr(&r.Simple.Target)
}

func (b *builder) branches(r *ifRule, entry func([]token) *Node) *Node {
	if len(r.Branches) > maxChain {
		b.errorf(b.tokens[0].span, "this if has more than %d branches", maxChain).Mendf("look the answer up in a map")
		return badEntry(b.tokens)
	}
	var otherwise *Node
	if r.Else != nil {
		otherwise = b.block(b.token(*r.Else), entry)
	}
	for _, branch := range slices.Backward(r.Branches) {
		condition := b.expr(&branch.Head)
		n := &Node{Kind: If, Span: condition.Span, Args: []*Node{condition, b.block(b.token(branch.Body), entry), otherwise}}
		otherwise = &Node{Kind: Block, Span: n.Span, Args: []*Node{n}}
	}
	return otherwise.Args[0]
}

func (b *builder) loop(r *forRule, entry func([]token) *Node) *Node {
	n := b.entry(For, b.expr(&r.Loop.Head), b.block(b.token(r.Loop.Body), entry), b.name(r.First.Name), nil)
	if r.Second != nil {
		n.Args[3] = b.name(r.Second.Name)
	}
	return n
}
