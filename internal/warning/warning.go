// Package warning is the one form in which gsl says that a result is likely not what the user meant.
package warning

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
)

// mostOfACode keeps a generated script from burying the other warnings under those of one kind.
const mostOfACode = 20

// A Warning changes no result.
type Warning fields

type fields = struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	// Place is "file:line:column", or empty if no line is to blame.
	Place string `json:"place"`
	Mend  string `json:"mend"`
	// Span is the same place, with no file if there is none or the warning has been stored.
	Span source.Span `json:"-"`
}

// Convert turns these warnings into those of interp, or back. That has a type of its own, so that a release does not freeze this one.
func Convert[To, From ~fields](all []From) []To {
	converted := make([]To, len(all))
	for i, w := range all {
		converted[i] = To(w)
	}
	return converted
}

// At returns a warning about a place, which may be the zero one.
func At(span source.Span, code, format string, args ...any) Warning {
	return Warning{Code: code, Message: fmt.Sprintf(format, args...), Span: span}
}

// New returns a warning with no place.
func New(code, format string, args ...any) Warning { return At(source.Span{}, code, format, args...) }

// Mendf returns the warning with some advice.
func (w Warning) Mendf(format string, args ...any) Warning {
	w.Mend = fmt.Sprintf(format, args...)
	return w
}

// String gives the place, the message and the code, then the line with the spot marked, then the mend.
func (w Warning) String() string {
	shown := source.Diagnostic{Span: w.Span, Message: fmt.Sprintf("warning: %.2000s [%s]", w.Message, w.Code), Mend: w.Mend}
	if w.Span.File == nil && w.Place != "" {
		return source.Printable(w.Place) + ": " + shown.Error()
	}
	return shown.Error()
}

// Sift returns the warnings to show, with their places filled in, and never nil.
// It drops those whose codes are allowed, and gives those with one message as one.
func Sift(all []Warning, allowed []string) []Warning {
	type text struct{ code, message string }
	places := map[text]map[source.Span]bool{}
	counts := map[string]int{}

	shown := []Warning{}
	for _, w := range all {
		said := text{w.Code, w.Message}
		if places[said] == nil {
			places[said] = map[source.Span]bool{}
			counts[w.Code]++
			if counts[w.Code] <= mostOfACode && !slices.Contains(allowed, w.Code) {
				shown = append(shown, w)
			}
		}
		places[said][w.Span] = true
	}

	seen := map[string]int{}
	for i := range shown {
		w := &shown[i]
		repeats := len(places[text{w.Code, w.Message}]) - 1
		if repeats > 0 {
			w.Message += fmt.Sprintf(" (here and at %d more)", repeats)
		}
		seen[w.Code]++
		if seen[w.Code] == mostOfACode && counts[w.Code] > mostOfACode {
			w.Message += fmt.Sprintf(" (%d more of this kind are not shown)", counts[w.Code]-mostOfACode)
		}
		if w.Span.File != nil {
			w.Place = w.Span.String()
		}
	}
	return shown
}

// CheckCode returns an error, with no place, unless there is such a code.
func CheckCode(code string) error {
	if slices.Contains(Codes(), code) {
		return nil
	}
	return source.Errorf(source.Span{}, "no warning has the code %q", code).Mendf("the codes are %s", source.List(Codes(), "and")).Suggest(code, Codes())
}
