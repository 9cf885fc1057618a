package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/gsl-sim/gsl/lang/source"
)

// maxNesting bounds brackets of all kinds, and with them the depth of recursion.
const maxNesting = 200

// A scanner turns text into tokens. It folds each { ... } into one token, so
// that every entry can be parsed alone and an error in one hides no other.
type scanner struct {
	file   *source.File
	text   string
	at     int
	tokens []token
	open   []bracket
	entry  int // where the present one starts among the tokens
	errors source.Errors
	short  bool // more text could mend it
	lost   bool // the structure of the file is unknown, so parsing would only add noise
}

type bracket struct {
	span  source.Span
	outer []token // for "{": the tokens before it, and where their last entry starts
	entry int
}

func scan(file *source.File) *scanner {
	s := &scanner{file: file, text: file.Text}
	for s.at < len(s.text) && !s.lost {
		s.next()
		s.checkLength()
		s.lost = s.lost || len(s.errors) > source.MaxErrors
	}
	if len(s.open) > 0 && !s.lost {
		s.short = len(s.errors) == 0
		s.unclosed()
	}
	return s
}

// checkLength stops at an entry that is too long, before its tokens fill the memory.
func (s *scanner) checkLength() {
	count := len(s.tokens)
	if count == 0 || s.tokens[count-1].kind == tokenBreak || s.tokens[count-1].is(",") && len(s.open) > 0 && s.open[len(s.open)-1].span.Text() == "{" {
		s.entry = count
	} else if count-s.entry > maxEntry {
		s.errors, s.lost = append(s.errors, tooLong(s.tokens[s.entry].span)), true
	}
}

func (s *scanner) next() {
	start, rest := s.at, s.text[s.at:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case r == '\n':
		s.at++
		s.lineBreak(start)
	case unicode.IsSpace(r) || r == '\u200b':
		s.at += size
	case strings.HasPrefix(rest, "//"):
		line, _, _ := strings.Cut(rest, "\n")
		s.at += len(line)
	case strings.HasPrefix(rest, "/*"):
		s.comment()
	case r == '{' && s.last().is("go") && (len(s.tokens) == 1 || s.tokens[len(s.tokens)-2].kind == tokenBreak):
		s.goBlock()
	case isLetter(r):
		word := wordAt(rest)
		s.at += len(word)
		if Reserved(word) {
			s.emit(tokenKeyword, start)
		} else {
			s.emit(tokenName, start)
		}
	case startsNumber(rest):
		s.number()
	case r == '"' || r == '`':
		s.quoted()
	default:
		s.punctuation(r, size)
	}
}

func (s *scanner) emit(kind lexer.TokenType, start int) *token {
	s.tokens = append(s.tokens, token{kind: kind, text: s.text[start:s.at], span: s.file.At(start, s.at)})
	return &s.tokens[len(s.tokens)-1]
}

// bad reports the text from start on, and leaves a token that spoils its entry.
func (s *scanner) bad(start int, format string, args ...any) Report {
	d := source.Errorf(s.emit(tokenBad, start).span, format, args...)
	s.errors = append(s.errors, d)
	return Report{d}
}

func (s *scanner) last() token {
	if len(s.tokens) == 0 {
		return token{kind: tokenBreak}
	}
	return s.tokens[len(s.tokens)-1]
}

// lineBreak ends the entry, unless a bracket is open or the line stops at an operator or a comma.
func (s *scanner) lineBreak(start int) {
	if len(s.open) > 0 && s.open[len(s.open)-1].span.Text() != "{" {
		return
	}

	last := s.last()
	if last.kind != tokenPunct || last.is(")") || last.is("]") || last.is("--") || last.is("++") {
		s.emit(tokenBreak, start)
	}
}

func (s *scanner) comment() {
	start := s.at
	body, _, closed := strings.Cut(s.text[start+2:], "*/")
	if !closed {
		s.at += 2
		s.bad(start, "this comment never ends").Mendf("close it with */")
		s.lost, s.short = true, true
		return
	}
	s.at += len(body) + 4
	if strings.Contains(body, "\n") {
		s.lineBreak(start)
	}
}

func (s *scanner) quoted() {
	start, quote := s.at, s.text[s.at]
	for s.at++; s.at < len(s.text) && s.text[s.at] != quote && (quote == '`' || s.text[s.at] != '\n'); s.at++ {
		if quote == '"' && s.text[s.at] == '\\' && s.at+1 < len(s.text) && s.text[s.at+1] != '\n' {
			s.at++
		}
	}
	if s.at == len(s.text) || s.text[s.at] != quote {
		s.bad(start, "this string never ends").Mendf("close it with %c", quote)
		s.closeLine()
		return
	}
	s.at++
	value, err := strconv.Unquote(s.text[start:s.at])
	if err != nil {
		s.bad(start, "this string has a backslash that starts no escape").Mendf(`write \\ for a backslash, or use / in a path`)
		return
	}
	s.emit(tokenString, start).str = value
}

// closeLine forgets the open round and square brackets, whose ends a broken token may have swallowed.
func (s *scanner) closeLine() {
	for len(s.open) > 0 && s.open[len(s.open)-1].span.Text() != "{" {
		s.open = s.open[:len(s.open)-1]
	}
}

func (s *scanner) punctuation(r rune, size int) {
	start := s.at
	switch s.text[start:min(start+2, len(s.text))] {
	case "..", "--", "==", "!=", "<=", ">=", "&&", "||", "+=", "-=", "*=", "/=", "%=", ":=", "++", "**", "->", "<<", ">>":
		s.at += 2
		s.emit(tokenPunct, start)
		return
	}
	s.at += size
	switch {
	case strings.ContainsRune("([{", r):
		s.openBracket(start)
	case strings.ContainsRune(")]}", r):
		s.closeBracket(start)
	case r == ';':
		s.emit(tokenBreak, start)
	case strings.ContainsRune("+-*/%<>=!,.:^&|", r):
		s.emit(tokenPunct, start)
	case strings.ContainsRune("'‘’“”„«»", r):
		line, _, _ := strings.Cut(s.text[s.at:min(len(s.text), s.at+1000)], "\n")
		end := strings.IndexAny(line, "'‘’“”«»\"")
		if end >= 0 {
			_, size := utf8.DecodeRuneInString(line[end:])
			s.at += end + size
		}
		s.bad(start, "the quote %c does not start a string", r).Mendf(`use straight double quotes: "..."`)
	case strings.ContainsRune("‐‑‒–—−", r):
		s.bad(start, "%c is a typographic dash", r).Mendf("type - for a minus sign, or -- for a link")
	case strings.ContainsRune("×·÷", r):
		s.bad(start, "%c is not an operator", r).Mendf("type * to multiply, and / to divide")
	case r == '#':
		line, _, _ := strings.Cut(s.text[s.at:], "\n")
		s.errors = append(s.errors, source.Errorf(s.file.At(start, s.at), "# does not start a comment").Mendf("write //"))
		s.at += len(line)
	default:
		s.bad(start, "the character %q has no meaning here", r).Mendf("remove it, or put it in a string")
	}
}

func (s *scanner) openBracket(start int) {
	opened := bracket{span: s.file.At(start, s.at)}
	switch {
	case len(s.open) == maxNesting:
		s.bad(start, "brackets nest more than %d deep", maxNesting).Mendf("name the inner parts with let or func")
		s.lost = true
	case s.text[start] == '{':
		opened.outer, opened.entry, s.tokens, s.entry = s.tokens, s.entry, nil, 0
	default:
		s.emit(tokenPunct, start)
	}
	s.open = append(s.open, opened)
}

func (s *scanner) closeBracket(start int) {
	if len(s.open) == 0 {
		s.bad(start, "this %s closes nothing", s.text[start:s.at]).Mendf("remove it, or add the bracket that it should close")
		return
	}
	opened := s.open[len(s.open)-1]
	if closer(opened.span.Text()) != s.text[start:s.at] {
		if opened.span.Text() == "{" {
			s.bad(start, "this %s closes nothing", s.text[start:s.at]).Mendf("remove it, or add the bracket that it should close")
		} else {
			s.unclosed()
		}
		return
	}
	s.open = s.open[:len(s.open)-1]
	if s.last().is(",") {
		s.tokens = s.tokens[:len(s.tokens)-1]
	}
	if s.text[start] != '}' {
		s.emit(tokenPunct, start)
		return
	}
	braces := token{kind: tokenBraces, text: "{...}", span: opened.span.To(s.file.At(start, s.at)), inner: s.tokens}
	s.tokens, s.entry = append(opened.outer, braces), opened.entry
}

func (s *scanner) unclosed() {
	opened := s.open[len(s.open)-1].span
	s.errors = append(s.errors, source.Errorf(opened, "this %s is never closed", opened.Text()).Mendf("add the missing %s", closer(opened.Text())))
	s.lost = true
}

func closer(opener string) string { return string(")]}"[strings.Index("([{", opener)]) }

func isLetter(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// wordAt returns the name that text starts with, or "".
func wordAt(text string) string {
	for i, r := range text {
		if !isLetter(r) && (i == 0 || !unicode.IsDigit(r) && !unicode.IsMark(r)) {
			return text[:i]
		}
	}
	return text
}
