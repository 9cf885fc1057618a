package slurmconf

import (
	"iter"
	"strings"
	"unicode"

	"github.com/gsl-sim/gsl/lang/source"
)

// A line has been joined with its continuations, and has lost its comments and escapes.
type line struct {
	file    *source.File
	text    string
	offsets []int32 // in the file, of each byte of text
}

func lines(file *source.File) iter.Seq[line] {
	return func(yield func(line) bool) {
		var text []byte
		var offsets []int32
		start := 0
		for part := range strings.Lines(file.Text) {
			content := strings.TrimRightFunc(withoutComment(part), unicode.IsSpace)
			continued := false
			for i := 0; i < len(content); i++ {
				if content[i] == '\\' {
					i++
				}
				if i == len(content) {
					continued = true
					break
				}
				text = append(text, content[i])
				offsets = append(offsets, int32(start+i))
			}
			start += len(part)
			if len(text) == 0 || continued && start < len(file.Text) {
				continue
			}

			if !yield(line{file, string(text), offsets}) {
				return
			}
			text, offsets = text[:0], nil
		}
	}
}

// withoutComment cuts at the first # that is not escaped. As in Slurm, quotes do not hide one.
func withoutComment(text string) string {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '#':
			return text[:i]
		}
	}
	return text
}

// span is that of some bytes of the line, at least one.
func (l line) span(start, end int) source.Span {
	return l.file.At(int(l.offsets[start]), int(l.offsets[end-1])+1)
}

// skip returns the first place from start whose character is not one to pass.
func (l line) skip(start int, pass func(rune) bool) int {
	return len(l.text) - len(strings.TrimLeftFunc(l.text[start:], pass))
}

func inWord(r rune) bool { return !unicode.IsSpace(r) }

func inKey(r rune) bool {
	return r == '_' || r == '.' || r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
}

// included returns the path of an Include line.
func (l line) included() (path string, at source.Span, ok bool) {
	start := l.skip(0, unicode.IsSpace)
	end := l.skip(start, inWord)
	if !strings.EqualFold(l.text[start:end], "include") {
		return "", at, false
	}
	return strings.Trim(strings.TrimSpace(l.text[end:]), `"`), l.span(start, len(l.text)), true
}

// pairs splits the line into its Key=value.
func (l line) pairs() ([]pair, *source.Diagnostic) {
	var pairs []pair
	for start := l.skip(0, unicode.IsSpace); start < len(l.text); {
		keyEnd := l.skip(start, inKey)
		equals := l.skip(keyEnd, unicode.IsSpace)
		if keyEnd == start || !strings.HasPrefix(l.text[equals:], "=") {
			return nil, l.notAPair(start, len(pairs) == 0)
		}

		key := l.text[start:keyEnd]
		value, end, err := l.value(key, equals+1)
		if err != nil {
			return nil, err
		}
		pairs = append(pairs, pair{key: key, value: value, span: l.span(start, end)})
		start = l.skip(end, unicode.IsSpace)
	}
	return pairs, nil
}

func (l line) notAPair(start int, first bool) *source.Diagnostic {
	end := l.skip(start, inWord)
	d := source.Errorf(l.span(start, end), "expected Key=value, as in a slurm.conf, but found %s", l.text[start:end])
	switch {
	case strings.HasPrefix(l.text, "Configuration data as of"):
		return d.Mendf("this is what scontrol show config prints, which has no nodes; give the file that it names as SLURM_CONF")
	case strings.Contains(l.text, "{{") || strings.Contains(l.text, "{%") || strings.Contains(l.text, "<%"):
		return d.Mendf("this looks like a template; give the slurm.conf that is made from it")
	case first:
		return d.Mendf("check that this is Slurm's own file, often /etc/slurm/slurm.conf; a comment starts with #")
	}
	return d.Mendf("put a value that has spaces in double quotes")
}

// value reads what follows a key's equals sign.
func (l line) value(key string, afterEquals int) (value string, end int, err *source.Diagnostic) {
	start := l.skip(afterEquals, unicode.IsSpace)
	if strings.HasPrefix(l.text[start:], `"`) {
		quoted, _, closed := strings.Cut(l.text[start+1:], `"`)
		if !closed {
			return "", 0, source.Errorf(l.span(start, len(l.text)), "the quote in the value of %s is not closed", key).
				Mendf(`close it on the same line, and write a # in it as \#`)
		}
		return quoted, start + len(quoted) + 2, nil
	}

	// A value may follow spaces, and a list may go on after a comma and spaces, but not into the next setting.
	end = afterEquals
	for start < len(l.text) {
		wordEnd := l.skip(start, inWord)
		if start > end && strings.Contains(l.text[start:wordEnd], "=") && !holdsPairs(key) {
			break
		}
		end = wordEnd
		if l.text[end-1] != ',' {
			break
		}
		start = l.skip(end, unicode.IsSpace)
	}
	return strings.Join(strings.Fields(l.text[afterEquals:end]), ""), end, nil
}

func holdsPairs(key string) bool {
	return oneOf(key, "SchedulerParameters PriorityWeightTRES TRESBillingWeights")
}
