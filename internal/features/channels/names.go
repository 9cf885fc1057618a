package channels

import (
	"github.com/gsl-sim/gsl/internal/kernel/deadlock"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// names tell the search for deadlocks which buffers some code can reach, by the names that it gives to put and take.
type names struct {
	buffers map[string]int  // how many have each name, leaving out zones and indices
	places  map[place]bool  // where each is declared
	reached map[use]reached // as they are asked for
}

type place struct {
	file  *source.File
	start int32
}

func placeOf(at source.Span) place { return place{at.File, at.Start} }

// A use is all the calls of one verb in some code.
type use struct {
	code *ir.Func
	verb string
}

// reached are the names that a use gives.
type reached map[reference]bool

// A reference has no name if it is through a variable, which may hold any buffer of its kind.
type reference struct{ kind, name string }

func (n *names) add(declared *ir.Node) {
	if n.buffers == nil {
		*n = names{buffers: map[string]int{}, places: map[place]bool{}, reached: map[use]reached{}}
	}
	n.buffers[declared.Text]++
	n.places[placeOf(declared.Span)] = true
}

func (n *names) reachedBy(u use) reached {
	found := n.reached[u]
	if found != nil {
		return found
	}

	found = reached{}
	for _, call := range usage.CallsWithin(u.code, u.verb) {
		target := call.Args[0]
		found[reference{target.Type.Name, n.declaredName(target)}] = true
	}
	n.reached[u] = found
	return found
}

// declaredName returns the one in a, a[i] or zone.a, or else "".
func (n *names) declaredName(target *ir.Node) string {
	if target.Op == ir.Index {
		target = target.Args[0]
	}
	isDeclared := target.Op == ir.Member || target.Op == ir.Load && n.places[placeOf(target.Var.Span)]
	if !isDeclared {
		return ""
	}
	return usage.NameIn(target)
}

// ServedBy looks for the opposite verb. That is plainly for this line if no other buffer has the name that it gives.
func (l *line) ServedBy(code *ir.Func) (maybe, plainly bool) {
	b, names := l.buffer, &l.buffer.all.names
	opposite, inGo := &b.takes, deadlock.MayTake
	if l.takes() {
		opposite, inGo = &b.puts, deadlock.MayPut
	}

	found, name := names.reachedBy(use{code, opposite.verb()}), b.declared.Text
	isNamed := found[reference{b.kind(), name}]
	maySuspendFirst := !b.isChannel() && len(names.reachedBy(use{code, "suspend"})) > 0 // which lets smaller amounts pass
	mayInGo := (code.Effects|b.all.run.Processes.Gained)&inGo != 0
	return isNamed || found[reference{kind: b.kind()}] || maySuspendFirst || mayInGo, isNamed && names.buffers[name] == 1
}
