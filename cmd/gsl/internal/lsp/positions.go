package lsp

import (
	"strings"
	"unicode/utf16"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/gsl-sim/gsl/lang/source"
)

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
