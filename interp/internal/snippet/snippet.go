// Package snippet runs Go source with yaegi, and gets Go's answers.
//
// Bare yaegi miscomputes much of Go, so it never sees the user's text. That is
// checked by go/types, put into SSA form and lowered to a small core: plain
// functions whose statements each do one operation on variables, with gotos
// between them. The core has no constants, named types, methods, closures,
// interfaces, maps or defers. Compiled helpers stand in for those, and the
// core counts its own steps and checks its own indices and pointers.
package snippet

import (
	"errors"
	"go/types"
	"reflect"
	"slices"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/gsl-sim/gsl/lang/source"
)

// A Source is a Go file, or the inside of a script's go block.
type Source struct {
	Span   source.Span
	Inline bool
	Typed  bool // at a prompt, so what it declares replaces what earlier sources do
}

// An Export is an exported function.
type Export struct {
	Name   string
	Span   source.Span
	Params []string
	// Type is nil if the function is generic, or has a parameter or a result that only Go can use.
	Type      reflect.Type
	Signature string
	// OnlyReads is set if it surely neither changes nor keeps a slice that it is given.
	OnlyReads bool

	function *function
}

// A Program is some sources, compiled as one package. Any number of machines may share it.
type Program struct {
	Exports []Export
	// Message is the type of that name, if the sources declare one. Its Type is nil unless it is plain data.
	Message *Export
	// Verbs are the names of the methods of sim.Process that the sources use.
	Verbs map[string]bool

	core      string
	symbols   []func(*Machine) reflect.Value // the core calls them h.S0, h.S1 and so on
	functions []*function
	getters   []getter
	arguments int // the variables A0, A1 and so on
	places    []source.Span
	start     *function
	variables []packageVariable
	allShapes []*shape
	// The types of the values that helpers make.
	text, fault, plainError *shape
	typesLock               sync.Mutex

	key     string
	keyOnce sync.Once
}

// Compile checks and lowers sources.
func Compile(sources []Source) (program *Program, faults source.Errors) {
	checked := check(sources)
	if len(checked.errors) > 0 {
		return nil, checked.errors
	}
	l := newLowering(checked)
	defer func() {
		fault := recover()
		if fault != nil {
			d := new(source.Diagnostic)
			if err, _ := fault.(error); !errors.As(err, &d) {
				d = source.Errorf(l.span(), "gsl cannot translate this Go code: %v", fault).Mendf("write it another way, and please report it")
			}
			program, faults = nil, source.Errors{d}
		}
	}()
	main := l.build()
	for _, name := range checked.main.types.Scope().Names() {
		fn := main.Func(name)
		if fn != nil && fn.Object() != nil && fn.Object().Exported() {
			l.Exports = append(l.Exports, l.export(fn))
		}
	}
	l.finish(main)
	l.describeMessages()
	l.listVariables()
	return l.Program, nil
}

func (l *lowering) export(fn *ssa.Function) Export {
	l.position = fn.Pos()
	signature := fn.Signature
	e := Export{Name: fn.Name(), Span: l.span(), Signature: types.TypeString(signature, (*types.Package).Name)}
	e.Type = l.hostFunc(signature, true)
	if e.Type == nil {
		return e
	}

	for param := range signature.Params().Variables() {
		e.Params = append(e.Params, param.Name())
	}
	e.OnlyReads = onlyReadsSlices(fn)
	e.function = l.function(fn)
	return e
}

// hostFunc returns the type by which compiled code calls a function, or nil. Only the outer one may return another.
func (l *lowering) hostFunc(signature *types.Signature, outer bool) reflect.Type {
	in, out := l.hostTypes(signature.Params()), l.hostTypes(signature.Results())
	if outer && len(out) == 1 && out[0] == nil {
		inner, isFunc := signature.Results().At(0).Type().Underlying().(*types.Signature)
		if isFunc {
			out[0] = l.hostFunc(inner, false)
		}
	}
	if signature.TypeParams().Len() > 0 || signature.Variadic() || slices.Contains(in, nil) || slices.Contains(out, nil) {
		return nil
	}
	return reflect.FuncOf(in, out, false)
}

func (l *lowering) hostTypes(tuple *types.Tuple) (all []reflect.Type) {
	for v := range tuple.Variables() {
		all = append(all, l.hostType(v.Type(), true))
	}
	return all
}

// hostType returns the type by which compiled code sees a value, or nil if there is none.
func (l *lowering) hostType(t types.Type, maybeSlice bool) reflect.Type {
	named, ok := types.Unalias(t).(*types.Named)
	if ok && l.library.hostTypes[named.Obj()] != nil {
		return l.library.hostTypes[named.Obj()]
	}

	switch t := t.Underlying().(type) {
	case *types.Basic:
		return basicType(t)
	case *types.Pointer:
		handle := l.library.handle(t.Elem())
		if handle != nil {
			return reflect.PointerTo(handle)
		}
	case *types.Slice:
		if maybeSlice && l.hostType(t.Elem(), false) != nil {
			return reflect.SliceOf(l.hostType(t.Elem(), false))
		}
	}
	return nil
}
