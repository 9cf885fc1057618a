package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const indentation = "  "

// A layout knows, by their offsets, the signs whose spacing depends on what they mean.
type layout struct {
	goBlocks, literals map[int]bool // the { of a go block, and of a map or a record
	suffixed           map[int]bool // the end of what is called or indexed
	tight              map[int]bool // the end of a sign, or of an operand, with no space after it
	tightBefore        map[int]bool
}

func newLayout(tree *Node) *layout {
	l := &layout{map[int]bool{}, map[int]bool{}, map[int]bool{}, map[int]bool{}, map[int]bool{}}
	tree.Walk(func(n *Node) bool {
		switch {
		case n.Kind == Go && n.Args[0] == nil:
			l.goBlocks[int(n.Span.Start)-1] = true
		case n.Kind == Map || n.Kind == Record:
			l.literals[int(n.Span.Start)] = true
		case n.Kind == Unary && n.Args[0].Kind != Unary:
			l.tightBefore[int(n.Args[0].Span.Start)] = true
		case n.Kind == Binary && n.Text == ".." && isSum(n.Args[0]) && isSum(n.Args[1]):
			l.tighten(n)
		}
		if n.Kind == Call || n.Kind == Index || n.Kind == Each || n.Kind == Func {
			l.suffixed[int(n.Args[0].Span.End)] = true
		}
		return true
	})
	return l
}

// isSum says whether an end of a range reads well with no spaces, as in 0..n-1.
func isSum(n *Node) bool {
	if n.Kind != Binary {
		return !strings.HasSuffix(n.Span.Text(), "%") && !strings.HasPrefix(n.Span.Text(), ".")
	}
	return (n.Text == "+" || n.Text == "-") && isSum(n.Args[0]) && isSum(n.Args[1]) && n.Args[1].Kind != Unary && n.Args[1].Kind != Binary
}

func (l *layout) tighten(n *Node) {
	if n.Kind == Binary {
		l.tight[int(n.Args[0].Span.End)], l.tightBefore[int(n.Args[1].Span.Start)] = true, true
		l.tighten(n.Args[0])
		l.tighten(n.Args[1])
	}
}

// A row is a line of output, in the parts that are lined up with those of its neighbours.
type row struct {
	indent              int
	head, body, comment string // the body is the braces of a declaration that has one line
}

type opening struct {
	piece
	indent int
}

func (l *layout) isBlock(open piece) bool { return open.text == "{" && !l.literals[open.start] }

func (l *layout) write(all []piece) string {
	var rows []row
	var line []byte
	var before, code piece // the last piece, and the last that is no comment
	open := []opening{{piece{text: "{", start: -1}, -1}}
	current, base, bodyAt, commentAt, rowDepth := row{}, 0, -1, -1, 1
	flush := func() {
		text := string(line)
		if commentAt >= 0 {
			text, current.comment = text[:commentAt], text[commentAt+1:]
		}

		current.head = text
		if bodyAt >= 0 && len(open) == rowDepth && strings.HasSuffix(text, "}") {
			current.head, current.body = text[:bodyAt], text[bodyAt+1:]
		}
		rows, line, bodyAt, commentAt = append(rows, current), line[:0], -1, -1
	}
	for i, p := range all {
		inner := open[len(open)-1]
		if p.text == ";" && (i+1 == len(all) || all[i+1].breaks > 0 || all[i+1].text == "}" || strings.HasPrefix(all[i+1].text, "//")) && p.breaks == 0 && !continues(code) {
			continue
		}
		breaks := l.breaksBefore(p, before, inner.piece)
		if breaks > 0 && len(line) > 0 {
			flush()
			if breaks > 1 && !before.opens() && !p.closes() {
				rows = append(rows, row{})
			}
		}
		switch {
		case len(line) == 0:
			current, rowDepth = row{indent: inner.indent + 1}, len(open)
			if p.closes() {
				current.indent--
			}

			continued := continues(code) && !p.closes() && (code.text != "," || l.isBlock(inner.piece) && !isKeyAt(all, i))
			if continued {
				current.indent++
			} else {
				base = current.indent
			}
		case l.spaced(before, p, inner.piece):
			if strings.HasPrefix(p.text, "//") {
				commentAt = len(line)
			} else if l.isBlock(p) && bodyAt < 0 && len(open) == rowDepth {
				bodyAt = len(line)
			}
			line = append(line, ' ')
		}
		line = append(line, p.text...)
		if p.opens() && l.isBlock(p) {
			open = append(open, opening{p, base})
		} else if p.opens() {
			open = append(open, opening{p, current.indent})
		} else if p.closes() {
			open, base = open[:len(open)-1], min(base, inner.indent)
		}

		before = p
		if !p.isComment() {
			code = p
		}
	}
	if len(line) > 0 {
		flush()
	}
	return joinRows(rows)
}

func isKeyAt(all []piece, i int) bool {
	for i < len(all) && all[i].isComment() {
		i++
	}
	return i+1 < len(all) && all[i+1].text == "="
}

// continues reports whether a line that ends in a piece goes on in the next.
func continues(p piece) bool {
	return p.text != "" && p.text != "--" && strings.Trim(p.text, "+-*/%<>=!&|.,:") == ""
}

// breaksBefore opens up a block that has several lines, and puts else beside its brace.
func (l *layout) breaksBefore(p, before, inner piece) int {
	switch {
	case p.text == "else" && before.text == "}":
		return 0
	case l.isBlock(inner) && inner.long && (before.start == inner.start && !p.isComment() || p.text == "}"):
		return max(1, p.breaks)
	}
	return p.breaks
}

func (l *layout) spaced(before, p, inner piece) bool {
	switch {
	case p.isComment() || before.isComment():
		return true
	case before.text == "{" || p.text == "}":
		return l.isBlock(inner) && (before.text != "{" || p.text != "}")
	case before.opens() || p.closes() || slices.Contains([]string{",", ";", ":", "."}, p.text) || before.text == ".":
		return startsNumber(before.text) && p.text == "."
	case p.text == "(" || p.text == "[":
		if l.suffixed[before.end] || l.tightBefore[p.start] {
			return false
		}
	}
	return !l.tightBefore[p.start] && !l.tight[before.end]
}

// joinRows lines up the bodies of like declarations, and the comments, in neighbouring rows.
func joinRows(rows []row) string {
	align(rows, func(a, b row) bool {
		kind, _, _ := strings.Cut(a.head, " ")
		return b.body != "" && strings.HasPrefix(b.head, kind+" ") && !Reserved(kind) && kind != "activity" && kind != "service" && kind != "expect"
	}, func(r *row) *string { return &r.body })
	align(rows, func(_, b row) bool { return b.comment != "" }, func(r *row) *string { return &r.comment })
	var text strings.Builder
	for _, r := range rows {
		if r.head != "" {
			text.WriteString(strings.Repeat(indentation, r.indent) + r.head)
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// align moves a part of each row to the end of its head.
func align(rows []row, alike func(a, b row) bool, part func(*row) *string) {
	for first := 0; first < len(rows); {
		end, width := first+1, utf8.RuneCountInString(rows[first].head)
		fits := func(r row) bool {
			return r.indent == rows[first].indent && alike(rows[first], r) && !strings.Contains(r.head, "\n")
		}
		for ; end < len(rows) && fits(rows[first]) && fits(rows[end]); end++ {
			width = max(width, utf8.RuneCountInString(rows[end].head))
		}
		for ; first < end; first++ {
			if r := &rows[first]; *part(r) != "" {
				r.head += strings.Repeat(" ", 1+width-utf8.RuneCountInString(r.head)) + *part(r)
			}
		}
	}
}
