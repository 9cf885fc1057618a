// Package lsp is the language server: the checker, the formatter and the registry, as an editor asks for them.
package lsp

import (
	"context"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A server answers one message at a time.
type server struct {
	ctx        context.Context
	vocabulary *vocab.Vocabulary
	documents  map[string]*document // by path
	loads      interp.LoadMemory
	formats    lang.Memory
	machine    machine
	shutDown   bool
}

func (s *server) handler(version string) *protocol.Handler {
	return &protocol.Handler{
		Initialize: func(*glsp.Context, *protocol.InitializeParams) (any, error) {
			return protocol.InitializeResult{
				ServerInfo: &protocol.InitializeResultServerInfo{Name: "gsl", Version: &version},
				Capabilities: protocol.ServerCapabilities{
					TextDocumentSync:   protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: true},
					CompletionProvider: &protocol.CompletionOptions{TriggerCharacters: []string{"."}},
					HoverProvider:      true, DefinitionProvider: true, DocumentFormattingProvider: true,
				},
			}, nil
		},
		Shutdown: func(*glsp.Context) error {
			s.shutDown = true
			return nil
		},
		TextDocumentDidOpen: s.open, TextDocumentDidChange: s.change, TextDocumentDidSave: s.save, TextDocumentDidClose: s.close,
		TextDocumentCompletion: s.complete, TextDocumentHover: s.hover, TextDocumentDefinition: s.define, TextDocumentFormatting: s.format,
	}
}

func (s *server) open(call *glsp.Context, params *protocol.DidOpenTextDocumentParams) error {
	d := &document{uri: params.TextDocument.URI, file: &source.File{Path: s.pathOf(params.TextDocument.URI), Text: withPlainLines(params.TextDocument.Text)}}
	s.documents[d.file.Path] = d
	s.diagnose(call, d, true)
	return nil
}

func (s *server) change(call *glsp.Context, params *protocol.DidChangeTextDocumentParams) error {
	d := s.documents[s.pathOf(params.TextDocument.URI)]
	if d == nil {
		return nil
	}
	text := d.file.Text
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case protocol.TextDocumentContentChangeEventWhole:
			text = withPlainLines(change.Text)
		case protocol.TextDocumentContentChangeEvent:
			start := offsetOf(text, change.Range.Start)
			text = text[:start] + withPlainLines(change.Text) + text[max(start, offsetOf(text, change.Range.End)):]
		}
	}
	d.file = &source.File{Path: d.file.Path, Text: text}
	for _, other := range s.documents {
		if other == d || mayImport(other.file, d.file.Path) {
			s.diagnose(call, other, false)
		}
	}
	return nil
}

// save looks at every script again, since any may import this one.
func (s *server) save(call *glsp.Context, params *protocol.DidSaveTextDocumentParams) error {
	for path, d := range s.documents {
		s.diagnose(call, d, path == s.pathOf(params.TextDocument.URI))
	}
	return nil
}

func (s *server) close(call *glsp.Context, params *protocol.DidCloseTextDocumentParams) error {
	delete(s.documents, s.pathOf(params.TextDocument.URI))
	publish(call, params.TextDocument.URI, nil)
	return nil
}

// format leaves a script that does not parse as it is. Its errors are on show already.
func (s *server) format(_ *glsp.Context, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	d := s.documents[s.pathOf(params.TextDocument.URI)]
	if d != nil {
		text, err := lang.Format(d.file, &s.formats)
		if err == nil && text != d.file.Text {
			return []protocol.TextEdit{{Range: rangeOf(d.file.At(0, len(d.file.Text))), NewText: text}}, nil
		}
	}
	return []protocol.TextEdit{}, nil
}
