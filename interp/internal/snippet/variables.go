package snippet

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"
)

// A packageVariable is one that the user's sources declare.
type packageVariable struct {
	name  string
	key   string // of its storage in a machine
	shape *shape // nil if snippets cannot use all parts of its type
}

// listVariables comes after all lowering, so that it changes nothing of the core.
func (l *lowering) listVariables() {
	scope := l.main.types.Scope()
	for _, name := range scope.Names() {
		v, isVariable := scope.Lookup(name).(*types.Var)
		if isVariable {
			l.variables = append(l.variables, packageVariable{name, storageKey(l.main.types, name), l.shapeOrNil(v.Type())})
		}
	}
}

func storageKey(pkg *types.Package, name string) string { return pkg.Path() + "." + name }

// shapeOrNil is for types that the code may declare and never use, which is no error.
func (l *lowering) shapeOrNil(t types.Type) *shape {
	known := len(l.allShapes)
	defer func() {
		if recover() == nil {
			return
		}
		for _, unfinished := range l.allShapes[known:] {
			l.shapes.Delete(unfinished.goType)
		}
		l.allShapes = l.allShapes[:known]
		l.erasing = 0
	}()
	return l.shape(t)
}

// storageOf returns a pointer to a package variable.
func (m *Machine) storageOf(key string, t reflect.Type) reflect.Value {
	if !m.storage[key].IsValid() {
		m.storage[key] = reflect.New(t)
	}
	return m.storage[key]
}

// Variables returns the names of the package variables, in order.
func (p *Program) Variables() (names []string) {
	for _, v := range p.variables {
		names = append(names, v.name)
	}
	return names
}

// Keep gives a machine's package variables the values of those in an older one that have the same name and type.
// It returns why it could not, for each of the other names that both have. The objects of package sim are kept only within one run.
//
// The values are copies, so a process that is still in the old code can put nothing of that code into the new.
func (m *Machine) Keep(old *Machine, sameRun bool) (reasons map[string]string, err error) {
	reasons = map[string]string{}
	var kept, lost []packageVariable
	for _, before := range old.variables {
		i := slices.IndexFunc(m.variables, func(v packageVariable) bool { return v.name == before.name })
		if i < 0 {
			lost = append(lost, before)
			continue
		}
		change := typeChange(before.shape, m.variables[i].shape)
		if change != "" {
			reasons[before.name] = change
			lost = append(lost, before)
			continue
		}
		kept = append(kept, m.variables[i])
	}

	// One that is lost takes those that point into it along, so each loss starts the survey again.
	for {
		s := newSurvey(old, m, sameRun, lost)
		i := slices.IndexFunc(kept, func(v packageVariable) bool { return !s.add(v) })
		if i < 0 {
			return reasons, s.copyAll()
		}
		reasons[kept[i].name] = s.obstacle
		lost = append(lost, kept[i])
		kept = slices.Delete(kept, i, i+1)
	}
}

// typeChange says how a type differs between two programs, or is "".
func typeChange(old, now *shape) string {
	switch {
	case old == nil || now == nil:
		return "snippets cannot copy a value of its type"
	case nameOf(old.goType) != nameOf(now.goType):
		return fmt.Sprintf("its type has changed from %s to %s", nameOf(old.goType), nameOf(now.goType))
	}
	changed := changedPart(old, now, map[[2]*shape]bool{})
	if changed != nil {
		return fmt.Sprintf("the definition of %s has changed", nameOf(changed.goType))
	}
	return ""
}

// changedPart returns the first part of a type whose definition differs, or nil. Methods may change freely.
func changedPart(old, now *shape, seen map[[2]*shape]bool) *shape {
	if old == nil && now == nil || seen[[2]*shape{old, now}] {
		return nil
	}
	seen[[2]*shape{old, now}] = true
	if nameOf(old.goType.Underlying()) != nameOf(now.goType.Underlying()) || (old.elem == nil) != (now.elem == nil) {
		return old
	}

	nowParts := append([]*shape{now.key, now.elem}, now.fields...)
	for i, part := range append([]*shape{old.key, old.elem}, old.fields...) {
		changed := changedPart(part, nowParts[i], seen)
		if changed != nil {
			return changed
		}
	}
	return nil
}
