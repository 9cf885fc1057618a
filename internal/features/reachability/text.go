package reachability

import (
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/lang/ir"
)

// What the text of a script says of the data that it moves.

func dataVerbs() []string {
	return []string{"transfer", "send", "post", "recv", "store", "fetch", "replicate"}
}

// movesData reports whether the script has anything that needs a route.
func movesData(uses *usage.Usage) bool {
	stages := usage.AnyGives(uses.Calls("submit", "launch"), "inputs", "outputs", "input_size", "output_size")
	return stages || len(uses.Calls(dataVerbs()...)) > 0
}

// spawnsElsewhere errs towards yes, for any call.
func spawnsElsewhere(n *ir.Node) bool {
	switch {
	case n == nil:
		return false
	case n.Op == ir.Call || n.Op == ir.Spawn && n.Args[0] != nil:
		return true
	case n.Func != nil && spawnsElsewhere(n.Func.Body):
		return true
	}
	return slices.ContainsFunc(n.Args, spawnsElsewhere)
}

// namesGiven returns the names that some verbs are given for a parameter.
func namesGiven(uses *usage.Usage, param string, verbs ...string) map[string]bool {
	names := map[string]bool{}
	for _, call := range uses.Calls(verbs...) {
		names[usage.NameIn(call.Given(param))] = true
	}
	return names
}

// declaredName returns the name that a script knows an object by: b for a[1].b[2].
func declaredName(full string) string {
	name, _, _ := strings.Cut(full[strings.LastIndex(full, ".")+1:], "[")
	return name
}
