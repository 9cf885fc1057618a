package snippet

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// generate returns declarations that end with func Run<seed>().
func generate(seed int) string {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), id: seed}
	g.declareTypes()
	for range 2 {
		v := genVar{name: g.name("g"), t: g.anyType()}
		g.quiet = true
		g.line("var %s = %s", v.name, g.expression(v.t, 1))
		g.vars, g.quiet = append(g.vars, v), false
	}
	for range 2 {
		g.function(genFunc{name: g.name("f"), in: []*genType{g.anyType(), g.anyType()}, out: []*genType{g.anyType(), g.anyType()}[:1+g.IntN(2)]})
	}
	g.function(genFunc{name: fmt.Sprint("Run", seed)})
	return g.text.String()
}

func (g *generator) function(f genFunc) {
	outer := g.vars
	declare := func(types []*genType) string {
		var all []string
		for _, t := range types {
			g.vars = append(slices.Clip(g.vars), genVar{name: g.name("v"), t: t})
			all = append(all, g.vars[len(g.vars)-1].name+" "+t.name)
		}
		return strings.Join(all, ", ")
	}
	g.line("func %s(%s) (%s) {", f.name, declare(f.in), declare(f.out))
	g.results = f.out
	g.block(5+g.IntN(5), 2)
	g.leave()
	g.line("}")
	g.vars, g.funcs = outer, append(g.funcs, f)
}

func (g *generator) expressions(types []*genType) string {
	var all []string
	for _, t := range types {
		all = append(all, g.expression(t, 2))
	}
	return strings.Join(all, ", ")
}

func (g *generator) leave() { g.line("return %s", pick(g, "", g.expressions(g.results))) }

func (g *generator) show(v genVar) {
	switch {
	case !v.t.hidden:
		g.line("fmt.Printf(%q, %s)", pick(g, "%v\n", "%+v\n", "%#v\n", "%T %[1]v\n", "%6v|%-4[1]v|\n"), v.name)
	case v.t.kind == "pointer" && !v.t.elem.hidden:
		g.line("fmt.Println(val(%s))", v.name)
	case v.t.methods:
		g.line("fmt.Println(%s.Size())", v.name)
	default:
		g.line("_ = %s", v.name)
	}
}

// block writes statements, and then shows its own variables and some others.
func (g *generator) block(count, depth int, own ...genVar) {
	outer := len(g.vars)
	g.vars = append(slices.Clip(g.vars), own...)
	for range count {
		g.statement(depth)
	}
	for i, v := range g.vars {
		if i >= outer || g.IntN(4) == 0 {
			g.show(v)
		}
	}
	g.vars = g.vars[:outer]
}

// closure writes the body of a func literal with no results.
func (g *generator) closure(depth int, own ...genVar) {
	labels, results := g.labels, g.results
	g.labels, g.results = nil, nil
	g.block(2, depth, own...)
	g.labels, g.results = labels, results
}

// target returns something that can be assigned without a panic.
func (g *generator) target() (string, *genType) {
	v := pick(g, g.vars...)
	for v.fixed {
		v = pick(g, g.vars...)
	}
	text, t := v.name, v.t
	for g.IntN(3) > 0 {
		switch t.kind {
		case "array":
			text, t = text+"[uint("+g.expression(g.plain("int"), 0)+")%3]", t.elem
		case "struct":
			i := g.IntN(len(t.fields))
			text, t = text+"."+fieldName(i), t.fields[i]
		}
	}
	return text, t
}

func (g *generator) statement(depth int) {
	if depth > 0 && g.IntN(5) < 2 {
		g.compound(depth - 1)
		return
	}

	target, t := g.target()
	switch g.IntN(11) {
	case 0, 1, 2:
		v := genVar{name: g.name("v"), t: g.anyType()}
		g.line(pick(g, "%[1]s := %[3]s", "var %s %s = %s", "var %s %s; _ = %s"), v.name, v.t.name, g.expression(v.t, 3))
		g.vars = append(slices.Clip(g.vars), v)
	case 3:
		g.line("%s = %s", target, g.expression(t, 3))
	case 4:
		other, otherType := g.target()
		g.line("%s, %s = %s", target, other, g.expressions([]*genType{t, otherType}))
	case 5:
		if t.kind == "int" || t.kind == "uint" || t.kind == "float" {
			g.line("%s%s", target, pick(g, "++", "--", " += "+g.expression(t, 2), " *= "+g.expression(t, 2)))
		} else if t.methods {
			g.line("%s.Set(%s)", target, g.expression(t, 2))
		}
	case 6, 7:
		if len(g.funcs) > 0 {
			g.call(pick(g, g.funcs...))
		}
	case 8:
		g.line("if %s {", g.expression(g.typeOf("bool"), 2))
		if len(g.labels) > 0 {
			g.line("%s %s", pick(g, "break", "continue"), pick(g, g.labels...))
		} else {
			g.leave()
		}
		g.line("}")
	default:
		g.risk()
	}
}

func (g *generator) call(f genFunc) {
	var targets []string
	for _, t := range f.out {
		v, found := g.variable(t)
		if found && !v.fixed {
			targets = append(targets, v.name)
		} else {
			targets = append(targets, "_")
		}
	}
	g.line("%s = %s(%s)", strings.Join(targets, ", "), f.name, g.expressions(f.in))
}

// risk changes what a variable refers to, or does something else that may panic.
func (g *generator) risk() {
	g.quiet = true
	v, small := pick(g, g.vars...), func() string { return "(" + g.expression(g.plain("int"), 1) + " % 4)" }
	x, forms := v.name, []string{"panic(" + g.expression(g.printable(), 1) + ")"}
	switch t := v.t; t.kind {
	case "slice":
		forms = []string{x + "[" + small() + "] = " + g.expression(t.elem, 1), "copy(" + x + ", " + g.expression(t, 1) + ")", "slices.Reverse(" + x + ")",
			"clear(slices.Clip(" + x + ")[" + small() + ":" + small() + "])", "_ = [2]" + t.elem.name + "(" + x + ")"}
	case "map":
		forms = []string{x + "[" + g.expression(t.key, 1) + "] = " + g.expression(t.elem, 1), "delete(" + x + ", " + g.expression(t.key, 1) + ")", "clear(" + x + ")"}
	case "pointer":
		forms = []string{"*" + x + " = " + g.expression(t.elem, 1)}
	case "string":
		forms = []string{"fmt.Println(" + x + "[" + small() + "])", "fmt.Println(" + x + "[" + small() + ":])"}
	case "int", "uint":
		forms = []string{"fmt.Println(" + g.expression(t, 1) + " / " + x + ")", "fmt.Println(" + x + " << " + small() + ")"}
	case "any":
		forms = []string{"_ = " + x + ".(" + g.anyType().name + ")", "fmt.Println(" + x + ".(sizer).Size())", "fmt.Println(" + x + " == " + g.expression(t, 1) + ")"}
	case "func":
		forms = []string{"_ = " + x + "(" + g.expression(t.key, 1) + ")"}
	}

	form := pick(g, forms...)
	if !strings.HasPrefix(form, "panic") || v.t.kind != "any" {
		g.line("try(func() { %s })", strings.Replace(form, "panic(", `panic(fmt.Sprint("!", `, 1)+map[bool]string{true: ")"}[strings.HasPrefix(form, "panic")])
	}
	g.quiet = false
}

func (g *generator) compound(depth int) {
	switch g.IntN(9) {
	case 0:
		v := genVar{name: g.name("v"), t: g.anyType()}
		g.line("if %s := %s; %s {", v.name, g.expression(v.t, 2), g.expression(g.typeOf("bool"), 3))
		g.block(2, depth, v)
		g.line("} else if %s {", g.expression(g.typeOf("bool"), 2))
		g.block(1, depth, v)
		g.line("}")
	case 1, 2, 3:
		g.loop(depth)
	case 4, 5:
		g.switches(depth)
	case 6:
		v := genVar{name: g.name("v"), t: g.anyType()}
		g.line("%sfunc(%s %s) {", pick(g, "defer ", "defer ", ""), v.name, v.t.name)
		g.closure(depth, v)
		g.line("}(%s)", g.expression(v.t, 2))
	case 7:
		g.line("try(func() {\ndefer func() {")
		g.closure(0)
		g.line("%s\n}()\npanic(%d)\n})", pick(g, "", "fmt.Println(recover())", "panic(\"again\")", "func() { recover() }()"), g.IntN(9))
	default:
		label := g.name("G")
		g.line("if %s { goto %s }\n{", g.expression(g.typeOf("bool"), 2), label)
		g.block(2, depth)
		g.line("}\n%s:\n_ = 0", label)
	}
}

func (g *generator) loop(depth int) {
	label, later := g.name("L"), g.name("later")
	i, x := genVar{name: g.name("i"), t: g.plain("int"), fixed: true}, genVar{name: g.name("x"), t: g.plain("string")}
	own := []genVar{i, x}
	g.line("var %s []func()\n%s:", later, label)
	over := g.typeOf("int uint slice array map string bool")
	switch over.kind {
	case "int", "uint":
		own = []genVar{{name: i.name, t: over}}
		g.line("for %s := range %s & 3 {", i.name, g.expression(over, 1))
	case "slice", "array":
		own[1].t = over.elem
		g.line("for %s, %s := range %s {", i.name, x.name, g.expression(over, 1))
	case "map":
		own[1].t = over.key
		g.line("for %s, %s := range slices.SortedFunc(maps.Keys(%s), func(a, b %s) int { return cmp.Compare(fmt.Sprintf(\"%%#v\", a), fmt.Sprintf(\"%%#v\", b)) }) {",
			i.name, x.name, g.expression(over, 1), over.key.name)
	case "string":
		own = own[:1]
		if g.IntN(2) == 0 {
			own = append(own, x)
			g.line("for %s, %s := range upTo(3) {", i.name, x.name)
		} else {
			g.line("for %s, r := range %s {\nif fmt.Print(r); %[1]s > 3 { break }", i.name, g.expression(over, 1))
		}
	default:
		own = own[:1]
		g.line("for %s := 0; %[1]s < 3 && %s; %[1]s++ {", i.name, "bool("+pick(g, "true", g.expression(over, 1))+")")
	}

	g.line("%s = append(%[1]s, func() { fmt.Print(%s) })\nif len(%[1]s) > 9 { break %[3]s }", later, i.name, label)
	g.labels = append(slices.Clip(g.labels), label)
	g.block(2, depth, own...)
	g.labels = g.labels[:len(g.labels)-1]
	g.line("}\nfor _, f := range %s { f() }", later)
}

func (g *generator) switches(depth int) {
	t, v, form := g.typeOf("int uint string float"), g.name("v"), g.IntN(3)
	var cases []string
	var bound []*genType
	switch form {
	case 0:
		g.line("switch %s {", g.expression(t, 1))
	case 1:
		t = g.plain("bool")
		g.line("switch %s := %s; {", "_, "+v, "0, 0")
		cases = append(cases, "case "+v+" > 0")
	default:
		g.line("switch %s := %s.(type) {", v, g.expression(g.plain("any"), 2))
		seen := map[string]bool{"any": true}
		for _, i := range g.Perm(len(g.types))[:3] {
			if t := g.types[i]; !seen[t.name] {
				seen[t.name], cases, bound = true, append(cases, "case "+t.name), append(bound, t)
			}
		}
		cases, bound = append(cases, "case nil, sizer"), append(bound, g.plain("any"))
	}
	for range 2 * (1 - form/2) {
		cases = append(cases, "case "+g.expressions([]*genType{t, t}[:1+g.IntN(2)]))
	}
	at := g.IntN(len(cases) + 1)
	cases = slices.Insert(cases, at, "default")
	for i, head := range cases {
		g.line("%s:", head)
		if form < 2 {
			g.block(1, depth)
			if i+1 < len(cases) {
				g.line("%s", pick(g, "", "", "fallthrough", "break"))
			}
		} else {
			g.block(1, depth, genVar{name: v, t: slices.Insert(slices.Clone(bound), at, g.plain("any"))[i]})
		}
	}
	g.line("}")
}
