package lsp

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/reference"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/lang/source"
)

func (s *server) hover(_ *glsp.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	c := s.cursorAt(params.TextDocumentPositionParams)
	if c == nil || c.inText {
		return nil, nil
	}
	text := s.describe(c)
	if text == "" {
		return nil, nil
	}
	return &protocol.Hover{Contents: protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: strings.TrimSpace(text)}}, nil
}

func (s *server) describe(c *cursor) (text string) {
	name, after := c.word.Text(), strings.TrimSpace(c.file.Text[c.word.End:])
	p := c.param(name)
	if p != nil && strings.HasPrefix(after, "=") && !strings.HasPrefix(after, "==") {
		return reference.Param(p)
	}

	mentions := mentionsAt(c.mentions, c.file, c.word.Start)
	quantity, isQuantity := study.Quantity{}, false
	for _, m := range mentions {
		quantity, isQuantity = study.ParseQuantity(m.Span.Text())
		line := m.Span.Text() + ": " + typeOf(m) + "\n"
		if m.Type != "" && !strings.Contains(text, line) {
			text += line
		}
	}
	switch {
	case len(mentions) > 0 && mentions[0].Definition.File != nil:
		return text + declarationOf(mentions[0].Definition)
	case len(mentions) > 0 && isQuantity:
		return text + fmt.Sprintf("%.15g %s", quantity.Base(), mentions[0].Unit)
	case len(mentions) > 0 && mentions[0].Owner != "":
		name = mentions[0].Owner + "." + name
	}
	help, _ := reference.Explain(s.vocabulary, name) // most words have none
	return text + help
}

func typeOf(m source.Mention) string {
	if m.Unit == "" {
		return m.Type
	}
	return m.Type + ", in " + m.Unit
}

// declarationOf returns the line of a definition, with the comment above it.
func declarationOf(definition source.Span) string {
	const mostLines, longest = 8, 200
	rest, _, _ := strings.Cut(definition.File.Text[definition.Start:], "\n")
	lines := strings.Split(definition.File.Text[:definition.Start]+rest, "\n")
	first := len(lines) - 1
	for first > max(0, len(lines)-mostLines) && strings.HasPrefix(strings.TrimSpace(lines[first-1]), "//") {
		first--
	}
	for i, line := range lines[first:] {
		letters := []rune(strings.TrimSpace(line))
		lines[first+i] = string(letters[:min(len(letters), longest)])
	}
	return strings.Join(lines[first:], "\n")
}

func (s *server) define(_ *glsp.Context, params *protocol.DefinitionParams) (any, error) {
	c := s.cursorAt(params.TextDocumentPositionParams)
	if c == nil {
		return nil, nil
	}
	line := c.file.Text[strings.LastIndexByte(c.file.Text[:c.word.Start], '\n')+1:]
	named := regexp.MustCompile(`^[ \t]*(?:import|go|replay) "([^"\n]+)"`).FindStringSubmatch(line)
	if named != nil && c.inText {
		return s.locationOf((&source.File{Path: c.file.Resolve(named[1])}).At(0, 0)), nil
	}

	for _, m := range mentionsAt(c.mentions, c.file, c.word.Start) {
		if m.Definition.File != nil {
			return s.locationOf(m.Definition), nil
		}

		// A member of a site or a zone is declared by that name, and not globally.
		i := slices.IndexFunc(c.names, func(name source.Mention) bool {
			return !name.Global && name.Span.Text() == m.Span.Text() && name.Type == m.Type
		})
		if i >= 0 && slices.Contains(m.Members, m.Span.Text()) {
			return s.locationOf(c.names[i].Span), nil
		}
	}
	return nil, nil
}
