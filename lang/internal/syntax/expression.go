package syntax

import "slices"

// maxChain bounds runs of operators, suffixes and branches, each of which deepens the tree.
const maxChain = 1000

func precedence(operator string) int {
	switch operator {
	case "||":
		return 1
	case "&&":
		return 2
	case "..":
		return 4
	case "+", "-":
		return 5
	case "*", "/", "%":
		return 6
	}
	return 3
}

func (b *builder) tooLong() *Node {
	b.errorf(b.tokens[0].span, "an expression here chains more than %d operators", maxChain).Mendf("name its parts with let, or use a list")
	return badEntry(b.tokens)
}

func (b *builder) expr(r *exprRule) *Node {
	if r == nil {
		return nil
	}
	if len(r.Rest) > maxChain {
		return b.tooLong()
	}
	rest := r.Rest
	var climb func(left *Node, least int) *Node
	climb = func(left *Node, least int) *Node {
		for len(rest) > 0 && precedence(rest[0].Operator) >= least {
			next := &rest[0]
			rest = rest[1:]
			right := climb(b.operand(&next.Operand), precedence(next.Operator)+1)
			left = &Node{Kind: Binary, Span: left.Span.To(right.Span), Text: next.Operator, Args: []*Node{left, right}}
		}
		return left
	}
	return climb(b.operand(&r.First), 0)
}

func (b *builder) operand(r *operandRule) *Node {
	if len(r.Signs)+len(r.Suffixes) > maxChain {
		return b.tooLong()
	}
	n := b.primary(r)
	for _, suffix := range r.Suffixes {
		n = b.suffix(n, suffix)
	}
	for _, sign := range slices.Backward(r.Signs) {
		n = &Node{Kind: Unary, Span: b.token(sign.Sign).span.To(n.Span), Text: sign.Sign.Value, Args: []*Node{n}}
	}
	return n
}

func (b *builder) primary(r *operandRule) *Node {
	switch {
	case r.Group != nil:
		inner := b.expr(&r.Group.Inner)
		return &Node{Kind: Group, Span: b.token(r.Group.Open).span.To(b.token(r.Group.Close).span), Args: []*Node{inner}}
	case r.List != nil:
		n := &Node{Kind: List, Span: b.token(r.List.Open).span.To(b.token(r.List.Close).span)}
		for i := range r.List.Items {
			n.Args = append(n.Args, b.expr(&r.List.Items[i]))
		}
		return n
	case r.Spawn != nil:
		return &Node{Kind: Spawn, Span: b.token(r.Spawn.Word).span, Args: []*Node{b.expr(r.Spawn.On), b.body(r.Spawn.Body)}}
	}

	t := b.token(*r.Atom)
	switch t.kind {
	case tokenNumber:
		return &Node{Kind: Number, Span: t.span, Num: t.num, Dim: t.dim, Text: t.str}
	case tokenString:
		return &Node{Kind: String, Span: t.span, Text: t.str}
	case tokenKeyword:
		return &Node{Kind: Literal, Span: t.span, Text: t.text}
	case tokenBraces:
		return b.braces(t)
	}
	return b.name(*r.Atom)
}

// braces reads a record if the first entry is "name = value", and otherwise a map.
func (b *builder) braces(t token) *Node {
	kind, entry := Map, b.Parser.pair
	entries := split(t.inner)
	if len(entries) > 0 && isKey(entries[0]) {
		kind, entry = Record, b.field
	}

	n := b.block(t, entry)
	if slices.ContainsFunc(n.Args, func(entry *Node) bool { return entry.Kind == Bad }) {
		return &Node{Kind: Bad, Span: t.span}
	}
	n.Kind = kind
	return n
}

func (b *builder) field(tokens []token) *Node {
	if !isKey(tokens) {
		b.errorf(tokens[0].span, "this field has no name").Mendf("write name = value")
		return badEntry(tokens)
	}
	return b.key(tokens)
}

func (b *builder) suffix(x *Node, r suffixRule) *Node {
	switch {
	case r.Call != nil:
		n := &Node{Kind: Call, Span: x.Span.To(b.token(r.Call.Close).span), Args: []*Node{x}}
		for i := range r.Call.Arguments {
			n.Args = append(n.Args, b.argument(&r.Call.Arguments[i]))
		}
		return n
	case r.Index != nil:
		span := x.Span.To(b.token(r.Index.Close).span)
		if r.Index.Each != nil {
			return &Node{Kind: Each, Span: span, Args: []*Node{x, b.name(*r.Index.Each), b.expr(&r.Index.Index)}}
		}
		return &Node{Kind: Index, Span: span, Args: []*Node{x, b.expr(&r.Index.Index)}}
	}
	field := b.name(*r.Field)
	return &Node{Kind: Select, Span: x.Span.To(field.Span), Args: []*Node{x, field}}
}

func (b *builder) argument(r *argumentRule) *Node {
	value := b.expr(&r.Value)
	if r.Name == nil {
		return value
	}
	return pairOf(b.name(*r.Name), value)
}

func (b *builder) pair(r *pairRule) *Node { return pairOf(b.expr(&r.Key), b.expr(&r.Value)) }

func pairOf(key, value *Node) *Node {
	return &Node{Kind: Pair, Span: key.Span.To(value.Span), Args: []*Node{key, value}}
}
