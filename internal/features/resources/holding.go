package resources

import "github.com/gsl-sim/gsl/internal/pool"

// A holding is all that a process has acquired of a resource, or what it has for a use.
type holding struct {
	resource *resource
	holder   *holder
	units    int
	lost     int     // to preemptions, and not yet released
	priority float64 // the highest of its requests
	arrival  uint64  // that of the latest
	rank
}

// grow adds the units of a claim that has been granted.
func (h *holding) grow(claim *pool.Claim) {
	had := h.drop()
	if had == 0 || claim.Priority > h.priority {
		h.priority = claim.Priority
	}
	h.arrival = claim.Arrival()
	h.keep(had + claim.Units)
}

// drop empties it, and returns the units that it had.
func (h *holding) drop() int {
	units := h.units
	if units > 0 && h.resource.all.ranked {
		h.resource.ranking.remove(h)
	}
	h.units = 0
	return units
}

// keep fills one that is empty.
func (h *holding) keep(units int) {
	h.units = units
	if units > 0 && h.resource.all.ranked {
		h.resource.ranking.add(h)
	}
}
