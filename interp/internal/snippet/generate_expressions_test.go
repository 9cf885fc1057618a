package snippet

import (
	"fmt"
	"slices"
	"strings"
)

// convert writes a conversion, in brackets since the type may be a pointer or a func.
func convert(t *genType, x string) string { return "(" + t.name + ")(" + x + ")" }

func (g *generator) constant(t *genType) string {
	switch t.kind {
	case "int":
		return pick(g, "0", "1", "-1", "3", "127", "-128", "7 / 2", "1 << 5", "'a'", "2.0", "-7 % 3")
	case "uint":
		return pick(g, "0", "1", "2", "255", "128", "0x1f &^ 3", "9 / 2.25")
	case "float":
		return pick(g, "0", "1", "-2.5", "0.1", "7 / 2", "7 / 2.0", "1e30", "1e-30", "math.Pi", "1 << 3")
	case "complex":
		return pick(g, "0", "1i", "2 - 0.5i")
	case "string":
		return pick(g, `""`, `"a"`, `"héllo"`, `"a" + "b"`, `"x\xffy"`, "`r w`")
	}
	return pick(g, "true", "false", "1 < 2")
}

func (g *generator) literal(t *genType, depth int) string {
	var parts []string
	switch t.kind {
	case "struct":
		for i, field := range t.fields {
			if g.IntN(4) > 0 && depth >= 0 {
				parts = append(parts, fieldName(i)+": "+g.expression(field, depth-1))
			}
		}
	case "array", "slice":
		for i := g.IntN(4); i > 0 && depth >= 0; i-- {
			parts = append(parts, g.expression(t.elem, depth-1))
		}
		if len(parts) == 1 {
			parts[0] = "2: " + parts[0]
		}
	case "map":
		if depth >= 0 {
			parts = append(parts, g.expression(t.key, 0)+": "+g.expression(t.elem, depth-1))
		}
	case "pointer":
		return convert(t, pick(g, "ptr["+t.elem.name+"]("+g.expression(t.elem, depth-1)+")", "new("+t.elem.name+")", "nil"))
	case "func":
		outer, enclosed, param := g.vars, g.enclosed, g.name("p")
		g.vars, g.enclosed = append(slices.Clip(g.vars), genVar{name: param, t: t.key}), true
		quiet := g.quiet
		g.quiet = true
		body := g.expression(t.elem, depth-1)
		g.vars, g.enclosed, g.quiet = outer, enclosed, quiet
		return convert(t, fmt.Sprintf("func(%s %s) %s { return %s }", param, t.key.name, t.elem.name, body))
	case "any":
		if depth < 0 {
			return "any(nil)"
		}
		return "any(" + g.expression(g.typeWhere(func(t *genType) bool { return !t.hidden && t.kind != "any" && t.elem == nil }), depth-1) + ")"
	default:
		return "id[" + t.name + "](" + g.constant(t) + ")"
	}
	return "(" + t.name + "{" + strings.Join(parts, ", ") + "})"
}

func (g *generator) variable(t *genType) (genVar, bool) {
	for _, i := range g.Perm(len(g.vars)) {
		if v := g.vars[i]; v.t == t && (!g.enclosed || !t.hidden) {
			return v, true
		}
	}
	return genVar{}, false
}

func (g *generator) expression(t *genType, depth int) string {
	v, found := g.variable(t)
	if found && (depth <= 0 || g.IntN(4) == 0) {
		return v.name
	}

	if depth <= 0 {
		return g.literal(t, depth)
	}

	x := g.partOf(t, depth-1)
	if x != "" && g.IntN(3) == 0 {
		return x
	}

	sub := func(t *genType) string { return g.expression(t, depth-1) }
	switch g.IntN(14) {
	case 0:
		if !g.quiet {
			return fmt.Sprintf("note[%s](%d, %s)", t.name, g.IntN(100), sub(t))
		}
	case 1:
		return g.literal(t, depth)
	case 2:
		return fmt.Sprintf("new(stack[%s]).push(%s).top()", t.name, sub(t))
	case 3:
		return fmt.Sprintf("as[%s](%s)", t.name, sub(g.plain("any")))
	}
	return g.operation(t, depth, sub)
}

// partOf reaches a value of a type within one of another, or returns "".
func (g *generator) partOf(t *genType, depth int) string {
	for _, i := range g.Perm(len(g.types)) {
		switch whole := g.types[i]; {
		case slices.Contains(whole.fields, t):
			return g.expression(whole, depth) + "." + fieldName(slices.Index(whole.fields, t))
		case whole.elem != t:
		case whole.kind == "array":
			return g.expression(whole, depth) + "[uint(" + g.expression(g.plain("int"), depth) + ")%3]"
		case whole.kind == "slice":
			return "item(" + g.expression(whole, depth) + ", " + g.expression(g.plain("int"), depth) + ")"
		case whole.kind == "map":
			return g.expression(whole, depth) + "[" + g.expression(whole.key, depth) + "]"
		case whole.kind == "pointer":
			return "val(" + g.expression(whole, depth) + ")"
		case whole.kind == "func":
			return "apply(" + g.expression(whole, depth) + ", " + g.expression(whole.key, depth) + ")"
		}
	}
	return ""
}

func (g *generator) operation(t *genType, depth int, sub func(*genType) string) string {
	binary := func(t *genType, operators string) string {
		right := sub(t)
		if t.elem == nil && t.kind != "struct" && t.kind != "any" && g.IntN(4) == 0 {
			right = "(" + g.constant(t) + ")"
		}
		return "(" + sub(t) + " " + pick(g, strings.Fields(operators)...) + " " + right + ")"
	}
	var forms []func() string
	add := func(more ...func() string) { forms = append(forms, more...) }
	extreme := func() string { return pick(g, "min(", "max(") + sub(t) + ", " + sub(t) + ")" }
	switch t.kind {
	case "int", "uint":
		add(extreme, func() string { return binary(t, "+ - * & | ^ &^") }, func() string { return "(" + pick(g, "-", "^", "+") + sub(t) + ")" },
			func() string { return "(" + sub(t) + pick(g, " / ", " % ") + "(" + sub(t) + " | 1))" },
			func() string {
				return "(" + sub(t) + pick(g, " << ", " >> ") + "(" + sub(g.typeOf("int uint")) + " & 71))"
			},
			func() string {
				return convert(t, pick(g, sub(g.typeOf("int uint")), "tame("+sub(g.typeOf("float"))+")"))
			},
			func() string { return convert(t, "id(len("+sub(g.typeOf("string"))+"))") }, func() string { return convert(t, g.measure(sub)) })
	case "float":
		add(extreme, func() string { return binary(t, "+ - *") }, func() string { return "(" + sub(t) + " / " + sub(t) + ")" },
			func() string { return "(-" + sub(t) + ")" }, func() string { return convert(t, sub(g.typeOf("int uint"))) },
			func() string {
				return convert(t, "math."+pick(g, "Sqrt", "Floor", "Abs", "Log")+"(float64("+sub(g.typeOf("float"))+"))")
			})
	case "complex":
		add(func() string { return binary(t, "+ - *") }, func() string { return "(-" + sub(t) + " / " + sub(t) + ")" },
			func() string { return convert(t, "complex(float64(imag("+sub(t)+")), "+sub(g.plain("float64"))+")") })
	case "string":
		add(extreme, func() string { return "short(" + binary(t, "+") + ")" }, func() string { return convert(t, "rune("+sub(g.typeOf("int uint"))+")") },
			func() string {
				return convert(t, pick(g, "[]byte(", "[]rune(", "strings.ToUpper(")+"string("+sub(t)+"))")
			},
			func() string { return convert(t, "short(fmt.Sprint("+sub(g.typeOf("int float bool string"))+"))") })
	case "bool":
		add(func() string { return binary(t, "&& ||") }, func() string { return "(!" + sub(t) + ")" },
			func() string { return convert(t, binary(g.typeOf("int uint float string"), "< <= > >= == !=")) },
			func() string {
				return convert(t, binary(g.typeWhere(func(t *genType) bool { return !t.unequal }), "== !="))
			},
			func() string { return convert(t, sub(g.plain("any"))+" == nil") })
	case "slice":
		add(func() string { return "few(append(few(" + sub(t) + "), " + pick(g, sub(t.elem), sub(t)+"...") + "))" },
			func() string { return "slices.Clone(" + sub(t) + ")" }, func() string { return "make(" + t.name + ", " + sub(g.plain("int")) + " & 3)" })
	case "map":
		add(func() string { return "maps.Clone(" + sub(t) + ")" })
	case "pointer":
		v, found := g.variable(t.elem)
		if found && !v.fixed {
			add(func() string { return convert(t, "&"+v.name) })
		}
	}
	add(func() string { return g.literal(t, depth) })
	return pick(g, forms...)()
}

// measure returns an int that says something of another value.
func (g *generator) measure(sub func(*genType) string) string {
	t := g.anyType()
	switch {
	case t.methods:
		return pick(g, sub(t)+".Size()", "sizer("+sub(t)+").Size()", t.name+".Size("+sub(t)+")", "id(ptr("+sub(t)+").Size)()")
	case t.kind == "slice" || t.kind == "map":
		return "len(" + sub(t) + ")"
	}

	t = g.typeOf("int uint float string")
	return "cmp.Compare(" + sub(t) + ", " + sub(t) + ")"
}
