package lsp

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

type offers struct {
	items []protocol.CompletionItem
	seen  map[string]bool
}

func (o *offers) add(name string, kind protocol.CompletionItemKind, detail, help string) {
	if !o.seen[name] {
		o.seen[name], o.items = true, append(o.items, protocol.CompletionItem{Label: name, Kind: &kind, Detail: &detail, Documentation: help})
	}
}

func (o *offers) addEntries(entries []*vocab.Entry, kind protocol.CompletionItemKind, wanted func(*vocab.Entry) bool) {
	for _, e := range entries {
		if detail := e.Result; wanted == nil || wanted(e) {
			if kind == protocol.CompletionItemKindFunction || kind == protocol.CompletionItemKindClass {
				detail = e.Usage()
			}
			o.add(e.Name, kind, detail, e.Help)
		}
	}
}

// complete leaves it to the editor to pick the offers that match what has been typed.
func (s *server) complete(_ *glsp.Context, params *protocol.CompletionParams) (any, error) {
	o, c := &offers{[]protocol.CompletionItem{}, map[string]bool{}}, s.cursorAt(params.TextDocumentPositionParams)
	switch {
	case c == nil || c.inText || regexp.MustCompile(`^\d`).MatchString(c.word.Text()) || regexp.MustCompile(`(^|[^\pL\d_])\d+\.$`).MatchString(c.code):
	case c.afterDot():
		s.offerFields(o, c)
	default:
		s.offerNames(o, c)
	}
	return o.items, nil
}

// offerFields checks the script with a made-up field in place, to learn what stands before the dot.
func (s *server) offerFields(o *offers, c *cursor) {
	var mentions []source.Mention
	for _, ending := range []string{"", c.closers, c.closers + " {}"} { // the line may be half typed
		if probe := (&source.File{Path: c.file.Path, Text: c.file.Text[:c.word.Start] + "_" + ending + c.file.Text[c.word.End:]}); len(mentions) == 0 {
			mentions = mentionsAt(s.analyse(probe, false).mentions, probe, c.word.Start)
		}
	}
	o.addEntries(s.vocabulary.Fields, protocol.CompletionItemKindField, func(e *vocab.Entry) bool {
		return len(mentions) == 0 || e.Params[0].Type == mentions[0].Owner
	})
	for i := 0; len(mentions) > 0 && i < len(mentions[0].Members); i++ {
		o.add(mentions[0].Members[i], protocol.CompletionItemKindField, "", "")
	}
}

func (s *server) offerNames(o *offers, c *cursor) {
	before := strings.TrimRight(c.code, " \t'")
	startsEntry := before == "" || strings.ContainsAny(before[len(before)-1:], "\n;{(,")
	key, assigned := strings.CutSuffix(before, "=")
	p := c.param(lastWord(strings.TrimSpace(key)))
	for i := 0; i < len(c.params()) && startsEntry; i++ {
		o.add(c.params()[i].Name, protocol.CompletionItemKindProperty, c.params()[i].Type, c.params()[i].Help)
	}
	if startsEntry && c.verb == nil && (c.kind == nil || c.kind.Nests) {
		o.addEntries(s.vocabulary.Kinds, protocol.CompletionItemKindClass, nil)
	}
	if startsEntry && c.kind != nil && !c.kind.Nests {
		return
	}
	for _, name := range c.names {
		if name.Global || name.Span.File.Path == c.file.Path && name.Span.Start < c.word.Start {
			o.add(name.Span.Text(), protocol.CompletionItemKindVariable, typeOf(name), "")
		}
	}
	choosing := assigned && p != nil && len(p.Choices) > 0
	o.addEntries(s.vocabulary.Choices, protocol.CompletionItemKindEnumMember, func(e *vocab.Entry) bool { return !choosing || slices.Contains(p.Choices, e.Name) })
	if choosing {
		return
	}
	o.addEntries(s.vocabulary.Verbs, protocol.CompletionItemKindFunction, nil)
	for _, word := range s.vocabulary.Words {
		if word.Name != "units" {
			o.add(word.Name, protocol.CompletionItemKindKeyword, word.Usage, word.Help)
		}
	}
}
