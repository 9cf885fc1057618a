// Package guarantees is the admission of transfers that ask for a deadline or a rate, and the account of what became of them.
package guarantees

import (
	"fmt"
	"math"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, networkVerb, guaranteesVerb, guaranteesFields)
}

type entries = entry.Set[Guarantees]

const topic = "The platform"

// AdmissionKey is that of the kind network.
func AdmissionKey() vocab.Param {
	key := entry.ChoiceOf("admission", "if_fits", "which transfers get the guarantee that they ask for", "if_fits")
	return policy.Key(key, "Admission", "func(booking *sim.Booking) bool")
}

func networkVerb(set *entries) {
	set.Choice("if_fits", "Admission: a guarantee is given if every link of the route has its rate spare throughout.")

	verb := set.Verb(topic, vocab.Entry{Name: "network", Form: vocab.Bare, Result: "network", Effects: vocab.NeedsRun, Help: "The network, whose admission a process may assign."})
	verb.Answers(func(*Guarantees, entry.Call) value.Value { return value.Value{} })

	fields := entry.ObjectsOf(set, "network", func(g *Guarantees, _ value.Value) *Guarantees { return g })
	fields.Shown(func(*Guarantees) string { return "network" })
	fields.Policy(AdmissionKey(), func(g *Guarantees) *policy.Slot { return g.Admission })
}

func guaranteesVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{
		Name: "guarantees", Result: "guarantees", Effects: vocab.NeedsRun,
		Help: "What has become of the transfers that asked for a guarantee, since the warm-up.",
	})
	name := verb.Optional("class", "string", vocab.Unbounded, "only those of this class")
	rate := verb.Optional("rate", "bandwidth", vocab.Positive, "only those with no class that asked for this rate")

	verb.Answers(func(g *Guarantees, call entry.Call) value.Value {
		summary := g.Summary()
		g.run.Machine.Spend(len(g.transfers.Live()) + 20*len(summary.Classes))

		counts := summary.Counts
		switch {
		case call.Given(name):
			counts = summary.of(func(c Class) bool { return c.Name == call.Text(name) })
		case call.Given(rate):
			counts = summary.of(func(c Class) bool { return math.Abs(c.Rate/call.Number(rate)-1) < 1e-12 })
		}
		return value.Handle(&counts)
	})
}

func guaranteesFields(set *entries) {
	fields := entry.ObjectsOf(set, "guarantees", func(_ *Guarantees, v value.Value) Counts { return *value.Owner[Counts](v) })
	fields.Shown(func(c Counts) string {
		return fmt.Sprintf("%v requests, %v rejected, %v missed", float64(c.Requests), float64(c.Rejected), float64(c.Missed))
	})
	fields.Count("requests", "How many asked.", func(c Counts) int { return int(c.Requests) })
	fields.Count("rejected", "How many were turned down.", func(c Counts) int { return int(c.Rejected) })
	fields.Number("blocking", "number", "rejected / requests.", Counts.Blocking)
	fields.Count("missed", "Those admitted that were late, or that the network failed.", func(c Counts) int { return int(c.Missed) })
	fields.Count("lost", "Those that lost their route and were refused on the new one, so that they went on with no guarantee.", func(c Counts) int { return int(c.Lost) })
	fields.Number("res_uti", "number", "The sum over those admitted of rate / the route's capacity.", func(c Counts) float64 { return c.ResUti })
	fields.Number("res_uti_op", "number", "The sum over those done of the rate that they achieved / the route's capacity.", func(c Counts) float64 { return c.ResUtiOp })
}
