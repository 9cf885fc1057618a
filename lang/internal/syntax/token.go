package syntax

import (
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

const (
	tokenName lexer.TokenType = iota + 1
	tokenKeyword
	tokenNumber
	tokenString
	tokenPunct
	tokenBraces // a whole { ... }
	tokenBreak  // a line break or ";"
	tokenBad    // already reported
)

type token struct {
	kind  lexer.TokenType
	text  string
	span  source.Span
	num   float64
	dim   units.Dim
	str   string  // a string's value, or the name after the "/" of a unit
	inner []token // between braces
}

func (t token) is(text string) bool { return t.text == text && t.kind != tokenString }

// Reserved reports whether a word cannot be a name. Other words of the grammar,
// such as "service" and "on", are special only in their place.
func Reserved(word string) bool {
	switch word {
	case "let", "func", "if", "else", "for", "in", "while", "break", "continue", "return",
		"spawn", "every", "true", "false", "nil":
		return true
	}
	return false
}
