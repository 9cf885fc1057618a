package resources

import (
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// The result of a use is like an outcome, but what remains of it is a time. It is the duration, and an object for the rest.

// The items of that object.
const (
	statusItem = iota
	reasonItem
	remainingItem
)

// An ending is the reason why a use was not done.
type ending string

const (
	done        ending = ""
	interrupted ending = "interrupted"
	timedOut    ending = "timeout"
)

func resultObject(status string, how ending, remaining float64) *value.Object {
	return &value.Object{Items: []value.Value{statusItem: value.String(status), reasonItem: value.String(string(how)), remainingItem: value.Number(remaining)}}
}

func (u *use) result(how ending) value.Value {
	result := value.Value{Num: u.resource.now() - u.holder.process.Since(), Ref: u.resource.all.doneObject}
	if how != done {
		result.Ref = resultObject("failed", how, u.left)
	}
	return result
}

// UsageForGo returns the result of a use as Go code has it.
func UsageForGo(result value.Value) sim.Usage {
	items := result.Ref.Items
	reason := items[reasonItem].Ref.Text
	return sim.Usage{Done: reason == "", Reason: reason, Duration: sim.Time(result.Num), Remaining: sim.Time(items[remainingItem].Num)}
}

func usageFields(set *entries) {
	item := func(index int) func(value.Value) value.Value {
		return func(result value.Value) value.Value { return result.Ref.Items[index] }
	}

	fields := entry.ObjectsOf(set, "usage", func(_ *Resources, result value.Value) value.Value { return result })
	fields.Shown(func(result value.Value) string {
		return result.Ref.Items[statusItem].Ref.Text + " after " + say.Seconds(result.Num)
	})
	fields.Field("status", "string", "How a use ended.", item(statusItem)).Among("done", "failed")
	fields.Field("reason", "string", "Why it was not done.", item(reasonItem)).Among(string(done), string(interrupted), string(timedOut))
	fields.Number("duration", "time", "From the call to the end, with all its waits.", func(result value.Value) float64 { return result.Num })
	fields.Field("remaining", "time", "What was left of its time.", item(remainingItem))
}
