package usage

import (
	"regexp"
	"slices"

	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/ir"
)

// A Loading is what was done to a script before its program came about.
type Loading struct {
	Settings map[string]string
	// ImportParams are those that chose a script or a Go file, of which the program has no trace.
	ImportParams []string
	HasGo        bool
	// Open says that more inputs may follow, as in a session.
	Open bool
}

// UnusedParams spares those of a script that is written to be imported, unless they are set.
func (u *Usage) UnusedParams(loading Loading) (all []warning.Warning) {
	runs := u.processes+len(u.declarations["replay"])+len(u.declarations["plan"]) > 0
	for _, param := range u.program.Params {
		if u.read[param] || slices.Contains(loading.ImportParams, param.Name) {
			continue
		}
		_, set := loading.Settings[param.Name]
		own := runs && param.Span.File == u.program.Setup.Span.File
		if set || own && (len(loading.Settings) == 0 || writtenOnce(param)) {
			all = append(all, warning.At(param.Span, warning.UnusedParam, "nothing reads the param %s, so its value changes no result", param.Name).
				Mendf("use it where its value is meant, or remove it"))
		}
	}
	return all
}

// writtenOnce tells an unused param from one that only the default of another reads, when that one is set.
func writtenOnce(param *ir.Var) bool {
	word := regexp.MustCompile(`(^|[^\pL\d_])` + regexp.QuoteMeta(param.Name) + `($|[^\pL\d_])`)
	return len(word.FindAllStringIndex(param.Span.File.Text, 2)) == 1
}
