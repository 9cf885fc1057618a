package netmodels

import (
	"cmp"
	"slices"
)

// A guarantee is for the links that it was booked on, so a transfer that loses its route asks for it anew.
// The first booking stays what the transfer is judged by, and its renewal is what the links keep.

// latestBooking returns nil for a transfer that asked for no guarantee.
func (t *Transfer) latestBooking() *Booking {
	b := t.Booking()
	if b != nil && b.renewal != nil {
		return b.renewal
	}
	return b
}

// lapse frees the links of a transfer that has lost its route, and notes in its booking which link is to blame and whether it had its guarantee.
func (n *Network) lapse(t *Transfer) {
	b := t.Booking()
	if b == nil {
		return
	}
	own := t.itinerary(0)
	needed := slices.Concat(own.out.Channels, own.back.Channels)
	b.Link = cmp.Or(workingLinks.firstBarred(needed), settledLinks.firstBarred(needed), b.Link)
	b.lapsed = t.heldBooking() != nil
	n.release(t)
}

// hasLapsed reports whether a transfer is to ask for its guarantee when it has a route again.
func (t *Transfer) hasLapsed() bool { return t.Booking() != nil && t.Booking().lapsed }

// renew asks for a lapsed guarantee on the transfer's present route, for the data and the time that are left. A refusal is final.
func (n *Network) renew(t *Transfer) {
	first := t.Booking()
	first.lapsed = false
	first.renewal = new(Booking)

	lead, volume := n.overheads(t)
	switch t.stage {
	case booked: // it begins anew
	case draining:
		lead = 0
	default:
		lead = t.more.rest
	}

	deadline := t.more.Deadline - (n.clock.Now() - first.askedAt)
	if n.book(t, first.renewal, deadline, lead, volume) == NoFailure {
		n.setActive(first.renewal, true)
	}
}

// inOrderOfAdmission sorts transfers with bookings, so that the oldest guarantee has the first claim on a new route.
func inOrderOfAdmission(all []*Transfer) {
	slices.SortFunc(all, func(a, b *Transfer) int { return cmp.Compare(a.Booking().serial, b.Booking().serial) })
}
