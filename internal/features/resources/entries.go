// Package resources is the kind resource: a number of units that processes acquire and release.
package resources

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, resourceKind, acquireVerb, releaseVerb, resourceFields)
}

type entries = entry.Set[Resources]

func resourceKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "resource", Form: vocab.Named, Result: "resource",
		Help: "A number of units that processes acquire and release, with a queue: servers, licences, tape drives.",
	})
	capacity := kind.Count("capacity", "1", "the number of units")

	kind.Declares(func(r *Resources, d entry.Declaration) (value.Value, error) {
		return r.add(d.Name, d.Int(capacity)), nil
	})
}

func acquireVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "acquire", Result: "bool", Effects: vocab.NeedsProcess,
		Help: "Queues for units of a resource. Returns false, with none taken, after a time-out or an interrupt.",
	})
	resource := verb.Takes("resource", "resource")
	units := verb.Count("units", "1", "how many")
	priority := verb.Default("priority", "number", "0", vocab.Finite, "higher ones go first; equal ones in order of arrival")
	timeout := verb.Timeout()

	verb.Does(func(r *Resources, call entry.Call) (value.Value, error) {
		return r.at(call.Value(resource)).acquire(call.Int(units), call.Number(priority), call.Value(timeout))
	})
}

func releaseVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "release", Effects: vocab.NeedsProcess,
		Help: "Gives back units that the process holds. One that ends gives back all of its own.",
	})
	resource := verb.Takes("resource", "resource")
	units := verb.Count("units", "1", "how many")

	verb.Acts(func(r *Resources, call entry.Call) error {
		return r.at(call.Value(resource)).release(call.Int(units))
	})
}

func resourceFields(set *entries) {
	fields := entry.ObjectsOf(set, "resource", (*Resources).at)
	fields.Named(func(r *resource) string { return r.name })
	fields.Count("capacity", "Its number of units.", func(r *resource) int { return r.capacity })
	fields.Count("used", "The units that are held.", (*resource).used)
	fields.Count("waiting", "The processes in its queue.", func(r *resource) int { return r.pool.Waiting() })
	fields.Number("utilization", "number", "The time average of used / capacity since the warm-up.", func(r *resource) float64 { return r.summary().Utilization })
}
