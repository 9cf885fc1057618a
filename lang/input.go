package lang

import (
	"regexp"
	"strings"

	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/source"
)

// Unfinished reports whether text that is being typed needs another line.
func Unfinished(text string) bool { return syntax.Unfinished(&source.File{Text: text}) }

// Declares reports whether an input holds only declarations. If it is a single
// one, subject says what it declares, so that a later input can take its place.
func Declares(input *source.File) (subject string, declares bool) {
	block, declares, errors := syntax.NewParser().Input(input)
	if !declares || len(errors) > 0 || len(block.Args) != 1 {
		return "", declares
	}
	n := block.Args[0]
	if n.Kind == syntax.Declaration {
		n = n.Args[0]
	}
	var heads []*syntax.Node
	switch n.Kind {
	case syntax.Let, syntax.Param, syntax.Func, syntax.Activity:
		heads = n.Args[:1]
	case syntax.Declare:
		if heads = n.Args[3:]; n.Args[0].Text == "run" || n.Args[0].Text == "network" || n.Args[0].Text == "catalogue" {
			return n.Args[0].Text + " {}", true
		}
	case syntax.Go:
		return "go " + strings.Join(regexp.MustCompile(`\bfunc [A-Z]\w*`).FindAllString(n.Span.Text(), -1), " "), true
	}
	for _, head := range heads {
		if head != nil {
			subject += head.Span.Text() + " "
		}
	}
	return subject, true
}

func (l *loader) addInputs() {
	for _, input := range l.options.Early {
		tree, errors := l.Parser.File(input)
		if l.errors, l.incomplete = append(l.errors, errors...), l.incomplete || tree == nil; tree != nil {
			l.Tree.Args = append(l.Tree.Args, tree.Args...)
		}
	}
	for _, input := range l.options.Late {
		block, _, errors := l.Parser.Input(input)
		if l.errors, l.incomplete = append(l.errors, errors...), l.incomplete || block == nil; block != nil {
			l.Late = append(l.Late, block)
		}
	}
}
