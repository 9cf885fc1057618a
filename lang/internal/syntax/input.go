package syntax

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
)

// Unfinished reports whether text that is being typed needs another line.
func Unfinished(file *source.File) bool {
	s := scan(file)
	last := s.last()
	return s.short || len(s.errors) == 0 && last.kind == tokenPunct && !last.is(")") && !last.is("]") && !last.is("++") && !last.is("--")
}

// Input parses what is typed at a prompt, where declarations and statements may mix. It reports whether all are declarations.
func (p *Parser) Input(file *source.File) (block *Node, declares bool, errors source.Errors) {
	s := scan(file)
	if s.lost {
		return nil, false, s.errors
	}
	p.errors, declares = s.errors, true
	block = p.block(token{span: file.At(0, len(file.Text)), inner: s.tokens}, func(tokens []token) *Node {
		if isDeclaration(tokens) {
			return &Node{Kind: Declaration, Span: tokens[0].span, Args: []*Node{p.declaration(tokens)}}
		}
		declares = declares && tokens[0].is("let")
		return p.statement(tokens)
	})
	return block, declares, p.errors
}

func isDeclaration(tokens []token) bool {
	first := tokens[0]
	if first.is("if") || first.is("for") {
		return slices.ContainsFunc(tokens, func(t token) bool { return slices.ContainsFunc(split(t.inner), isDeclaration) })
	}
	// No statement has a name, a string or braces straight after a name.
	return first.is("func") || len(tokens) > 1 && first.kind == tokenName &&
		(first.is("expect") || tokens[1].kind == tokenName || tokens[1].kind == tokenString || tokens[1].kind == tokenBraces)
}
