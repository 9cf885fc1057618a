package outcomes

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, outcomeFields) }

func outcomeFields(set *entry.Set[Outcomes]) {
	item := func(index int) func(value.Value) value.Value {
		return func(outcome value.Value) value.Value { return outcome.Ref.Items[index] }
	}
	var reasons []string
	for failure := range failures {
		reasons = append(reasons, failure.String())
	}

	fields := entry.ObjectsOf(set, "outcome", func(_ *Outcomes, outcome value.Value) value.Value { return outcome })
	fields.Shown(describe)
	fields.Field("status", "string", "How a computation or a transfer ended.", item(statusItem)).Among("done", "failed", "rejected")
	fields.Field("reason", "string", "Why it was not done.", item(reasonItem)).Among(reasons...)
	fields.Number("duration", "time", "From the call to the end.", func(outcome value.Value) float64 { return outcome.Num })
	fields.Field("losses", "number", "How many of a transfer's data packets were dropped.", item(lossesItem))
	fields.Field("first_loss", "time or nil", "When the first was.", item(firstLossItem))
	fields.Field("late", "bool", "Whether a transfer with a guarantee ended after its deadline.", item(lateItem))
	fields.Field("link", "link or nil", "The one that lacked most for a rejected transfer, or that shrank or failed under a guarantee.", item(linkItem))
	fields.Field("shortfall", "bandwidth", "By how much a rejected transfer's rate was more than its route had spare.", item(shortfallItem))
	fields.Field("earliest", "time or nil", "The first start at which that rate would have fitted for as long.", item(earliestItem))
	fields.Field("delivered", "data", "How much has arrived, over all attempts and places.", item(deliveredItem))
	fields.Field("remaining", "work", "What a computation had left to do when it was interrupted or failed.", item(remainingItem))
}
