package snippet

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// The generator writes programs whose output the language fixes. So expressions change nothing and
// cannot panic, statements that can panic have one way to, and no capacity, address or order of a map shows.

type genType struct {
	name      string
	kind      string // int, uint, float, complex, string, bool, struct, array, slice, map, pointer, func or any
	key, elem *genType
	fields    []*genType
	methods   bool
	hidden    bool // it holds addresses, so it cannot be printed
	unequal   bool // it cannot be compared
}

type genVar struct {
	name  string
	t     *genType
	fixed bool
}

type genFunc struct {
	name    string
	in, out []*genType
}

type generator struct {
	*rand.Rand
	id, names int
	text      strings.Builder
	types     []*genType
	funcs     []genFunc
	vars      []genVar
	labels    []string
	results   []*genType
	quiet     bool // no calls that print, since their order against a panic is open
	enclosed  bool // no funcs in variables, which could come to call themselves
}

func pick[T any](g *generator, items ...T) T { return items[g.IntN(len(items))] }

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprintf("%s%d_%d", prefix, g.id, g.names)
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.text, format+"\n", args...) }

func (g *generator) typeWhere(wanted func(*genType) bool) *genType {
	for {
		t := pick(g, g.types...)
		if wanted(t) {
			return t
		}
	}
}

func (g *generator) typeOf(kinds string) *genType {
	return g.typeWhere(func(t *genType) bool { return strings.Contains(" "+kinds+" ", " "+t.kind+" ") })
}

func (g *generator) anyType() *genType { return pick(g, g.types[g.IntN(len(g.types)):]...) }

func (g *generator) printable() *genType {
	return g.typeWhere(func(t *genType) bool { return !t.hidden })
}

func (g *generator) plain(name string) *genType {
	return g.typeWhere(func(t *genType) bool { return t.name == name })
}

func (g *generator) declareTypes() {
	for _, name := range []string{"int", "string", "bool", "float64", "any", pick(g, "int8", "int16", "int32", "int64"), pick(g, "uint8", "uint16", "uint32", "uint64", "uint"), pick(g, "float32", "float32", "complex128", "complex64")} {
		g.types = append(g.types, &genType{name: name, kind: strings.TrimRight(name, "0123456789"), unequal: name == "any"})
	}
	kinds := []string{"named", "struct", "struct", "array", "slice", "slice", "map", "pointer", "func", "named"}
	g.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
	for _, kind := range kinds {
		elem := g.anyType()
		t := &genType{kind: kind, elem: elem, hidden: elem.hidden, unequal: true}
		switch kind {
		case "named":
			base := g.typeWhere(func(t *genType) bool { return t.kind != "any" && t.kind != "pointer" && t.kind != "struct" })
			*t = *base
			g.nameType(t, base.name)
		case "struct":
			g.declareStruct(t)
		case "array":
			t.name, t.unequal = "[3]"+elem.name, elem.unequal
		case "slice":
			t.name = "[]" + elem.name
		case "map":
			t.key = g.typeOf("int uint string bool")
			t.name = "map[" + t.key.name + "]" + elem.name
		case "pointer":
			t.name, t.hidden, t.unequal = "*"+elem.name, true, false
		case "func":
			t.key = g.anyType()
			t.name, t.hidden = "func("+t.key.name+") "+elem.name, true
		}
		g.types = append(g.types, t)
	}
}

func (g *generator) declareStruct(t *genType) {
	t.hidden, t.unequal = false, false
	body := ""
	for i := range 1 + g.IntN(3) {
		field := g.anyType()
		t.fields, t.hidden, t.unequal = append(t.fields, field), t.hidden || field.hidden, t.unequal || field.unequal
		body += fmt.Sprintf("%s %s;", fieldName(i), field.name)
	}
	if g.IntN(3) == 0 {
		body += "next " + pick(g, "*", "[2]*") + "SELF"
	}
	g.nameType(t, "struct{"+body+"}")
}

func fieldName(i int) string { return []string{"A", "b", "C"}[i] }

func (g *generator) nameType(t *genType, underlying string) {
	t.name, t.methods = g.name("T"), true
	g.line("type %s %s", t.name, strings.ReplaceAll(underlying, "SELF", t.name))
	g.types, g.vars, g.quiet = append(g.types, t), []genVar{{name: "x", t: t}}, true
	g.enclosed = true
	g.line("func (x *%s) Set(to %[1]s) { *x = to }", t.name)
	t.methods = false // so that Size does not call itself
	g.line("func (x %s) Size() int { return %s }", t.name, g.expression(g.plain("int"), 1))
	t.methods = true
	if g.IntN(3) == 0 {
		g.line("func (x %s) String() string { return fmt.Sprint(%q, x.Size()) }", t.name, pick(g, "<", "it is "))
	}
	g.types, g.vars, g.quiet, g.enclosed = g.types[:len(g.types)-1], nil, false, false
}
