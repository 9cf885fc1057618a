package tests

import (
	"go/types"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/go/packages"
)

// exposure collects the fields and methods of internal types that a program outside the module can reach.
type exposure struct {
	seen    map[types.Type]bool
	members map[string]bool
}

func isInternal(p *types.Package) bool {
	return p != nil && strings.Contains(p.Path()+"/", "/internal/")
}

func isOurs(p *types.Package) bool {
	return p != nil && strings.HasPrefix(p.Path(), "github.com/gsl-sim/gsl/")
}

func (e *exposure) follow(reached types.Type) {
	if e.seen[reached] {
		return
	}
	e.seen[reached] = true

	switch t := types.Unalias(reached).(type) {
	case *types.Named:
		if isOurs(t.Obj().Pkg()) {
			e.followMembers(t.Obj().Name(), t)
			e.follow(t.Underlying())
		}
	case *types.Map:
		e.follow(t.Key())
		e.follow(t.Elem())
	case interface{ Elem() types.Type }:
		e.follow(t.Elem())
	case *types.Signature:
		e.follow(t.Params())
		e.follow(t.Results())
	case *types.Tuple:
		for v := range t.Variables() {
			e.follow(v.Type())
		}
	}
}

// followMembers includes those that are promoted, and those that a type has from the one that it is declared as.
func (e *exposure) followMembers(owner string, t types.Type) {
	members := fieldsWithin(t)
	for _, receiver := range []types.Type{t, types.NewPointer(t)} {
		for method := range types.NewMethodSet(receiver).Methods() {
			members = append(members, method.Obj())
		}
	}

	for _, member := range members {
		if !member.Exported() {
			continue
		}
		if isInternal(member.Pkg()) {
			e.members[member.Pkg().Name()+" "+owner+"."+member.Name()] = true
		}
		e.follow(member.Type())
	}
}

func fieldsWithin(t types.Type) (fields []types.Object) {
	pointer, isPointer := t.Underlying().(*types.Pointer)
	if isPointer {
		t = pointer.Elem()
	}
	record, isStruct := t.Underlying().(*types.Struct)
	if !isStruct {
		return nil
	}
	for field := range record.Fields() {
		fields = append(fields, field)
		if field.Embedded() {
			fields = append(fields, fieldsWithin(field.Type())...)
		}
	}
	return fields
}

func exposedMembers(t *testing.T) []string {
	t.Helper()
	all, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: ".."}, "./...")
	if err != nil || packages.PrintErrors(all) > 0 {
		t.Fatalf("cannot load the packages: %v", err)
	}

	e := exposure{seen: map[types.Type]bool{}, members: map[string]bool{}}
	for _, p := range all {
		scope := p.Types.Scope()
		for _, name := range scope.Names() {
			object := scope.Lookup(name)
			if object.Exported() && !isInternal(p.Types) {
				e.follow(object.Type())
			}
		}
	}
	return slices.Sorted(maps.Keys(e.members))
}

// What a release lets a program reach of an internal type can never change. The list has what 0.1.0 gave away, and must not grow.
func TestNoInternalTypeIsNewlyExposed(t *testing.T) {
	released := strings.Split(strings.TrimSpace(read(t, "testdata/exposed.txt")), "\n")
	difference := cmp.Diff(released, exposedMembers(t))
	if difference != "" {
		t.Errorf("put what is new (+) into a hidden.Part, or declare it in the public package; put back what is gone (-)\n%s", difference)
	}
}
