// Package outcomes is the type outcome, which computations, transfers and file operations give.
// An outcome fits into one value: the duration, and an object for the rest. Most share that object with all that ended the same way.
package outcomes

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/partition"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// The items of that object.
const (
	statusItem = iota
	reasonItem
	lossesItem
	firstLossItem
	lateItem
	linkItem
	linkNameItem
	shortfallItem
	earliestItem
	deliveredItem
	remainingItem
)

// failures counts those of package grid, with the one that it does not export.
const failures grid.Failure = partition.Failure + 1

// Outcomes holds the shared objects of one run.
type Outcomes struct {
	clock  *engine.Clock
	shared [failures]value.Object
	// countsData is false where nothing can read the field delivered.
	countsData bool
	latest     [failures]*value.Object // with that field
}

func start(run *kernel.Run) *Outcomes {
	mayRead := run.Script.Loading.Open || run.Script.Usage().ReadsField("outcome.delivered")
	return &Outcomes{clock: run.Clock, countsData: mayRead}
}

// CountData is for code whose reading of the field delivered the script's text does not show.
func (o *Outcomes) CountData() { o.countsData = true }

// Of returns the outcome of what a process has been blocked in until now.
func (o *Outcomes) Of(p *process.Process, failure grid.Failure) value.Value {
	object := &o.shared[failure]
	if object.Items == nil {
		object.Items = itemsOf(failure)
	}
	return value.Value{Num: o.clock.Now() - p.Since(), Ref: object}
}

// OfData is Of for what moves data. It asks what was delivered only if that can be read, and shares its object with the one before if they are alike.
func (o *Outcomes) OfData(p *process.Process, failure grid.Failure, delivered func() float64) value.Value {
	outcome := o.Of(p, failure)
	if !o.countsData {
		return outcome
	}

	bytes, latest := delivered(), o.latest[failure]
	if latest != nil && latest.Items[deliveredItem].Num == bytes {
		outcome.Ref = latest
		return outcome
	}
	ownItems(&outcome)[deliveredItem] = value.Number(bytes)
	o.latest[failure] = outcome.Ref
	return outcome
}

func itemsOf(failure grid.Failure) []value.Value {
	status := "failed"
	switch failure {
	case grid.NoFailure:
		status = "done"
	case grid.NoBandwidth, grid.TooSoon, grid.Refused:
		status = "rejected"
	}
	return []value.Value{
		statusItem:    value.String(status),
		reasonItem:    value.String(failure.String()),
		firstLossItem: value.Nil(),
		linkItem:      value.Nil(),
		earliestItem:  value.Nil(),
		deliveredItem: value.Number(0),
		remainingItem: value.Number(0),
	}
}

func ownItems(outcome *value.Value) []value.Value {
	outcome.Ref = &value.Object{Items: slices.Clone(outcome.Ref.Items)}
	return outcome.Ref.Items
}

// OfWork is Of for a computation, which has some work left unless it is done.
func (o *Outcomes) OfWork(p *process.Process, failure grid.Failure, left float64) value.Value {
	outcome := o.Of(p, failure)
	if failure != grid.NoFailure && left > 0 {
		ownItems(&outcome)[remainingItem] = value.Number(left)
	}
	return outcome
}

// WithLosses adds the packets that were dropped.
func WithLosses(outcome value.Value, losses int64, first float64) value.Value {
	items := ownItems(&outcome)
	items[lossesItem] = value.Number(losses)
	items[firstLossItem] = value.Number(first)
	return outcome
}

// WithBrokenGuarantee adds why a booking was not given or not kept.
func WithBrokenGuarantee(outcome value.Value, booking *netmodels.Booking, failure grid.Failure) value.Value {
	items := ownItems(&outcome)
	items[lateItem] = value.Bool(failure == grid.NoFailure)
	if booking.Link != nil {
		items[linkItem] = value.Number(booking.Link.ID())
		items[linkNameItem] = value.String(booking.Link.Name())
	}
	if failure != grid.NoBandwidth {
		return outcome
	}

	items[shortfallItem] = value.Number(booking.Rate - booking.Spare)
	if !math.IsInf(booking.Earliest, 1) {
		items[earliestItem] = value.Number(booking.Earliest)
	}
	return outcome
}

// ForGo returns an outcome as Go code has it.
func ForGo(outcome value.Value) sim.Outcome {
	items := outcome.Ref.Items
	reason := items[reasonItem].Ref.Text
	return sim.Outcome{
		Done: reason == "", Reason: reason, Duration: sim.Time(outcome.Num),
		Delivered: sim.Data(items[deliveredItem].Num), Remaining: sim.Work(items[remainingItem].Num),
	}
}

// Status returns that field of an outcome.
func Status(outcome value.Value) string { return outcome.Ref.Items[statusItem].Ref.Text }

func describe(outcome value.Value) string {
	items := outcome.Ref.Items
	status, shortfall := items[statusItem].Ref.Text, items[shortfallItem].Num
	switch {
	case status != "rejected" && items[lateItem].Num == 0:
		return status + " after " + say.Seconds(outcome.Num)
	case status != "rejected":
		return status + " after " + say.Seconds(outcome.Num) + ", which is late"
	case shortfall == 0:
		return status + ": " + items[reasonItem].Ref.Text
	}

	lacking := "the window"
	if !items[linkItem].IsNil() {
		lacking = items[linkNameItem].Ref.Text
	}
	earliest := "no start would fit"
	if !items[earliestItem].IsNil() {
		earliest = "a start at " + say.Seconds(items[earliestItem].Num) + " would fit"
	}
	return status + ": " + lacking + " lacks " + units.FormatBits(shortfall) + "; " + earliest
}
