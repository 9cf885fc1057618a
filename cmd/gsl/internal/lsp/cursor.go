package lsp

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A cursor is a word of a document, with what surrounds it. It goes by the text, since a script being typed seldom parses.
type cursor struct {
	*document
	word       source.Span // may be empty
	code       string      // the text up to the word, with no comments and no strings
	inText     bool        // in a comment, a string or a go block
	closers    string      // for the round and square brackets that are open
	kind, verb *vocab.Entry
}

func inName(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func (s *server) cursorAt(params protocol.TextDocumentPositionParams) *cursor {
	d := s.documents[s.pathOf(params.TextDocument.URI)]
	if d == nil {
		return nil
	}
	text := d.file.Text
	offset := offsetOf(text, params.Position)
	start := len(strings.TrimRightFunc(text[:offset], inName))
	c := &cursor{document: d, word: d.file.At(start, len(text)-len(strings.TrimLeftFunc(text[offset:], inName)))}
	// The mark shows whether the last of these reaches the word.
	const mark = "\x00"
	c.code = regexp.MustCompile("(?s)//[^\n]*|/\\*.*?(\\*/|$)|\"(\\\\.|[^\"\n])*\"?|`[^`]*`?").ReplaceAllString(text[:start]+mark, "''")
	code, outside := strings.CutSuffix(c.code, mark)
	c.code, c.inText = code, !outside
	s.findEnclosure(c)
	return c
}

func (s *server) findEnclosure(c *cursor) {
	var open []int
	for i := range len(c.code) {
		if strings.IndexByte("([{", c.code[i]) >= 0 {
			open = append(open, i)
		} else if strings.IndexByte(")]}", c.code[i]) >= 0 && len(open) > 0 {
			open = open[:len(open)-1]
		}
	}
	firstWord := func(at int) string {
		entry := strings.TrimSpace(c.code[strings.LastIndexAny(c.code[:at], "\n;{")+1 : at])
		return entry[:len(entry)-len(strings.TrimLeftFunc(entry, inName))]
	}
	if len(open) == 0 {
		return
	}
	for i := len(open) - 1; i >= 0 && c.code[open[i]] != '{'; i-- {
		c.closers += map[byte]string{'(': ")", '[': "]"}[c.code[open[i]]]
	}
	c.inText = c.inText || firstWord(open[0]) == "go"
	inner := open[len(open)-1]
	switch c.code[inner] {
	case '{':
		c.kind = entryCalled(s.vocabulary.Kinds, firstWord(inner))
	case '(':
		c.verb = entryCalled(s.vocabulary.Verbs, lastWord(c.code[:inner]))
	}
}

func lastWord(text string) string { return text[len(strings.TrimRightFunc(text, inName)):] }

func entryCalled(entries []*vocab.Entry, name string) *vocab.Entry {
	i := slices.IndexFunc(entries, func(e *vocab.Entry) bool { return e.Name == name })
	if i >= 0 {
		return entries[i]
	}
	return nil
}

// params returns the keys or the arguments that can be named here.
func (c *cursor) params() []vocab.Param {
	if c.kind != nil {
		return c.kind.Params
	} else if c.verb != nil {
		return c.verb.Params
	}
	return nil
}

func (c *cursor) param(name string) *vocab.Param {
	i := slices.IndexFunc(c.params(), func(p vocab.Param) bool { return p.Name == name })
	if i >= 0 {
		return &c.params()[i]
	}
	return nil
}

func (c *cursor) afterDot() bool {
	return strings.HasSuffix(c.code, ".") && !strings.HasSuffix(c.code, "..")
}

// mentionsAt returns several for a place in a func that is called with several types.
func mentionsAt(all []source.Mention, file *source.File, offset int32) []source.Mention {
	return slices.DeleteFunc(slices.Clone(all), func(m source.Mention) bool {
		return m.Span.File != file || offset < m.Span.Start || offset >= m.Span.End
	})
}
