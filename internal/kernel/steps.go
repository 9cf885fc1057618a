package kernel

import "github.com/gsl-sim/gsl/internal/say"

const (
	defaultSteps = 1e9
	// stepsPerObject lets the budget for one instant grow with the size of the scenario.
	stepsPerObject = 2000
	pollSteps      = 1 << 17
)

// A stepBudget stops code that keeps running while the clock stands still.
type stepBudget struct {
	limit   float64
	instant int64 // the machine's steps when this instant began
	// A refusal of memory ends the code that is running, at its next poll. Code that a session runs later may go on.
	refusal   error
	refusedIn int64 // the instant
}

// LimitSteps sets how much a script may do at one instant.
func (r *Run) LimitSteps(steps float64) {
	r.steps.limit = steps
	r.Machine.Checkpoint = 0
}

// NewInstant gives the code that runs next a full budget.
func (r *Run) NewInstant() { r.steps.instant = r.Machine.Steps }

// Spend counts the steps of code outside the machine, and returns an error if that must stop.
func (r *Run) Spend(steps int) error {
	r.Machine.Spend(steps)
	if r.Machine.Steps > r.Machine.Checkpoint {
		return r.poll()
	}
	return r.failure
}

// poll is called by the machine from loops and calls.
func (r *Run) poll() error {
	budget := &r.steps
	if budget.refusal != nil && budget.refusedIn == budget.instant {
		return budget.refusal
	}

	nodes, objects := r.Setup.Size()
	left := budget.limit + stepsPerObject*float64(nodes+objects) - float64(r.Machine.Steps-budget.instant)
	if left < 0 {
		return say.Errorf("endless loop: the script keeps running while the clock stays at %s", say.Seconds(r.Clock.Now())).
			Mendf("let time pass in the loop, as with wait; if all this work is meant, raise the limit with run { steps = %g }", 10*budget.limit)
	}
	r.Machine.Checkpoint = r.Machine.Steps + int64(min(left, pollSteps))
	return r.Heartbeat()
}

// Heartbeat shows progress, and returns an error if the run is cancelled or out of memory. Long work calls it every few milliseconds.
func (r *Run) Heartbeat() error {
	if r.Options.OnProgress != nil {
		r.Options.OnProgress(r.Clock.Now(), r.Until, r.Clock.Events())
	}
	err := r.Context.Err()
	if err != nil {
		return err
	}
	return r.Memory.Check(0)
}

func (r *Run) refuse(err error) {
	r.Fail(err)
	r.steps.refusal = err
	r.steps.refusedIn = r.steps.instant
	r.Machine.Checkpoint = 0
}
