package syntax

import "github.com/gsl-sim/gsl/lang/source"

// A Report completes a diagnostic that is already in a list. Unlike the
// diagnostic itself it is no error, so dropping it loses nothing.
type Report struct{ Filed *source.Diagnostic }

// Mendf sets the advice.
func (r Report) Mendf(format string, args ...any) Report {
	return Report{r.Filed.Mendf(format, args...)}
}

// Relate adds another place.
func (r Report) Relate(at source.Span, message string) Report {
	return Report{r.Filed.Relate(at, message)}
}

// Suggest proposes the candidate that is close to word, if there is one.
func (r Report) Suggest(word string, candidates []string) Report {
	return Report{r.Filed.Suggest(word, candidates)}
}
