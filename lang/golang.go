package lang

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/source"
)

// A GoSource is a Go file, or the inside of a go block.
type GoSource struct {
	Span   source.Span
	Inline bool
	Typed  bool // it is in an input
}

func (l *loader) compileGo() {
	var sources []GoSource
	for _, n := range l.Tree.Args {
		if n.Kind == syntax.Go && n.Args[0] == nil {
			sources = append(sources, GoSource{n.Span, true, slices.Contains(l.options.Early, n.Span.File)})
		} else if n.Kind == syntax.Go {
			sources = append(sources, l.readGo(n)...)
		}
	}
	if l.incomplete || l.options.Go == nil {
		return
	}
	var errors source.Errors
	l.Go, errors = l.options.Go(sources)
	l.errors, l.GoFailed = append(l.errors, errors...), l.GoFailed || len(errors) > 0
}

// readGo returns the file that a go declaration names, unless an earlier one has.
func (l *loader) readGo(n *syntax.Node) []GoSource {
	if n.Args[0].Kind == syntax.Bad {
		l.GoFailed = true
		return nil
	}
	asImport := &syntax.Node{Kind: syntax.Import, Span: n.Span, Args: []*syntax.Node{n.Args[0], nil}}
	path := l.pathOf(asImport, asImport)
	if l.files[realPath(path)] != nil {
		return nil
	}
	file, err := l.options.Read(path, MaxScript)
	if path == "" {
		err = source.Errorf(n.Span, "this is not the path of a Go file").Mendf(`write go { ... } or go "file.go"; the path may use global params and lets`)
	}
	if err != nil {
		l.errors, l.incomplete = append(l.errors, source.Place(err, n.Span)), true
		return nil
	}
	l.files[realPath(path)] = file
	return []GoSource{{Span: file.At(0, len(file.Text))}}
}
