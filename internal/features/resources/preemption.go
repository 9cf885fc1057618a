package resources

import "github.com/gsl-sim/gsl/internal/kernel/process"

// rankHoldings comes with the first request that may preempt, so that other runs pay nothing for the rankings.
func (r *Resources) rankHoldings() {
	if r.ranked {
		return
	}
	r.ranked = true
	for _, p := range r.run.Processes.All() {
		own := process.Find[*holder](p)
		if own == nil {
			continue
		}
		for held := range own.all {
			held.resource.ranking.add(held)
		}
	}
}

// first returns the holder at the head of a queue that is not empty.
func (r *resource) first() *holder {
	first, _ := r.pool.First().Owner.(*holder)
	return first
}

// shortfall counts the units that a claim would lack after it had preempted all that it may.
func (r *resource) shortfall(of *holder) int {
	lacking := of.claim.Units - r.pool.Free
	if !of.preempts {
		return lacking
	}

	own := of.find(r)
	if own != nil && own.priority < of.claim.Priority {
		lacking += own.units
	}
	return lacking - r.ranking.unitsBelow(of.claim.Priority)
}

// preempt serves the head of the queue for as long as taking units from others can.
func (r *resource) preempt() {
	for r.pool.Waiting() > 0 && r.shortfall(r.first()) <= 0 {
		r.makeRoom(r.first())
		r.pool.Give(0)
	}
}

func (r *resource) makeRoom(first *holder) {
	own := first.find(r)
	if own != nil {
		units := own.drop() // for now, since no process preempts itself
		defer own.keep(units)
	}

	for r.pool.Free < first.claim.Units {
		r.ranking.first().preempt()
	}
}

// preempt frees a holding's units, and grants them to no one yet.
func (h *holding) preempt() {
	r, use := h.resource, h.holder.use
	if use != nil && h == &use.holding {
		use.preempted()
		return
	}

	units := h.drop()
	h.lost += units
	r.pool.Free += units
	r.preemptions++
	h.holder.tellOfLoss(r)
}
