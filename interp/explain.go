package interp

import (
	"context"
	"errors"
	"fmt"

	"github.com/gsl-sim/gsl/internal/observers/explain"
)

// A Question names what to explain: a job or a transfer by its id, or with neither the whole run.
type Question struct{ Job, Transfer *int64 }

// An Explanation says where time went. The parts of each account add up to its total.
type Explanation struct {
	// Subject describes the job or the transfer, and is empty for a whole run.
	Subject  string    `json:"subject"`
	Accounts []Account `json:"accounts"`
	// Sampled says that there was too much under way to look at every instant, so the parts are estimates.
	Sampled bool `json:"sampled"`
}

// An Account is the time of some jobs, of some transfers, or of the waits for resources.
type Account struct {
	Name  string  `json:"name"`
	Count int64   `json:"count"`
	Total float64 `json:"total"`
	Parts []Part  `json:"parts"`
}

// A Part is the time that one cause took.
type Part struct {
	Phase  string  `json:"phase"` // of a job
	Cause  string  `json:"cause"`
	Object string  `json:"object"` // the link, store, farm or resource, if the cause has one
	Time   float64 `json:"time"`
}

// ErrNoSubject says that the run has no such job or transfer.
var ErrNoSubject = errors.New("nothing to explain")

// Explain runs the simulation in place of Execute, as far as it must. Expects are not checked.
func (r *Run) Explain(ctx context.Context, q Question) (*Explanation, error) {
	run := r.core()
	defer run.Close()
	explainer := explain.Watch(run, explain.Question(q))
	run.Finish(ctx)

	found := explainer.Explanation()
	switch {
	case found.Subject != "" || q == Question{}:
		return explanationOf(found), run.Failure()
	case run.Failure() != nil:
		return nil, run.Failure()
	case q.Job != nil:
		return nil, fmt.Errorf("%w: there is no job %d\n  gsl run --out lists the ids in jobs.csv", ErrNoSubject, *q.Job)
	}
	return nil, fmt.Errorf("%w: there is no transfer %d\n  gsl run --out lists the ids in transfers.csv", ErrNoSubject, *q.Transfer)
}

func explanationOf(found explain.Explanation) *Explanation {
	accountOf := func(a explain.Account) Account {
		return Account{Name: a.Name, Count: a.Count, Total: a.Total, Parts: convert(a.Parts, func(p explain.Part) Part { return Part(p) })}
	}
	return &Explanation{Subject: found.Subject, Accounts: convert(found.Accounts, accountOf), Sampled: found.Sampled}
}
