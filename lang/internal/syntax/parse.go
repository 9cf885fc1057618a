package syntax

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/gsl-sim/gsl/lang/source"
)

// maxEntry bounds the tokens of one entry, braces counting as one.
const maxEntry = 200_000

// A Parser holds the compiled grammar. It may be used for many files, one at a time.
type Parser struct {
	declarations *participle.Parser[declarationRule]
	statements   *participle.Parser[statementRule]
	arguments    *participle.Parser[argumentRule]
	pairs        *participle.Parser[pairRule]
	expressions  *participle.Parser[exprRule]
	errors       source.Errors
}

// NewParser returns a parser. The grammar is compiled for the first, and never changes.
func NewParser() *Parser { return new(compiled()) }

var compiled = sync.OnceValue(compile)

func compile() Parser {
	// With no lookahead, a rule that has taken a token must succeed, so errors point at the right one.
	whole := participle.MustBuild[entryRules](participle.Lexer(symbols{}), participle.UseLookahead(0))
	return Parser{
		declarations: production[declarationRule](whole), statements: production[statementRule](whole),
		arguments: production[argumentRule](whole), pairs: production[pairRule](whole), expressions: production[exprRule](whole),
	}
}

func production[Rule any](whole *participle.Parser[entryRules]) *participle.Parser[Rule] {
	parser, _ := participle.ParserForProduction[Rule](whole) // entryRules leads to each
	return parser
}

// File parses a script into a Block. What could not be parsed is left as Bad
// nodes; if the brackets do not match, there is no tree at all.
func (p *Parser) File(file *source.File) (*Node, source.Errors) {
	s := scan(file)
	if s.lost {
		return nil, s.errors
	}
	p.errors = s.errors
	tree := p.block(token{span: file.At(0, len(file.Text)), inner: s.tokens}, p.declaration)
	return tree, p.errors
}

// Expression parses text that is one expression.
func (p *Parser) Expression(file *source.File) (*Node, source.Errors) {
	s := scan(file)
	if len(s.errors) > 0 {
		return nil, s.errors
	}
	if len(s.tokens) == 0 {
		return nil, source.Errors{source.Errorf(file.At(0, 0), "the value is missing").Mendf("write one after the =")}
	}
	p.errors = nil
	tree := parse(p, p.expressions, s.tokens, "write one value, such as 5MB or [1, 2]", (*builder).expr)
	return tree, p.errors
}

func (p *Parser) block(braces token, entry func([]token) *Node) *Node {
	block := &Node{Kind: Block, Span: braces.span}
	for _, tokens := range split(braces.inner) {
		if len(p.errors) > source.MaxErrors {
			break
		}
		block.Args = append(block.Args, entry(tokens))
	}
	return block
}

// split cuts tokens into entries at line breaks, and at the commas between keys or pairs.
func split(tokens []token) (entries [][]token) {
	start, depth := 0, 0
	keyed, paired := false, false
	for i, t := range tokens {
		switch {
		case t.is("(") || t.is("["):
			depth++
		case t.is(")") || t.is("]"):
			depth--
		case depth == 0 && t.is(":"):
			paired = true
		case i == start+1 && t.is("="):
			keyed = true
		case t.kind == tokenBreak && (i+1 == len(tokens) || !tokens[i+1].is("else")),
			t.is(",") && depth == 0 && (keyed && !isDecimalComma(tokens, i) || paired):
			if i > start {
				entries = append(entries, tokens[start:i])
			}
			start, depth, keyed, paired = i+1, 0, false, false
		}
	}
	if start < len(tokens) {
		entries = append(entries, tokens[start:])
	}
	return entries
}

func isKey(tokens []token) bool {
	return len(tokens) > 1 && tokens[1].is("=") && (tokens[0].kind == tokenName || tokens[0].kind == tokenKeyword)
}

func (p *Parser) declaration(tokens []token) *Node {
	switch {
	case isKey(tokens):
		return p.key(tokens)
	case tokens[0].is("go") && len(tokens) == 2 && tokens[1].kind == tokenBraces:
		inside := tokens[1].span
		return &Node{Kind: Go, Span: inside.File.At(int(inside.Start)+1, int(inside.End)-1), Args: []*Node{nil}}
	case tokens[0].is("go") && len(tokens) > 1:
		path := parse(p, p.expressions, tokens[1:], `write go { ... } or go "file.go"`, (*builder).expr)
		return &Node{Kind: Go, Span: path.Span, Args: []*Node{path}}
	}
	return parse(p, p.declarations, tokens, declarationForm(tokens), (*builder).declaration)
}

func (p *Parser) statement(tokens []token) *Node {
	return parse(p, p.statements, tokens, statementForm(tokens), (*builder).statement)
}

func (p *Parser) key(tokens []token) *Node {
	return parse(p, p.arguments, tokens, "write key = value, with a comma or a line break before the next", (*builder).argument)
}

func (p *Parser) pair(tokens []token) *Node {
	return parse(p, p.pairs, tokens, "write a map as {key: value, ...} and a record as {name = value, ...}", (*builder).pair)
}

// parse applies a grammar to one entry. The advice is the mend for an error that has no better one.
func parse[Rule any](p *Parser, grammar *participle.Parser[Rule], tokens []token, advice string, build func(*builder, *Rule) *Node) *Node {
	for _, t := range tokens {
		if t.kind == tokenBad {
			return badEntry(tokens)
		}
	}
	b := &builder{p, tokens}
	if len(tokens) > maxEntry {
		p.errors = append(p.errors, tooLong(tokens[0].span))
		return &Node{Kind: Bad, Span: b.whole()}
	}
	stream, _ := lexer.Upgrade(&feed{tokens: tokens}) // a feed never fails
	rule, err := grammar.ParseFromLexer(stream)
	if err == nil {
		return build(b, rule)
	}
	stuck := len(tokens)
	var failure participle.Error
	if errors.As(err, &failure) {
		stuck = failure.Position().Offset
	}
	p.errors = append(p.errors, explain(tokens, stuck, advice))
	return badEntry(tokens)
}

func tooLong(start source.Span) *source.Diagnostic {
	return source.Errorf(start, "this entry has more than %d words and signs", maxEntry).Mendf("split it, or put the data in a file")
}

func badEntry(tokens []token) *Node {
	bad := &Node{Kind: Bad, Span: tokens[0].span}
	for _, t := range tokens {
		if t.kind == tokenName {
			bad.Args = append(bad.Args, &Node{Kind: Name, Span: t.span, Text: t.text})
		} else if len(t.inner) > 0 {
			bad.Args = append(bad.Args, badEntry(t.inner).Args...)
		}
	}
	return bad
}

// A feed hands tokens to participle, with their indices as positions.
type feed struct {
	tokens []token
	next   int
}

func (f *feed) Next() (lexer.Token, error) {
	// The only line break inside an entry is the one that may come before "else".
	if f.next+1 < len(f.tokens) && f.tokens[f.next].kind == tokenBreak && f.tokens[f.next+1].is("else") {
		f.next++
	}
	at := lexer.Position{Offset: f.next}
	if f.next == len(f.tokens) {
		return lexer.EOFToken(at), nil
	}
	t := f.tokens[f.next]
	f.next++
	return lexer.Token{Type: t.kind, Value: t.text, Pos: at}, nil
}

// symbols names the kinds of token for the grammar.
type symbols struct{}

func (symbols) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Name": tokenName, "Keyword": tokenKeyword,
		"Number": tokenNumber, "String": tokenString, "Braces": tokenBraces,
	}
}

func (symbols) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }
