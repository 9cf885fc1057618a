package syntax

import (
	"slices"
	"strings"
	"unicode"

	"github.com/gsl-sim/gsl/lang/source"
)

// A piece is a token or a comment as it was written.
type piece struct {
	text       string
	start, end int
	breaks     int  // line breaks before it
	long       bool // a bracket whose partner is on another line
}

func (p piece) isComment() bool {
	return strings.HasPrefix(p.text, "//") || strings.HasPrefix(p.text, "/*")
}

func (p piece) opens() bool  { return len(p.text) == 1 && strings.Contains("([{", p.text) }
func (p piece) closes() bool { return len(p.text) == 1 && strings.Contains(")]}", p.text) }

// Format gives a script the one layout. It keeps the script's line breaks, as gofmt does, and decides all else.
func (p *Parser) Format(file *source.File) (string, source.Errors) {
	tree, errors := p.File(file)
	if len(errors) > 0 {
		return "", errors
	}
	l := newLayout(tree)
	all := pieces(file)
	for i := range all {
		if l.goBlocks[all[i].start] {
			var fault *source.Diagnostic
			all[i].text, fault = formatGo(file.At(all[i].start+1, all[i].start+len(all[i].text)-1))
			if fault != nil {
				return "", source.Errors{fault}
			}
		}
	}
	text := l.write(all)
	again, _ := p.File(&source.File{Path: file.Path, Text: text})
	if !sameTree(tree, again) {
		return "", source.Errors{source.Errorf(file.At(0, 0), "formatting would change what this script means").Mendf("leave it as it is, and please report this fault in gsl")}
	}
	return text, nil
}

func sameTree(a, b *Node) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Kind == b.Kind && a.Text == b.Text && a.Num == b.Num && a.Dim == b.Dim && slices.EqualFunc(a.Args, b.Args, sameTree)
}

// pieces needs a script that parses.
func pieces(file *source.File) (all []piece) {
	var open []int
	breaks, lastBreak := 0, -1
	for s := (&scanner{file: file, text: file.Text}); s.at < len(s.text); {
		start := s.at
		s.next()
		p := piece{text: strings.TrimFunc(s.text[start:s.at], isBlank), start: start, end: s.at, breaks: breaks}
		breaks += strings.Count(s.text[start:s.at], "\n")
		if p.text == "" {
			continue
		}

		if startsNumber(p.text) {
			p.text = joinUnit(p.text)
		}

		breaks = 0
		if p.breaks > 0 || strings.Contains(p.text, "\n") {
			lastBreak = len(all)
		}

		if p.opens() {
			open = append(open, len(all))
		} else if p.closes() {
			partner := open[len(open)-1]
			p.long, open = lastBreak > partner, open[:len(open)-1]
			all[partner].long = p.long
		}
		all = append(all, p)
	}
	return all
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' }

func joinUnit(number string) string { return strings.Join(strings.FieldsFunc(number, isBlank), "") }
