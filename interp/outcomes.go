package interp

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// An outcome fits into one value: the duration, and an object for the rest. Most share that object with all that ended the same way.

// The items of that object.
const (
	statusItem = iota
	reasonItem
	lossesItem
	firstLossItem
	lateItem
	linkItem
	shortfallItem
	earliestItem
)

func (r *Run) outcomeNatives() natives {
	for failure := range grid.Failures {
		r.outcomes[failure].Items = []value.Value{
			statusItem: value.String(statusOf(failure)), reasonItem: value.String(failure.String()), firstLossItem: value.Nil(), linkItem: value.Nil(), earliestItem: value.Nil(),
		}
	}
	table := natives{"outcome.duration": query(func(args []value.Value) value.Value { return value.Number(args[0].Num) })}
	addItemFields(table, "outcome", "status", "reason", "losses", "first_loss", "late", "link", "shortfall", "earliest")
	return table
}

func statusOf(failure grid.Failure) string {
	switch failure {
	case grid.NoFailure:
		return "done"
	case grid.NoBandwidth, grid.TooSoon, grid.Refused:
		return "rejected"
	}
	return "failed"
}

func (r *Run) outcome(p *process, e grid.Failure) value.Value {
	return value.Value{Num: r.clock.Now() - p.since, Ref: &r.outcomes[e]}
}

func ownItems(outcome *value.Value) []value.Value {
	outcome.Ref = &value.Object{Items: slices.Clone(outcome.Ref.Items)}
	return outcome.Ref.Items
}

func withLosses(outcome value.Value, losses int64, first float64) value.Value {
	if losses > 0 {
		items := ownItems(&outcome)
		items[lossesItem], items[firstLossItem] = value.Number(losses), value.Number(first)
	}
	return outcome
}

// transferOutcome adds what a transfer has to say of its packets and its guarantee.
func (r *Run) transferOutcome(t *transfer, e grid.Failure) value.Value {
	losses, first := t.Losses()
	outcome, b := withLosses(r.outcome(t.sender, e), losses, first), t.Booking()
	if b == nil || e == grid.NoFailure && !b.Late(r.clock.Now()) {
		return outcome
	}
	items := ownItems(&outcome)
	if items[lateItem] = value.Bool(e == grid.NoFailure); b.Link != nil {
		items[linkItem] = value.Number(b.Link.ID())
	}
	if t.Failure == netmodels.NoBandwidth {
		if items[shortfallItem] = value.Number(b.Rate - b.Spare); !math.IsInf(b.Earliest, 1) {
			items[earliestItem] = value.Number(b.Earliest)
		}
	}
	return outcome
}

func (r *Run) describeOutcome(outcome value.Value) string {
	items := outcome.Ref.Items
	status, shortfall := items[statusItem].Ref.Text, items[shortfallItem].Num
	switch {
	case status != "rejected" && items[lateItem].Num == 0:
		return status + " after " + seconds(outcome.Num)
	case status != "rejected":
		return status + " after " + seconds(outcome.Num) + ", which is late"
	case shortfall == 0:
		return status + ": " + items[reasonItem].Ref.Text
	}
	lacking, earliest := "the window", "no start would fit"
	if !items[linkItem].IsNil() {
		lacking = r.link(items[linkItem]).Name()
	}
	if !items[earliestItem].IsNil() {
		earliest = "a start at " + seconds(items[earliestItem].Num) + " would fit"
	}
	return status + ": " + lacking + " lacks " + units.FormatBits(shortfall) + "; " + earliest
}
