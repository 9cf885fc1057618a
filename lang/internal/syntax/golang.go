package syntax

import (
	goscanner "go/scanner"
	gotoken "go/token"
)

// goBlock passes over Go source in braces, by Go's own rules for strings and comments.
func (s *scanner) goBlock() {
	start, rest := s.at, s.text[s.at:]
	// Growing the window keeps a script with many blocks from being copied for each.
	for size := 1 << 12; ; size *= 4 {
		length := goLength(rest[:min(size, len(rest))])
		if length > 0 {
			s.at += length
			s.emit(tokenBraces, start).text = "{...}"
			return
		}

		if size >= len(rest) {
			break
		}
	}
	s.at++
	s.bad(start, "this { is never closed").Mendf("add the missing }")
	s.lost, s.short = true, true
}

// goLength returns where the brace that text starts with is closed, or 0.
func goLength(text string) int {
	var scanner goscanner.Scanner
	file := gotoken.NewFileSet().AddFile("", -1, len(text))
	scanner.Init(file, []byte(text), nil, 0)
	for depth := 0; ; {
		at, kind, _ := scanner.Scan()
		switch kind {
		case gotoken.EOF:
			return 0
		case gotoken.LBRACE:
			depth++
		case gotoken.RBRACE:
			depth--
			if depth == 0 {
				return file.Offset(at) + 1
			}
		}
	}
}
