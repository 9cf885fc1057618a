// Package lang turns the text of a script into a checked tree. It knows nothing
// of simulation: it is handed the vocabulary.
package lang

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/internal/check"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

const (
	// MaxScript is the most bytes that a script or a Go file may have.
	MaxScript  = 16 << 20
	maxImports = 1000 // beside the first script
)

// Options say how to load a script.
type Options struct {
	Vocabulary *vocab.Vocabulary
	// Settings replace the values of params, by name.
	Settings map[string]string
	// Text, if set, stands in for the file's own.
	Text string
	// FindImport runs a program of constants that ends in at most one import,
	// and returns the path, or "". It lets a param choose the script to import.
	FindImport func(*ir.Program) string
	// Read, if set, takes the place of source.Read.
	Read func(path string, limit int) (*source.File, error)
	// Go compiles the script's Go sources, of which there may be none, and returns their functions.
	Go func([]GoSource) ([]*vocab.Entry, source.Errors)
	// Early inputs are more declarations. Late ones are entered while the run is paused, in order.
	Early, Late []*source.File
	// Open says that late inputs may follow. They could make any value nil, so every use is checked for that.
	Open   bool
	Memory *Memory // may be nil
	// OnMention, if set, is told of each name, also in a script that has errors.
	OnMention func(source.Mention)
}

// A Memory keeps the parser and what it has parsed from one load to the next, since that takes longer than checking.
type Memory struct{ kept *parsed }

type parsed struct {
	parser   *syntax.Parser
	defaults map[*vocab.Param]*syntax.Node
	trees    map[text]*syntax.Node // of the last load
}

// Prepare makes the parser, unless it is there already.
func (m *Memory) Prepare() {
	if m.kept == nil {
		m.kept = &parsed{parser: syntax.NewParser(), defaults: map[*vocab.Param]*syntax.Node{}}
	}
}

// Load reads a script and the scripts that it imports, and checks them. The
// error is a source.Errors with everything that was found, in the order of the text.
func Load(path string, options Options) (*ir.Program, error) {
	memory := cmp.Or(options.Memory, new(Memory))
	memory.Prepare()
	kept := memory.kept
	l := &loader{
		Script: check.Script{
			Parser: kept.parser, Defaults: kept.defaults,
			Vocabulary: options.Vocabulary, Settings: options.Settings, Open: options.Open, OnMention: options.OnMention,
		},
		options: options, importers: map[*source.File]*source.File{}, files: map[string]*source.File{},
		earlierTrees: kept.trees, trees: make(map[text]*syntax.Node, len(kept.trees)),
	}
	kept.trees = l.trees
	var program *ir.Program
	if l.options.Read == nil {
		l.options.Read = source.Read
	}

	l.Tree = l.parse(path, source.Span{})
	if l.Tree != nil {
		l.Tree = &syntax.Node{Kind: syntax.Block, Span: l.Tree.Span, Args: slices.Clip(l.Tree.Args)} // to be added to
		l.addInputs()
		for more := true; more; {
			more = l.importScripts()
		}
		l.compileGo()
	}

	if !l.incomplete {
		var errors source.Errors
		program, errors = check.Program(l.Script)
		l.errors = append(l.errors, errors...)
	}
	if len(l.errors) > 0 {
		slices.SortStableFunc(l.errors, func(a, b *source.Diagnostic) int {
			return cmp.Or(slices.Index(l.order, a.Span.File)-slices.Index(l.order, b.Span.File), int(a.Span.Start-b.Span.Start))
		})
		return nil, l.errors
	}
	for _, file := range l.order {
		program.Scripts = append(program.Scripts, file.Path)
	}
	return program, nil
}

type loader struct {
	check.Script
	options    Options
	files      map[string]*source.File // by real path
	order      []*source.File
	importers  map[*source.File]*source.File
	errors     source.Errors
	incomplete bool // a script is missing, so checking would report its names

	earlierTrees, trees map[text]*syntax.Node
}

// parse returns the tree of a script that is imported at a place, or nil if it adds nothing.
func (l *loader) parse(path string, at source.Span) *syntax.Node {
	identity := realPath(path)
	if known := l.files[identity]; known != nil {
		for file := at.File; file != nil; file = l.importers[file] {
			if file == known {
				l.errors = append(l.errors, source.Errorf(at, "%s imports itself, through this import", known.Path).
					Mendf("remove one import from the circle: all imported scripts see each other's names"))
			}
		}
		return nil
	}
	var file *source.File
	var err error
	if at.File == nil && l.options.Text != "" {
		file = &source.File{Path: path, Text: l.options.Text}
	} else {
		file, err = l.options.Read(path, MaxScript)
	}
	if err == nil && len(l.order) > maxImports {
		err = source.Errorf(at, "more than %d scripts are imported", maxImports).Mendf("join some of them")
	}
	if err != nil {
		l.errors, l.incomplete = append(l.errors, source.Place(err, at)), true
		return nil
	}
	l.files[identity], l.importers[file], l.order = file, at.File, append(l.order, file)
	return l.treeOf(text{file: file})
}

func realPath(path string) string {
	absolute, err := filepath.Abs(path)
	if err == nil {
		path = absolute
	}

	resolved, err := filepath.EvalSymlinks(path)
	if err == nil {
		return resolved
	}
	return path
}

// importScripts replaces the imports of scripts that it can work out with their
// declarations, and reports whether there were any. Platforms are imported
// later, when the declarations are made.
func (l *loader) importScripts() (found bool) {
	var entries []*syntax.Node
	for _, entry := range l.Tree.Args {
		visitImports(entry, func(n *syntax.Node) *syntax.Node { return n }, func(n, guarded *syntax.Node) {
			path := l.pathOf(n, guarded)
			if !IsScript(path) {
				return
			}

			found = true
			if n.Args[1] != nil {
				l.errors = append(l.errors, source.Errorf(n.Args[1].Span, "the import of a script takes no keys").Mendf("its params are set with --set"))
			}

			tree := l.parse(path, n.Args[0].Span)
			if tree != nil {
				entries = append(entries, tree.Args...)
			}
			*n = syntax.Node{Kind: syntax.Block, Span: n.Span}
		})
		entries = append(entries, entry)
	}
	l.Tree.Args = entries
	return found
}

// IsScript reports whether a path names a script, and not a platform.
func IsScript(path string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".gsl")
}

func (l *loader) pathOf(n, guarded *syntax.Node) string {
	if literal := n.Args[0]; literal.Kind == syntax.String {
		if guarded == n || !IsScript(literal.Text) {
			return literal.Span.File.Resolve(literal.Text)
		}
	}

	program := check.Import(l.Script, guarded)
	if program != nil {
		return l.options.FindImport(program)
	}
	return ""
}

// visitImports finds the imports in an entry. With each it gives the import
// wrapped in copies of the ifs around it, emptied of all else.
func visitImports(entry *syntax.Node, guard func(*syntax.Node) *syntax.Node, visit func(n, guarded *syntax.Node)) {
	if entry.Kind == syntax.Import {
		visit(entry, guard(entry))
	}
	for branch := 1; entry.Kind == syntax.If && branch <= 2 && entry.Args[branch] != nil; branch++ {
		for _, inner := range entry.Args[branch].Args {
			visitImports(inner, func(n *syntax.Node) *syntax.Node {
				args := []*syntax.Node{entry.Args[0], {Kind: syntax.Block}, nil}
				args[branch] = &syntax.Node{Kind: syntax.Block, Args: []*syntax.Node{n}}
				return guard(&syntax.Node{Kind: syntax.If, Span: entry.Span, Args: args})
			}, visit)
		}
	}
}
