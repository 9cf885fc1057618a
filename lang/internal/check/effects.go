package check

import (
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A confinement forbids some effects to a piece of code.
type confinement struct {
	fn        *ir.Func
	forbidden vocab.Effects
	where     string
}

func (c *checker) confine(fn *ir.Func, forbidden vocab.Effects, where string) {
	c.confined = append(c.confined, confinement{fn, forbidden, where})
}

func walk(n *ir.Node, visit func(*ir.Node)) {
	if n == nil {
		return
	}
	visit(n)
	for _, arg := range n.Args {
		walk(arg, visit)
	}
}

// runsNow returns the function that evaluating n runs, if any. A closure that
// takes an argument is a func handed to a verb; the others run later.
func runsNow(n *ir.Node) *ir.Func {
	if n.Op == ir.Call || n.Op == ir.Closure && n.Func != nil && len(n.Func.Params) > len(n.Args) {
		return n.Func
	}
	return nil
}

// ownEffects returns what n itself does, and what to call it.
func ownEffects(n *ir.Node) (vocab.Effects, string) {
	switch {
	case n.Op == ir.Spawn:
		return vocab.NeedsProcess, "spawn"
	case n.Op == ir.Assign && n.Args[0].Op == ir.Invoke:
		return vocab.NeedsProcess | vocab.Controls, "assigning " + n.Args[0].Entry.Name
	case n.Op == ir.Invoke || n.Op == ir.Declare:
		return n.Entry.Effects, n.Entry.Name
	}
	return 0, ""
}

// checkEffects works out each function's effects, and holds the confined ones to theirs.
func (c *checker) checkEffects() {
	callers := map[*ir.Func][]*ir.Func{}
	for _, fn := range c.funcs {
		walk(fn.Body, func(n *ir.Node) {
			effects, _ := ownEffects(n)
			fn.Effects |= effects
			callee := runsNow(n)
			if callee != nil {
				fn.Effects |= callee.Effects // which are final, if an earlier input has made it
				callers[callee] = append(callers[callee], fn)
			} else if n.Op == ir.Spawn {
				callers[n.Args[1].Func] = append(callers[n.Args[1].Func], fn)
			}
		})
	}
	for changed := append([]*ir.Func(nil), c.funcs...); len(changed) > 0; changed = changed[1:] {
		for _, caller := range callers[changed[0]] {
			if changed[0].Effects&^caller.Effects != 0 {
				caller.Effects |= changed[0].Effects
				changed = append(changed, caller)
			}
		}
	}
	for _, rule := range c.confined {
		c.enforce(rule, rule.fn, nil, map[*ir.Func]bool{})
	}
}

// enforce reports the forbidden verbs in fn, which the confined code reaches through the call via.
func (c *checker) enforce(rule confinement, fn *ir.Func, via *ir.Node, seen map[*ir.Func]bool) {
	if seen[fn] || fn.Effects&rule.forbidden == 0 {
		return
	}
	seen[fn] = true
	walk(fn.Body, func(n *ir.Node) {
		effects, name := ownEffects(n)
		if effects&rule.forbidden != 0 {
			d := c.errorf(n.Span, "%s cannot be used %s", name, rule.where).Mendf("it needs a process: use it in an activity or a service")
			if effects&vocab.NeedsProcess == 0 {
				d.Mendf("declarations are made before the run starts: use it in an activity, a service or an expect")
			}
			if via != nil {
				d.Relate(via.Span, "reached through this call")
			}
		}

		callee := runsNow(n)
		if callee != nil && via != nil {
			c.enforce(rule, callee, via, seen)
		} else if callee != nil {
			c.enforce(rule, callee, n, seen)
		}
	})
}
