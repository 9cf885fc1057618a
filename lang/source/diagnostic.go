// Package source reads text files as people save them, and points at places in them.
package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A File is decoded text with the name that messages give it.
type File struct {
	Path string
	Text string
	// Skipped counts the lines before Text, for an excerpt of a streamed file.
	Skipped int
}

// A Span is a range of bytes in a file.
type Span struct {
	File       *File
	Start, End int32
}

// At returns the span of the bytes from start up to end.
func (f *File) At(start, end int) Span { return Span{f, int32(start), int32(end)} }

// To returns the span from the start of s to the end of last.
func (s Span) To(last Span) Span { return Span{s.File, s.Start, last.End} }

// Text returns what the span covers.
func (s Span) Text() string { return s.File.Text[s.Start:s.End] }

// Position returns the line and the column, in characters, both from 1.
func (s Span) Position() (line, column int) {
	before := s.File.Text[:s.Start]
	lastLine := before[strings.LastIndexByte(before, '\n')+1:]
	return s.File.Skipped + strings.Count(before, "\n") + 1, utf8.RuneCountInString(lastLine) + 1
}

// String returns "file:line:column".
func (s Span) String() string {
	line, column := s.Position()
	return fmt.Sprintf("%s:%d:%d", Printable(s.File.Path), line, column)
}

// A Diagnostic says what is wrong, where, and how to mend it.
type Diagnostic struct {
	Span    Span // without a File if there is no place to point at
	Message string
	Mend    string
	Related []*Diagnostic // other places that matter
}

// Errorf returns a diagnostic for a span.
func Errorf(at Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Span: at, Message: fmt.Sprintf(format, args...)}
}

// Mendf sets the advice and returns d.
func (d *Diagnostic) Mendf(format string, args ...any) *Diagnostic {
	d.Mend = fmt.Sprintf(format, args...)
	return d
}

// Relate adds another place and returns d.
func (d *Diagnostic) Relate(at Span, message string) *Diagnostic {
	d.Related = append(d.Related, &Diagnostic{Span: at, Message: message})
	return d
}

// Suggest sets the advice to "did you mean ...?" if a candidate is close to word, and returns d.
func (d *Diagnostic) Suggest(word string, candidates []string) *Diagnostic {
	nearest := nearestWord(word, candidates)
	if nearest != "" {
		return d.Mendf("did you mean %s?", nearest)
	}
	return d
}

// Error returns the position and message, the line with the span marked, and the mend.
func (d *Diagnostic) Error() string {
	text := clip(d.Message, maxMessage)
	if d.Span.File != nil {
		text = d.Span.String() + ": " + text + d.Span.excerpt()
	}
	for _, related := range d.Related {
		text += "\n  " + strings.ReplaceAll(related.Error(), "\n", "\n  ")
	}
	if d.Mend != "" {
		text += "\n  " + clip(d.Mend, maxMessage)
	}
	return text
}

// Errors is everything that was found wrong in one go.
type Errors []*Diagnostic

// MaxErrors is how many errors are shown; a reader may stop looking past it.
const MaxErrors = 200

func (e Errors) Error() string {
	var texts []string
	for _, d := range e[:min(len(e), MaxErrors)] {
		texts = append(texts, d.Error())
	}
	if len(e) > MaxErrors {
		texts = append(texts, fmt.Sprintf("more errors follow; only the first %d are shown", MaxErrors))
	}
	return strings.Join(texts, "\n")
}

const (
	maxMessage  = 500 // characters
	excerptSide = 100 // characters shown on each side of a span's start
)

func (s Span) excerpt() string {
	text := s.File.Text
	before := text[strings.LastIndexByte(text[:s.Start], '\n')+1 : s.Start]
	after, _, _ := strings.Cut(text[s.Start:], "\n")
	if strings.TrimSpace(before) == "" && strings.TrimSpace(after) == "" {
		return ""
	}
	marked := utf8.RuneCountInString(after[:min(len(after), int(s.End-s.Start))])
	before = strings.TrimLeft(before, " \t")
	runes := []rune(before[max(0, len(before)-4*excerptSide):])
	if len(runes) > excerptSide {
		before = "..." + string(runes[len(runes)-excerptSide:])
	}

	return "\n    " + Printable(before) + clip(after, excerptSide) +
		"\n    " + strings.Repeat(" ", utf8.RuneCountInString(before)) + strings.Repeat("^", max(1, min(marked, excerptSide)))
}

func clip(text string, most int) string {
	for i := range text {
		most--
		if most < 0 {
			return Printable(text[:i]) + "..."
		}
	}
	return Printable(text)
}

// Printable replaces control characters, so that text from a file cannot drive a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsControl(r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
