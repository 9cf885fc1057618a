package lang

import (
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/source"
)

// A text is a file, read as declarations or as a late input.
type text struct {
	file *source.File
	late bool
}

// treeOf parses a text. An open script is loaded again and again, so its trees are kept from one load to the next.
func (l *loader) treeOf(t text) (tree *syntax.Node) {
	tree = l.earlierTrees[t]
	if tree != nil {
		l.trees[t] = tree
		return tree
	}

	var errors source.Errors
	if t.late {
		tree, _, errors = l.Parser.Input(t.file)
	} else {
		tree, errors = l.Parser.File(t.file)
	}
	l.errors = append(l.errors, errors...)
	l.incomplete = l.incomplete || tree == nil
	if l.Open && tree != nil && len(errors) == 0 && !tree.Has(syntax.Import) { // importing a script rewrites the tree
		l.trees[t] = tree
	}
	return tree
}
