package snippet

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// A printer writes values under one directive.
type printer struct {
	*Machine
	out       *strings.Builder
	directive string
	verb      rune
}

func (p *printer) put(text string) {
	p.allocate(float64(4*len(text) + helperSteps))
	p.out.WriteString(text)
}

func (p *printer) plain(x any) { p.put(fmt.Sprintf(p.directive, x)) }

// asText writes a text with the same flags.
func (p *printer) asText(text string) {
	p.put(fmt.Sprintf(strings.ReplaceAll(strings.TrimSuffix(p.directive, string(p.verb)), "#", "")+"s", text))
}

func (p *printer) paddedNil() string {
	return fmt.Sprintf(strings.TrimSuffix(p.directive, string(p.verb))+"v", nil)
}

func (p *printer) has(flag string) bool { return p.verb == 'v' && strings.Contains(p.directive, flag) }

// texter returns a method that takes nothing and gives a string, or nil.
func (s *shape) texter(name string) *function {
	if f := s.methods[name]; f != nil && len(f.params) == 1 && len(f.results) == 1 && f.results[0].Kind() == reflect.String {
		return f
	}
	return nil
}

func (p *printer) boxed(b *box, depth int, visible bool) {
	if b == nil {
		p.put("<nil>")
	} else {
		p.value(b.shape, b.value, depth, visible)
	}
}

// byMethod lets a value write itself, and reports whether it has.
func (p *printer) byMethod(s *shape, v reflect.Value) bool {
	names := []string{"Error", "String"}
	if p.has("#") {
		names = []string{"GoString"}
	}
	i := slices.IndexFunc(names, func(name string) bool { return s.texter(name) != nil })
	if i < 0 || !strings.ContainsRune("vsxXq", p.verb) {
		return false
	}
	text, trouble := "", new(state)
	p.attempt(trouble, func() { text = p.call(s.texter(names[i]), p.depth, one(v), nil)[0].String() })
	switch {
	case trouble.panic == nil && p.verb == 'v':
		p.asText(text)
	case trouble.panic == nil:
		p.plain(text)
	case s.isPointer() && v.IsNil():
		p.asText("<nil>")
	default:
		// The value of that panic may be this one.
		p.depth += maxDepth / 10
		p.descend(p.depth)
		defer func() { p.depth -= maxDepth / 10 }()
		p.put(fmt.Sprintf("%%!%c(PANIC=%s method: %s)", p.verb, names[i], sprint(p.Machine, []*box{trouble.panic.value}, false)))
	}
	return true
}

// value writes a value. Its methods are used only if it is visible, which an unexported field is not.
func (p *printer) value(s *shape, v reflect.Value, depth int, visible bool) {
	p.descend(depth)
	if visible {
		written := p.byMethod(s, v)
		if written {
			return
		}
	}

	switch t := s.goType.Underlying().(type) {
	case *types.Basic:
		p.put(strings.Replace(fmt.Sprintf(p.directive, v.Interface()), "%!"+string(p.verb)+"("+v.Type().String(), "%!"+string(p.verb)+"("+nameOf(s.goType), 1))
	case *types.Interface:
		if v.IsNil() && p.has("#") {
			p.put(nameOf(s.goType) + "(nil)")
		} else {
			p.boxed(as[*box](v), depth+1, visible)
		}
	case *types.Struct:
		p.items(s, v, "{", "}", t.NumFields(), func(i int) {
			if p.has("+") || p.has("#") {
				p.put(t.Field(i).Name() + ":")
			}
			p.value(s.fields[i], s.field(v, i), depth+1, visible && t.Field(i).Exported())
		})
	case *types.Slice, *types.Array:
		bytes := s.elem.erased.Kind() == reflect.Uint8
		if bytes && strings.ContainsRune("sqxX", p.verb) {
			p.plain(v.Interface())
			return
		}
		p.items(s, v, "[", "]", v.Len(), func(i int) { p.value(s.elem, v.Index(i), depth+1, visible) })
	case *types.Map:
		entries := sortedEntries(s.key, as[*table](v))
		p.items(s, v, "map[", "]", len(entries), func(i int) {
			p.value(s.key, entries[i].key, depth+1, visible)
			p.put(":")
			p.value(s.elem, entries[i].value, depth+1, visible)
		})
	default:
		p.pointer(s, v, depth, visible)
	}
}

func (p *printer) items(s *shape, v reflect.Value, open, end string, count int, item func(int)) {
	separator := " "
	if p.has("#") {
		name := nameOf(s.goType)
		if name == "[]uint8" && p.out.Len() == 0 {
			name = "[]byte"
		}

		open, separator, end = name+"{", ", ", "}"
		if (v.Kind() == reflect.Slice || v.Kind() == reflect.Pointer) && v.IsNil() {
			open, end = name+"(nil", ")"
		}
	}
	p.put(open)
	for i := range count {
		if i > 0 {
			p.put(separator)
		}
		item(i)
	}
	p.put(end)
}

// pointer writes a pointer or a func. All addresses look alike, so that runs can be repeated.
func (p *printer) pointer(s *shape, v reflect.Value, depth int, visible bool) {
	if depth == 0 && p.verb != 'p' && !v.IsNil() && s.elem != nil {
		switch s.elem.goType.Underlying().(type) {
		case *types.Struct, *types.Array, *types.Slice, *types.Map:
			p.put("&")
			p.value(s.elem, v.Elem(), 1, visible)
			return
		}
	}
	address := uint64(0xc000000000)
	if v.IsNil() {
		address = 0
	}
	shown := "0x" + strconv.FormatUint(address, 16)
	switch {
	case p.has("#") && address == 0:
		p.put("(" + nameOf(s.goType) + ")(nil)")
	case p.has("#"):
		p.put("(" + nameOf(s.goType) + ")(" + shown + ")")
	case p.verb == 'v' && address == 0:
		p.put(p.paddedNil())
	case p.verb == 'v' || p.verb == 'p':
		p.asText(shown)
	case strings.ContainsRune("bodxX", p.verb):
		p.plain(address)
	case address == 0:
		p.put("%!" + string(p.verb) + "(" + nameOf(s.goType) + "=" + p.paddedNil() + ")")
	default:
		p.put("%!" + string(p.verb) + "(" + nameOf(s.goType) + "=" + shown + ")")
	}
}

func sortedEntries(key *shape, t *table) (entries []*entry) {
	if t == nil {
		return nil
	}
	for e := t.start.next; e != nil; e = e.next {
		entries = append(entries, e)
	}
	slices.SortStableFunc(entries, func(a, b *entry) int { return compareKeys(key, a.key, b.key) })
	return entries
}

// compareKeys orders the keys of a map as fmt does. Those that it would order by address keep the order of the map.
func compareKeys(s *shape, a, b reflect.Value) (sign int) {
	kind := a.Kind()
	switch {
	case kind == reflect.Bool:
		return strings.Compare(strconv.FormatBool(a.Bool()), strconv.FormatBool(b.Bool()))
	case kind <= reflect.Float64 || kind == reflect.String:
		return compareOrdered(a, b)
	case s.isInterface() && !a.IsNil() && !b.IsNil():
		x, y := as[*box](a), as[*box](b)
		if x.shape == y.shape {
			return compareKeys(x.shape, x.value, y.value)
		}
		return strings.Compare(nameOf(x.goType), nameOf(y.goType))
	case kind == reflect.Pointer:
		return strings.Compare(strconv.FormatBool(!a.IsNil()), strconv.FormatBool(!b.IsNil()))
	}

	for i := 0; sign == 0 && i < s.parts(); i++ {
		inner, ours := s.part(a, i)
		_, theirs := s.part(b, i)
		sign = compareKeys(inner, ours, theirs)
	}
	return sign
}
