package syntax

import (
	"errors"
	goformat "go/format"
	goparser "go/parser"
	goscanner "go/scanner"
	gotoken "go/token"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

// formatGo returns a go block, with its braces, as gofmt would have it but indented with spaces.
func formatGo(inside source.Span) (string, *source.Diagnostic) {
	if strings.TrimSpace(inside.Text()) == "" {
		return "{}", nil
	}
	clause := ""
	if _, err := goparser.ParseFile(gotoken.NewFileSet(), "", inside.Text(), goparser.PackageClauseOnly); err != nil {
		clause = "package p\n\n"
	}
	text := []byte(clause + inside.Text())
	_, err := goparser.ParseFile(gotoken.NewFileSet(), "", text, goparser.SkipObjectResolution)
	// gofmt itself may need a second pass.
	for pass := 0; pass < 3 && err == nil; pass++ {
		text, err = goformat.Source(text)
	}
	if faults := goscanner.ErrorList(nil); errors.As(err, &faults) {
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
		if code := strings.TrimLeft(line, "\t"); !untouched[offset] && line != "\n" {
			made.WriteString(strings.Repeat(indentation, 1+len(line)-len(code)) + code)
		} else {
			made.WriteString(line)
		}
		offset += len(line)
	}
	return made.String()
}
