package usage

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
)

// An Inspection gathers the keys and arguments that do nothing, whatever the params are.
// There is no warning where a param chooses the model or the policy, since the script may then tune each.
type Inspection struct {
	*Usage
	Loading
	found []warning.Warning
}

// Warnings returns what has been found, in the order of the text.
func (in *Inspection) Warnings() []warning.Warning {
	slices.SortStableFunc(in.found, func(a, b warning.Warning) int {
		return cmp.Or(cmp.Compare(a.Span.File.Path, b.Span.File.Path), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	return in.found
}

// Warn says that something has no effect.
func (in *Inspection) Warn(at source.Span, message, mend string) {
	in.found = append(in.found, warning.At(at, warning.IgnoredKey, "%s", message).Mendf("%s", mend))
}

// Ignore warns of those of some keys that a use gives.
func (in *Inspection) Ignore(use Use, circumstance, mend string, keys ...string) {
	for _, key := range keys {
		given := use.Given(key)
		if given != nil {
			in.Warn(given.Span, key+" does nothing "+circumstance, mend)
		}
	}
}

// A Choice is what a use has chosen. Its form has a place for the name, as in "policy = %s".
type Choice struct {
	Use  Use
	Form string
	Name string // empty if the text does not say
}

// OnlyUnder warns of some keys, unless the choice is one of those that use them.
func (in *Inspection) OnlyUnder(choice Choice, users []string, keys ...string) {
	if choice.Name == "" || slices.Contains(users, choice.Name) {
		return
	}
	mend := "remove it, or use " + fmt.Sprintf(choice.Form, source.List(users, "or"))
	in.Ignore(choice.Use, "under "+fmt.Sprintf(choice.Form, choice.Name), mend, keys...)
}

// AnyGives reports whether any of some uses gives any of some keys.
func AnyGives(uses []Use, keys ...string) bool {
	return slices.ContainsFunc(uses, func(use Use) bool { return use.Gives(keys...) })
}
