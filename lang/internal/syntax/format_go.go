package syntax

import (
	"errors"
	"fmt"
	goformat "go/format"
	goparser "go/parser"
	goscanner "go/scanner"
	gotoken "go/token"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

// formatGo returns a go block, with its braces, as gofmt would have it but indented with spaces.
func formatGo(inside source.Span) (string, *source.Diagnostic) {
	block, fault := formatGoOnce(inside)
	if fault != nil {
		return "", fault
	}
	text, comments := setCommentsAside(inside.Text())
	for pass, before := 0, ""; pass < 5 && block != before; pass++ { // gofmt itself may need another
		again, failed := formatGoOnce((&source.File{Text: text}).At(0, len(text)))
		if failed != nil {
			break
		}
		if pass > 0 {
			before = block
		}
		block, text = again, again[1:len(again)-1]
	}
	for mark, lines := range comments {
		head, tail, found := strings.Cut(block, mark)
		if found {
			for i := 1; i < len(lines); i++ {
				if lines[i] != "" {
					lines[i] = indentOfLast(head) + lines[i]
				}
			}
			block = head + strings.Join(lines, "\n") + tail
		}
	}
	return block, nil
}

// setCommentsAside puts marks in the place of the block comments that end a line, which gofmt would indent
// with tabs. It returns their lines, less the indentation of the line that each starts on.
func setCommentsAside(text string) (marked string, comments map[string][]string) {
	var scanner goscanner.Scanner
	var made strings.Builder
	file, copied := gotoken.NewFileSet().AddFile("", -1, len(text)), 0
	scanner.Init(file, []byte(text), nil, goscanner.ScanComments)
	comments = map[string][]string{}
	for at, kind, literal := scanner.Scan(); kind != gotoken.EOF; at, kind, literal = scanner.Scan() {
		start := file.Offset(at)
		if kind != gotoken.COMMENT || !strings.Contains(literal, "\n") || !strings.HasPrefix(strings.TrimLeft(text[start+len(literal):], " \t"), "\n") {
			continue
		}
		mark, lines := fmt.Sprintf("/*\ue000%d*/", len(comments)), strings.Split(literal, "\n")
		for i := range lines {
			lines[i] = strings.TrimPrefix(strings.TrimRight(lines[i], " \t"), indentOfLast(text[:start]))
		}
		made.WriteString(text[copied:start] + mark)
		comments[mark], copied = lines, start+len(literal)
	}
	return made.String() + text[copied:], comments
}

func indentOfLast(lines string) string {
	line := lines[strings.LastIndexByte(lines, '\n')+1:]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

func formatGoOnce(inside source.Span) (string, *source.Diagnostic) {
	if strings.TrimSpace(inside.Text()) == "" {
		return "{}", nil
	}
	clause := ""
	_, err := goparser.ParseFile(gotoken.NewFileSet(), "", inside.Text(), goparser.PackageClauseOnly)
	if err != nil {
		clause = "package p\n\n"
	}

	text := []byte(clause + inside.Text())
	_, err = goparser.ParseFile(gotoken.NewFileSet(), "", text, goparser.SkipObjectResolution)
	if err == nil {
		text, err = goformat.Source(text)
	}

	var faults goscanner.ErrorList
	if errors.As(err, &faults) {
		at := int(inside.Start) + min(max(0, faults[0].Pos.Offset-len(clause)), len(inside.Text()))
		return "", source.Errorf(inside.File.At(at, at), "%s", faults[0].Msg).Mendf("correct the Go code")
	} else if err != nil || !strings.HasPrefix(string(text), strings.TrimSpace(clause)) {
		return "", source.Errorf(inside, "this Go code cannot be formatted").Mendf("take out its build constraints")
	}
	return "{\n" + indentGo(strings.TrimLeft(string(text[len(strings.TrimSpace(clause)):]), "\n")) + "}", nil
}

// indentGo leaves the lines alone that begin inside a string or a comment.
func indentGo(text string) string {
	var scanner goscanner.Scanner
	file, untouched := gotoken.NewFileSet().AddFile("", -1, len(text)), map[int]bool{}
	scanner.Init(file, []byte(text), nil, goscanner.ScanComments)
	for at, kind, literal := scanner.Scan(); kind != gotoken.EOF; at, kind, literal = scanner.Scan() {
		for i := 0; i < len(literal) && kind != gotoken.SEMICOLON; i++ {
			if literal[i] == '\n' {
				untouched[file.Offset(at)+i+1] = true
			}
		}
	}
	var made strings.Builder
	offset := 0
	for line := range strings.Lines(text) {
		code := strings.TrimLeft(line, "\t")
		if !untouched[offset] && line != "\n" {
			made.WriteString(strings.Repeat(indentation, 1+len(line)-len(code)) + code)
		} else {
			made.WriteString(line)
		}
		offset += len(line)
	}
	return made.String()
}
