// Package usage reads a checked script for what it uses: its declarations, verbs, fields and params.
// From that alone it finds the params that can have no effect, and lets features find such keys.
package usage

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Usage covers the code that a run can reach. It never changes, so runs may share it.
type Usage struct {
	program      *ir.Program
	definitions  map[*ir.Var]*ir.Node // of the global params and lets
	read         map[*ir.Var]bool
	visited      map[*ir.Func]bool
	declarations map[string][]Use // by kind
	calls        map[string][]Use // by verb
	fields       map[string]bool  // those that are read, as in "job.status"
	assigned     map[string]bool
	conditional  map[*ir.Node]bool    // the declarations under an if or a for
	dropped      map[source.Span]bool // the calls of verbs whose results are not read
	processes    int
}

// Of reads a program, with its late inputs.
func Of(program *ir.Program) *Usage {
	u := &Usage{
		program: program, definitions: map[*ir.Var]*ir.Node{}, read: map[*ir.Var]bool{}, visited: map[*ir.Func]bool{},
		declarations: map[string][]Use{}, calls: map[string][]Use{}, fields: map[string]bool{}, assigned: map[string]bool{}, conditional: map[*ir.Node]bool{},
		dropped: map[source.Span]bool{},
	}
	statements := program.Setup.Body.Args
	for _, n := range statements {
		if definesGlobal(n) {
			u.definitions[n.Args[0].Var] = n.Args[1]
		}
	}

	// A constant counts as using others only if it is used itself, or does something.
	for _, n := range statements {
		switch {
		case !definesGlobal(n):
			u.visit(n, false)
		case acts(n.Args[1]):
			u.visitConstant(n.Args[0].Var)
		}
	}
	for _, input := range program.Late {
		u.visit(input.Body, true)
	}
	return u
}

func definesGlobal(n *ir.Node) bool {
	return n != nil && n.Op == ir.Assign && n.Args[0].Op == ir.Load && n.Args[0].Var.Global
}

func acts(n *ir.Node) bool {
	return n != nil && (n.Op == ir.Call || n.Op == ir.Invoke && n.Entry.Effects&vocab.Alters != 0 || slices.ContainsFunc(n.Args, acts))
}

func (u *Usage) visitConstant(v *ir.Var) {
	if !u.read[v] {
		u.read[v] = true
		u.visit(u.definitions[v], false)
	}
}

func (u *Usage) visit(n *ir.Node, conditional bool) {
	if n == nil {
		return
	}
	switch n.Op {
	case ir.Load:
		if n.Var.Global {
			u.visitConstant(n.Var)
		}
	case ir.Declare:
		u.declarations[n.Entry.Name] = append(u.declarations[n.Entry.Name], Use{n})
		if conditional {
			u.conditional[n] = true
		}
	case ir.Activity, ir.Service:
		u.processes++
	case ir.Invoke:
		u.noteInvoke(n)
	case ir.Block:
		u.noteStatements(n.Args)
	case ir.Assign:
		if n.Args[0].Op == ir.Invoke {
			u.assigned[fieldName(n.Args[0].Entry)] = true
		}
	}

	for _, arg := range n.Args {
		u.visit(arg, conditional || n.Op == ir.If || n.Op == ir.For)
	}
	if n.Func != nil && !u.visited[n.Func] {
		u.visited[n.Func] = true
		u.visit(n.Func.Body, true)
	}
}

func (u *Usage) noteInvoke(n *ir.Node) {
	isField := n.Entry.Topic == ""
	if isField {
		u.fields[fieldName(n.Entry)] = true
		return
	}
	u.calls[n.Entry.Name] = append(u.calls[n.Entry.Name], Use{n})
}

func (u *Usage) noteStatements(statements []*ir.Node) {
	for _, n := range statements {
		if n != nil && n.Op == ir.Invoke {
			u.dropped[n.Span] = true
		}
	}
}

// DropsResult reports whether the verb that is called at a place stands as a statement.
func (u *Usage) DropsResult(at source.Span) bool { return u.dropped[at] }

func fieldName(field *vocab.Entry) string { return field.Params[0].Type + "." + field.Name }

// Calls returns the places where any of some verbs is used.
func (u *Usage) Calls(verbs ...string) (uses []Use) {
	for _, verb := range verbs {
		uses = append(uses, u.calls[verb]...)
	}
	return uses
}

// ReadsField reports whether any of some fields, as in "job.status", is read.
func (u *Usage) ReadsField(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return u.fields[name] })
}

// Assigns reports whether a field, as in "resource.capacity", is assigned.
func (u *Usage) Assigns(field string) bool { return u.assigned[field] }

// CallsWithin returns the places where any of some verbs is used in a piece of code, or in what it calls or spawns.
func CallsWithin(code *ir.Func, verbs ...string) (uses []Use) {
	visited := map[*ir.Func]bool{code: true}
	var visit func(n *ir.Node)
	visit = func(n *ir.Node) {
		if n == nil {
			return
		}
		if n.Op == ir.Invoke && n.Entry.Topic != "" && slices.Contains(verbs, n.Entry.Name) {
			uses = append(uses, Use{n})
		}
		for _, arg := range n.Args {
			visit(arg)
		}
		if n.Func != nil && !visited[n.Func] {
			visited[n.Func] = true
			visit(n.Func.Body)
		}
	}
	visit(code.Body)
	return uses
}

// DeclaresNode reports whether the script has a host, a router or a site of some name.
func (u *Usage) DeclaresNode(name string) bool {
	isNamed := func(use Use) bool { return use.Text == name }
	return slices.ContainsFunc([]string{"host", "router", "site"}, func(kind string) bool {
		return slices.ContainsFunc(u.declarations[kind], isNamed)
	})
}

// Reads reports whether a declared name is used. Of a name within a zone it cannot tell, and says yes.
func (u *Usage) Reads(name string) bool {
	global := u.program.Globals[name]
	return global == nil || u.read[global]
}

// Declarations returns those of a kind.
func (u *Usage) Declarations(kind string) []Use { return u.declarations[kind] }

// Conditional reports whether a declaration stands under an if or a for.
func (u *Usage) Conditional(declaration Use) bool { return u.conditional[declaration.Node] }
