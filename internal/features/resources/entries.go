// Package resources is the kind resource: a number of units that processes acquire, use and release.
package resources

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, resourceKind, acquireVerb, releaseVerb, useVerb, heldVerb, resourceFields, usageFields, inspections)
}

type entries = entry.Set[Resources]

func resourceKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "resource", Form: vocab.Named, Result: "resource",
		Help: "A number of units that processes acquire and release, with a queue: servers, licences, tape drives.",
	})
	capacity := kind.Param(vocab.Param{Name: "capacity", Type: "number", Default: "1", Bound: vocab.Whole, Varies: true, Help: "the number of units"})

	kind.Declares(func(r *Resources, d entry.Declaration) (value.Value, error) {
		capacities, err := r.profiles.SignalOf(d.Arg(capacity))
		if err != nil {
			return value.Value{}, err
		}
		if capacities.IsZero() && !r.hasUseForNone() {
			return value.Value{}, d.Arg(capacity).Errorf("%s has no units, and nothing asks for any or adds any", d.Name).Mendf("give it a capacity of 1 or more")
		}
		return r.add(d.Name, capacities), nil
	})
}

func acquireVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "acquire", Result: "bool", Effects: vocab.NeedsProcess,
		Help: "Queues for units of a resource. Returns false, with none taken, after a time-out or an interrupt.",
	})
	resource := verb.Takes("resource", "resource")
	var params requestParams
	params.units = addUnits(&verb.Params)
	params.priority = addPriority(&verb.Params)
	params.timeout = verb.Timeout()
	params.preempt = addPreempt(&verb.Params)

	verb.Does(func(r *Resources, call entry.Call) (value.Value, error) {
		return r.Acquire(call.Value(resource), params.request(call))
	})
}

func useVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "use", Result: "usage", Effects: vocab.NeedsProcess,
		Help: "Acquires units of a resource, keeps them for a time, and releases them. If it is preempted, it queues again for the time that is left.",
	})
	resource := verb.Takes("resource", "resource")
	time := verb.Required("time", "time", vocab.NotNegative, "how long")
	var params requestParams
	params.priority = addPriority(&verb.Params)
	params.preempt = addPreempt(&verb.Params)
	params.units = addUnits(&verb.Params)
	params.timeout = verb.Optional("timeout", "time", vocab.NotNegative, "how long to wait at most before it first gets them")

	verb.Does(func(r *Resources, call entry.Call) (value.Value, error) {
		return r.Use(call.Value(resource), call.Number(time), params.request(call))
	})
}

// requestParams are those that acquire and use share, each in its own order.
type requestParams struct{ units, priority, preempt, timeout entry.Param }

func (p requestParams) request(call entry.Call) Request {
	return Request{Units: call.Int(p.units), Priority: call.Number(p.priority), Preempt: call.Bool(p.preempt), Timeout: call.Value(p.timeout)}
}

func addUnits(params *entry.Params) entry.Param { return params.Count("units", "1", "how many") }

func addPriority(params *entry.Params) entry.Param {
	return params.Default("priority", "number", "0", vocab.Finite, "higher ones go first; equal ones in order of arrival")
}

func addPreempt(params *entry.Params) entry.Param {
	return params.Flag("preempt", false, "whether to take units from holders of lower priority")
}

func releaseVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "release", Effects: vocab.NeedsProcess,
		Help: "Gives back units that the process holds. One that ends gives back all of its own.",
	})
	resource := verb.Takes("resource", "resource")
	units := verb.Count("units", "1", "how many")

	verb.Acts(func(r *Resources, call entry.Call) error {
		return r.Release(call.Value(resource), call.Int(units))
	})
}

func heldVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "held", Result: "number", Effects: vocab.NeedsProcess,
		Help: "The units of a resource that the running process holds. After a preemption that is 0.",
	})
	resource := verb.Takes("resource", "resource")

	verb.Answers(func(r *Resources, call entry.Call) value.Value { return value.Number(r.Held(call.Value(resource))) })
}

func resourceFields(set *entries) {
	fields := entry.ObjectsOf(set, "resource", (*Resources).at)
	fields.Named(func(r *resource) string { return r.name })
	capacity := fields.Count("capacity", "Its number of units.", func(r *resource) int { return r.capacity })
	fields.Settable(capacity, vocab.Whole, func(r *resource, to value.Value) error {
		r.setCapacity(int(to.Num))
		return nil
	})
	fields.Count("used", "The units that are held.", (*resource).used)
	fields.Count("waiting", "The processes in its queue.", func(r *resource) int { return r.pool.Waiting() })
	fields.Number("utilization", "number", "The share of its units' time that they were held, since the warm-up.", func(r *resource) float64 { return r.summary().Utilization })
	fields.Count("preemptions", "How often a holder has lost its units, since the warm-up.", func(r *resource) int { return r.preemptions })
}

func inspections(set *entries) {
	set.Inspects(func(in *usage.Inspection) {
		requests := in.Calls("acquire", "use")
		if in.HasGo || usage.AnyGives(requests, "priority") {
			return
		}
		for _, request := range requests {
			in.Ignore(request, "where all requests have the same priority", "give this one a higher one, as in priority = 1", "preempt")
		}
	})
}
