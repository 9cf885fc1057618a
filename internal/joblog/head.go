package joblog

import (
	"io"
	"strings"

	"github.com/gsl-sim/gsl/internal/tabular"
	"github.com/gsl-sim/gsl/lang/source"
)

const headSize = 256 << 10 // bytes

// A head is the start of a file, which shows what kind of log it is. Every later reading is held to it.
type head struct {
	path  string
	seal  *tabular.Seal
	text  string
	json  int      // the offset at which JSON starts, once it has been recognised
	lines []string // as many as may stand above the rows, and a few of those
}

func readHead(path string) (*head, error) {
	h := &head{path: path, seal: new(tabular.Seal)}
	in, err := h.seal.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }() // nothing was written

	start, _ := io.ReadAll(io.LimitReader(in, headSize)) // a failure shows again, with its line, when the whole is read
	h.text = string(start)
	for line := range strings.Lines(h.text) {
		if len(h.lines) > tabular.MaxTitle+1 {
			break
		}
		h.lines = append(h.lines, strings.TrimSuffix(line, "\n"))
	}
	return h, nil
}

// at points at a whole line, counted from 0.
func (h *head) at(line int) source.Span {
	return (&source.File{Path: h.path, Text: h.lines[line], Skipped: line}).At(0, len(h.lines[line]))
}

// openBelow starts a reading after some of the head's lines.
func (h *head) openBelow(above int) (*tabular.Lines, error) {
	file, err := tabular.OpenLines(h.path, h.seal)
	if err != nil {
		return nil, err
	}
	for range above {
		err = file.Next()
		if err != nil {
			file.Close()
			return nil, err
		}
	}
	return file, nil
}

// A heading is a line of the head, split as if it were the header.
type heading struct {
	line      int
	separator string // empty if dashes under the line give its columns
	names     []string
	spans     []span
}

// headings returns every way to take a line for the header.
func (h *head) headings() (all []heading) {
	for i, line := range h.lines {
		if i+1 < len(h.lines) && isRule(h.lines[i+1]) {
			spans := spansOf(h.lines[i+1])
			cells, _ := cutAligned(nil, line, spans, 0)
			all = append(all, heading{line: i, names: cellTexts(cells), spans: spans})
		}
		for _, separator := range separatorsOf(line) {
			names := strings.Split(line, separator)
			if len(separator) == 1 {
				names = cellTexts(tabular.Split(line, separator[0]))
			}
			if len(names) > 1 {
				all = append(all, heading{line: i, separator: separator, names: names})
			}
		}
	}
	return all
}

// separatorsOf returns the usual ones that a line has, and before them whatever follows its first word, as --delimiter may give anything.
func separatorsOf(line string) (all []string) {
	isInWord := func(r rune) bool { return r < 128 && (isLetter(byte(r)) || isDigit(byte(r))) }
	rest := strings.TrimLeftFunc(line, isInWord)
	end := strings.IndexFunc(rest, isInWord)
	if end > 0 && len(rest) < len(line) {
		own := strings.Trim(rest[:end], ` "`)
		isUsual := len(own) == 1 && strings.Contains(tabular.Separators, own)
		if own != "" && !isUsual && !strings.ContainsAny(own, "_.-()[]") && strings.Count(line, own) > 1 {
			all = append(all, own)
		}
	}

	for _, usual := range tabular.Separators {
		if strings.ContainsRune(line, usual) {
			all = append(all, string(usual))
		}
	}
	return all
}

func (h heading) isTabular() bool {
	return len(h.separator) == 1 && strings.Contains(tabular.Separators, h.separator)
}

// isAllWords tells a header from a row, which has a number or a date.
func (h heading) isAllWords() bool {
	words := 0
	for _, name := range h.names {
		if name != "" && isDigit(name[0]) {
			return false
		}
		if name != "" {
			words++
		}
	}
	return words > 1
}

// isSWF reports whether it starts like that of a spreadsheet's copy of SWF.
func (h heading) isSWF() bool {
	has := func(field int, part string) bool { return strings.Contains(strings.ToLower(h.names[field]), part) }
	return len(h.names) >= neededFields && (has(submitField, "sub") || has(submitField, "arriv")) && has(waitField, "wait")
}
