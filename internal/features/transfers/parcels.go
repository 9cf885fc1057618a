package transfers

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Parcel is a transfer that no process waits for. It is counted and written out like any other. Its owner may use it again when it has ended.
type Parcel struct {
	Transfer
	// Owner fires when it has ended.
	Owner engine.Handler
}

// Dispatch starts one.
func (t *Transfers) Dispatch(p *Parcel, request *Request) error {
	p.Done = p
	p.prepare(t, request)
	err := p.begin(t.nextID)
	if err != nil {
		return topology.ExplainRoute(err)
	}
	t.nextID++
	return nil
}

// Fire is called by the network when it has ended.
func (p *Parcel) Fire() {
	p.account(p.Failure == netmodels.NoFailure)
	p.Owner.Fire()
}
