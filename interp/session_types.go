package interp

import (
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// An input that is checked with the whole script gives new types for old names. These must agree with the code that is running.

type globals = map[string]*ir.Var

// compareTypes visits the parts of a type that earlier code has, each with its new form, until visit returns false.
func compareTypes(old, now *ir.Type, seen map[*ir.Type]bool, visit func(old, now *ir.Type) bool) bool {
	if old == nil || seen[old] {
		return true
	}

	seen[old] = true
	if old.Open {
		return visit(old, now)
	}

	return visit(old, now) && compareTypes(old.Key, now.Key, seen, visit) && compareTypes(old.Elem, now.Elem, seen, visit) &&
		slices.EqualFunc(old.Fields, now.Fields, func(a, b ir.Field) bool { return a.Name == b.Name && compareTypes(a.Type, b.Type, seen, visit) })
}

// compareGlobals returns the first name for which visit returns false, or "".
func compareGlobals(before, after globals, visit func(old, now *ir.Type) bool) string {
	seen := map[*ir.Type]bool{}
	for _, name := range slices.Sorted(maps.Keys(before)) {
		if old, now := before[name], after[name]; now != nil && now.Span == old.Span && !compareTypes(old.Type, now.Type, seen, visit) {
			return name
		}
	}
	return ""
}

func keepsLayouts(before, after globals, at source.Span) error {
	name := compareGlobals(before, after, func(old, now *ir.Type) bool { return old.Open || old.Kind == now.Kind })
	if name != "" {
		return source.Errorf(at, "this would change the type of %s, which is fixed once it is in the run", name).
			Mendf("give records only the fields that they have, or put this in the script")
	}
	return nil
}

// settleTypes tells the running code what an input has decided, such as what a list that was empty holds, so that it prints that rightly.
func (s *Session) settleTypes(latest *ir.Program) {
	alike := func(old, now *ir.Type) bool {
		return old.Open == now.Open && old.Kind == now.Kind && old.Dim == now.Dim
	}
	// The earlier parts have been settled by the last, so they can learn nothing that it does not.
	if latest.Setup == s.newest || compareGlobals(s.compiled[len(s.compiled)-1], latest.Globals, alike) == "" {
		return
	}
	for _, before := range s.compiled {
		compareGlobals(before, latest.Globals, func(old, now *ir.Type) bool {
			old.Dim = now.Dim
			if old.Open {
				*old = *now
			}
			return old.Kind == now.Kind
		})
	}
}

// noteCompiled keeps the types of code that has joined the run. A program that extends another has all the types of that.
func (s *Session) noteCompiled(latest *ir.Program) {
	if latest.Setup == s.newest {
		s.compiled = s.compiled[:len(s.compiled)-1]
	}
	s.compiled = append(s.compiled, latest.Globals)
	s.newest = latest.Setup
}
