package gocode

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/deadlock"
	"github.com/gsl-sim/gsl/lang/vocab"
)

func messageVerbs() []string {
	return []string{"SendMessage", "Post", "RecvMessage", "RecvMessageWithin", "Put", "PutWithin", "Take", "TakeWithin"}
}

// uses reports whether the snippets have any of some methods of sim.Process.
func (c *Code) uses(verbs ...string) bool {
	return c.program != nil && slices.ContainsFunc(verbs, func(verb string) bool { return c.program.Verbs[verb] })
}

// A power is what some verbs tell the search for deadlocks. They need an object of one of some types.
type power struct {
	effects        vocab.Effects
	verbs, objects []string
}

func powers() []power {
	return []power{
		{vocab.Controls | deadlock.Aborts, []string{"Kill", "Interrupt"}, []string{"process"}},
		{vocab.Controls, []string{"Partition"}, nil}, // it frees only a transfer that stands still, and any code can get hosts
		{deadlock.MayPut, []string{"Put", "PutWithin", "PutAmount", "PutAmountWithin"}, []string{"channel", "stock"}},
		{deadlock.MayTake, []string{"Take", "TakeWithin", "TakeAmount", "TakeAmountWithin"}, []string{"channel", "stock"}},
		{deadlock.MayPreempt, []string{"Acquire", "AcquireWithin", "Use", "UseWithin"}, []string{"resource"}},
		{vocab.Controls | deadlock.MayAddUnits, []string{"SetCapacity"}, []string{"resource"}},
	}
}

// addEffects takes a function to use any verb that the snippets have. One that they lack may use any for which it can get an object.
func (c *Code) addEffects(f *function) {
	e := f.entry
	if e.Effects&vocab.NeedsProcess == 0 {
		return
	}
	reachable := c.message.text
	for _, param := range e.Params {
		reachable += " " + param.Type
	}

	for _, p := range powers() {
		if c.uses(p.verbs...) || !f.written && mentionsAny(reachable, p.objects...) {
			e.Effects |= p.effects
		}
	}
}
