package lang

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/source"
)

// Unfinished reports whether text that is being typed needs another line.
func Unfinished(text string) bool { return syntax.Unfinished(&source.File{Text: text}) }

// An Input is what is known of typed text before it is checked.
type Input struct {
	Declares bool // it holds only declarations
	// The rest is for a single one.
	Subject string // what it declares, so that a later input can take its place
	Go, Let bool
	Reads   bool // it is a let with a call, a field or an item in its value
}

// Inspect parses an input.
func Inspect(text *source.File) Input {
	block, declares, errors := syntax.NewParser().Input(text)
	input := Input{Declares: declares}
	if !declares || len(errors) > 0 || len(block.Args) != 1 {
		return input
	}
	n := block.Args[0]
	if n.Kind == syntax.Declaration {
		n = n.Args[0]
	}
	input.Go, input.Let = n.Kind == syntax.Go, n.Kind == syntax.Let
	n.Walk(func(n *syntax.Node) bool {
		input.Reads = input.Reads || input.Let && (n.Kind == syntax.Call || n.Kind == syntax.Select || n.Kind == syntax.Index)
		return true
	})
	var heads []*syntax.Node
	switch n.Kind {
	case syntax.Let, syntax.Param, syntax.Func, syntax.Activity:
		heads = n.Args[:1]
	case syntax.Declare:
		heads = n.Args[3:]
		if slices.Contains([]string{"run", "network", "catalogue"}, n.Args[0].Text) {
			heads = n.Args[:1]
		}
	}
	for _, head := range heads {
		if head != nil {
			input.Subject += head.Span.Text() + " "
		}
	}
	return input
}

func (l *loader) addInputs() {
	for _, input := range l.options.Early {
		tree := l.treeOf(text{file: input})
		if tree != nil {
			l.Tree.Args = append(l.Tree.Args, tree.Args...)
		}
	}
	for _, input := range l.options.Late {
		block := l.treeOf(text{file: input, late: true})
		if block != nil {
			l.Late = append(l.Late, block)
		}
	}
}
