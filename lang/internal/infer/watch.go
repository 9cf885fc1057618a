package infer

import "slices"

// A Watch notices when more is learnt about some types. The zero value watches none.
type Watch struct {
	seen  map[*Type]bool
	loose []looseType
}

// A looseType is one that can still change, with what was known of it.
type looseType struct {
	root          *Type
	unknowns      []factor
	fields, given int
}

func loosen(root *Type) looseType {
	l := looseType{root: root, unknowns: root.dim.Times(Dim{}, 0).unknowns, fields: len(root.fields)}
	for _, field := range root.fields {
		if field.Given {
			l.given++
		}
	}
	return l
}

// Add watches a type and all its parts.
func (w *Watch) Add(t *Type) {
	if t == nil || t.Settled() || w.seen[t.Root()] {
		return
	}
	t = t.Root()
	if w.seen == nil {
		w.seen = map[*Type]bool{}
	}
	w.seen[t] = true
	if t.elem == nil || t.fields != nil { // a collection can change only in its parts
		w.loose = append(w.loose, loosen(t))
	}

	w.Add(t.key)
	w.Add(t.elem)
	for _, field := range t.fields {
		w.Add(field.Type)
	}
}

// Changed reports whether any of the types may differ from what it was when it was added.
func (w *Watch) Changed() bool {
	return slices.ContainsFunc(w.loose, func(old looseType) bool {
		now := loosen(old.root.Root())
		return now.root != old.root || now.fields != old.fields || now.given != old.given || !slices.Equal(now.unknowns, old.unknowns)
	})
}
