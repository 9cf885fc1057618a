package vm

import (
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// Declarations give names to objects: globally, or as members of a container.
// The natives here take the index, the container and the name; the first two may be absent.

type bindingKey struct {
	name      *ir.Var
	container *value.Object
}

// A binding says which declaration made the objects of a name, from one position on.
type binding struct {
	from int
	span source.Span
}

// memberOf returns a member, or absent. An indexed name starts out with no objects.
func memberOf(container, name value.Value, t *ir.Type) value.Value {
	i := container.Ref.Find(name)
	if i >= 0 {
		return container.Ref.Items[i]
	}

	if t.Kind != ir.Family {
		return value.Absent()
	}
	family := value.NewMap()
	container.Ref.Set(name, family)
	return family
}

func member(site *Site, args []value.Value) (value.Value, error) {
	found := memberOf(args[0], args[1], site.Node.Type)
	if !found.Given() {
		return found, Missing(found, site.Node)
	}
	return found, nil
}

func (m *Machine) held(v *ir.Var, args []value.Value) value.Value {
	if v.Global {
		return m.Global(v)
	}
	return memberOf(args[1], args[2], v.Type)
}

// name gives the object, which is the fourth argument, its name.
func (m *Machine) name(site *Site, args []value.Value) (value.Value, error) {
	switch v, object := site.Node.Var, args[3]; {
	case args[0].Given():
		family := m.held(v, args).Ref
		err := m.affordKey(family, args[0])
		if err != nil {
			return object, err
		}
		family.Set(args[0], object)
	case v.Global:
		m.statics[^m.globals[v.Span]] = object
	default:
		args[1].Ref.Set(args[2], object)
	}
	return args[3], nil
}

// claim refuses a name, or an index under a name, that an earlier declaration has taken.
func (m *Machine) claim(site *Site, args []value.Value) (value.Value, error) {
	v, index := site.Node.Var, args[0]
	held, name, taken, next := m.held(v, args), v.Name, -1, 0
	switch {
	case !index.Given() && held.Given():
		taken = 0
	case !index.Given():
	case math.IsNaN(index.Num) || v.Type.Key.Kind == ir.Number && !whole(index.Num):
		return held, BadIndex(site.Node.Span, index.Num, 0)
	default:
		taken = held.Ref.Find(index)
		next = held.Ref.Len()
		if taken >= 0 {
			name += "[" + m.Show(index, v.Type.Key) + "]"
		}
	}
	key := bindingKey{v, args[1].Ref}
	bindings := m.bindings[key]
	if taken < 0 {
		if len(bindings) == 0 || bindings[len(bindings)-1].span != site.Node.Span {
			m.bindings[key] = append(bindings, binding{next, site.Node.Span})
		}
		return held, nil
	}
	for bindings[len(bindings)-1].from > taken {
		bindings = bindings[:len(bindings)-1]
	}
	d := problem("%s is declared twice", name)
	first := bindings[len(bindings)-1].span
	if first != site.Node.Span {
		return held, d.Relate(first, "first declared here").Mendf("rename or remove one of them")
	}
	return held, d.Mendf("give each its own index, as in %s[i]", v.Name)
}
