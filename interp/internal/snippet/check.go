package snippet

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
)

const (
	maxSource  = 4 << 20 // bytes
	maxNesting = 1000    // of the syntax tree
	simPath    = "github.com/gsl-sim/gsl/stdlib/sim"
)

// A unit is a package that has been checked.
type unit struct {
	types *types.Package
	files []*ast.File
	info  *types.Info
}

// A checking is the user's package, with the library packages that it needs.
type checking struct {
	files      *token.FileSet
	origins    map[*token.File]origin
	library    *library
	main       unit
	errors     source.Errors
	statements map[token.Pos]ast.Node // by the bracket of a call
}

// An origin says where a parsed text came from. Its first bytes may be a preamble.
type origin struct {
	source.Span
	preamble int
}

func checkUnit(path string, files *token.FileSet, trees []*ast.File, importer types.Importer, report func(error)) unit {
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Instances: map[*ast.Ident]types.Instance{}, Scopes: map[ast.Node]*types.Scope{},
		Selections: map[*ast.SelectorExpr]*types.Selection{}, FileVersions: map[*ast.File]string{},
	}
	config := types.Config{GoVersion: "go1.26", Importer: importer, Error: report, Sizes: types.SizesFor("gc", "amd64")}
	checked, _ := config.Check(path, files, trees, info) // report has had the errors
	return unit{checked, trees, info}
}

func check(sources []Source) *checking {
	c := &checking{files: token.NewFileSet(), origins: map[*token.File]origin{}}
	c.library = newLibrary(c.files)
	var trees []*ast.File
	for _, s := range sources {
		tree := c.parse(s)
		if tree != nil {
			for i := 0; s.Typed && i < len(trees); i++ {
				override(trees[i], tree)
			}
			trees = append(trees, tree)
			tree.Name.Name = trees[0].Name.Name
			c.refuse(tree)
		}
	}
	if len(c.errors) == 0 {
		c.main = checkUnit("snippets", c.files, trees, c.library, c.reportType)
	}
	if len(c.errors) == 0 {
		rewritten := c.orderIndexing()
		if rewritten {
			c.main = checkUnit("snippets", c.files, c.main.files, c.library, c.reportType)
		}
	}
	c.findStatements()
	return c
}

func (c *checking) parse(s Source) *ast.File {
	text, preamble := s.Span.Text(), ""
	if len(text) > maxSource {
		c.errors = append(c.errors, source.Errorf(s.Span, "this Go source is longer than 4 MiB").Mendf("put its data in a file that the script reads"))
		return nil
	}
	if s.Inline {
		preamble = "package main;"
		if !strings.Contains(text, strconv.Quote(simPath)) {
			// After any error, even an unused import, go/types skips its last checks.
			preamble, text = preamble+"import "+strconv.Quote(simPath)+";", text+"\nvar _ *sim.World"
		}
	}
	base := c.files.Base()
	tree, err := parser.ParseFile(c.files, "", preamble+text, parser.SkipObjectResolution)
	file := c.files.File(token.Pos(base))
	c.origins[file] = origin{s.Span, len(preamble)}
	var all scanner.ErrorList
	if !errors.As(err, &all) {
		return tree
	}
	mend := "this is Go: see its specification"
	if s.Inline && strings.Contains(all[0].Msg, "found 'package'") {
		mend = "a go block needs no package clause"
	} else if strings.Contains(all[0].Msg, "expected 'package'") {
		mend = "start the file with a line such as package policies"
	}
	c.errorf(file.Pos(all[0].Pos.Offset), mend, "%s", all[0].Msg)
	return nil
}

// spanAt returns the word at a position, or no span for one in the library.
func (c *checking) spanAt(at token.Pos) source.Span {
	file := c.files.File(at)
	from, ours := c.origins[file]
	if !ours {
		return source.Span{}
	}
	start := min(int(from.End), int(from.Start)+max(0, file.Offset(at)-from.preamble))
	rest := from.File.Text[start:from.End]
	length := len(rest) - len(strings.TrimLeftFunc(rest, func(r rune) bool { return token.IsIdentifier("_" + string(r)) }))
	return from.File.At(start, start+max(length, min(1, len(rest))))
}

func (c *checking) errorf(at token.Pos, mend, format string, args ...any) {
	if len(c.errors) <= source.MaxErrors {
		c.errors = append(c.errors, source.Errorf(c.spanAt(at), format, args...).Mendf("%s", mend))
	}
}

func (c *checking) reportType(err error) {
	var e types.Error
	if !errors.As(err, &e) {
		e.Msg = err.Error()
	}

	message, continues := strings.CutPrefix(e.Msg, "\t")
	if continues && len(c.errors) > 0 {
		_ = c.errors[len(c.errors)-1].Relate(c.spanAt(e.Pos), message)
		return
	}

	c.errorf(e.Pos, "the Go compiler would refuse this too", "%s", strings.Join(strings.Fields(e.Msg), " "))
	d := c.errors[len(c.errors)-1]
	missing := regexp.MustCompile(`^undefined: (\w+)(?:\.(\w+))?`).FindStringSubmatch(e.Msg)
	if missing == nil {
		return
	}
	for _, path := range libraryPaths() {
		name := path[strings.LastIndexByte(path, '/')+1:]
		if name == missing[1] && missing[2] == "" {
			d = d.Mendf("add import %q", path)
		} else if known := c.library.units[path]; name == missing[1] && known != nil {
			names := slices.DeleteFunc(known.types.Scope().Names(), func(name string) bool { return !token.IsExported(name) })
			for some := range slices.Chunk(names, 12) {
				d = d.Relate(source.Span{}, strings.Join(some, " "))
			}
			d = d.Mendf("snippets have the names of %s that are listed here", name).Suggest(missing[2], names)
		}
	}
}

// refuse reports what snippets may not do.
func (c *checking) refuse(tree *ast.File) {
	const alone = "a run has one thread: use Spawn, Send and Recv of sim.Process"
	depth := 0
	ast.Inspect(tree, func(n ast.Node) bool {
		switch n := n.(type) {
		case nil:
			depth--
			return true
		case *ast.ImportSpec:
			path, _ := strconv.Unquote(n.Path.Value)
			if !slices.Contains(libraryPaths(), path) {
				c.errorf(n.Path.Pos(), "they may import "+source.List(libraryPaths(), "and"), "snippets cannot import %s", path)
				c.errors[len(c.errors)-1].Mend += map[string]string{
					"math/rand": "; draw with World.Random", "math/rand/v2": "; draw with World.Random", "time": "; the clock is World.Now",
				}[path]
			}
		case *ast.GoStmt:
			c.errorf(n.Pos(), alone, "snippets cannot start goroutines")
		case *ast.ChanType, *ast.SelectStmt:
			c.errorf(n.Pos(), alone, "snippets cannot use channels or select")
		case *ast.FuncDecl:
			if n.Body == nil {
				c.errorf(n.Name.Pos(), "give it one", "%s has no body", n.Name.Name)
			}
		}
		if depth == maxNesting {
			c.errorf(n.Pos(), "split it up", "this Go code nests more than %d deep", maxNesting)
			return false
		}
		depth++
		return true
	})
}
