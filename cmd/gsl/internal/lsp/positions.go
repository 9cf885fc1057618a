package lsp

import (
	"net/url"
	"path/filepath"
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/gsl-sim/gsl/lang/source"
)

// pathOf makes a path up for a document that has never been saved.
func pathOf(uri string) string {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return absolute(url.PathEscape(uri) + ".gsl")
	}
	if path := strings.TrimPrefix(parsed.Path, "/"); filepath.VolumeName(path) != "" {
		return absolute(path)
	}
	return absolute(parsed.Path)
}

func absolute(path string) string {
	path, _ = filepath.Abs(filepath.FromSlash(path)) // without a working folder, no file is found anyway
	return path
}

func (s *server) locationOf(span source.Span) protocol.Location {
	path := absolute(span.File.Path)
	if d := s.documents[path]; d != nil {
		return protocol.Location{URI: d.uri, Range: rangeOf(span)}
	}
	return protocol.Location{URI: (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String(), Range: rangeOf(span)}
}

// withPlainLines changes no position.
func withPlainLines(text string) string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", " ").Replace(text)
}

// The protocol counts a line's characters in UTF-16.
func positionOf(file *source.File, offset int32) protocol.Position {
	before := file.Text[:offset]
	p := protocol.Position{Line: uint32(file.Skipped + strings.Count(before, "\n"))}
	for _, r := range before[strings.LastIndexByte(before, '\n')+1:] {
		p.Character += uint32(utf16.RuneLen(r))
	}
	return p
}

func rangeOf(span source.Span) protocol.Range {
	return protocol.Range{Start: positionOf(span.File, span.Start), End: positionOf(span.File, span.End)}
}

func offsetOf(text string, p protocol.Position) (offset int) {
	for range p.Line {
		end := strings.IndexByte(text[offset:], '\n')
		if end < 0 {
			return len(text)
		}
		offset += end + 1
	}
	left := int64(p.Character)
	for i, r := range text[offset:] {
		if left <= 0 || r == '\n' {
			return offset + i
		}
		left -= int64(utf16.RuneLen(r))
	}
	return len(text)
}
