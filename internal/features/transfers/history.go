package transfers

import (
	"math"

	"github.com/gsl-sim/gsl/netmodels"
)

// A History is that of one transfer. Figures that do not apply are not finite.
type History struct {
	ID                  int64
	From, To            string
	Size                float64
	Start, Finish       float64
	Status              string
	Delivered           float64
	Class               string
	Losses              int64
	FirstLoss           float64
	Rate, Deadline      float64
	Link                string
	Shortfall, Earliest float64
}

// Begins returns the start that it has asked for, which may be still to come.
func (t *Transfer) Begins() float64 { return max(t.Asked, t.Service().Start) }

// Delivered returns the bytes that have arrived.
func (t *Transfer) Delivered() float64 {
	left, _ := t.all.topology.Network.Progress(&t.Transfer)
	return t.Size - left
}

// History is for the hook Ended.
func (t *Transfer) History(status Status) History {
	model, none := t.all.topology.Model, math.NaN()
	h := History{
		ID: t.ID, From: model.Name(t.From), To: model.Name(t.To), Size: t.Size, Class: t.Service().Class,
		Start: t.Begins(), Finish: none, Status: status.String(), Delivered: t.Delivered(),
		Rate: none, Deadline: none, Shortfall: none, Earliest: none,
	}
	h.Losses, h.FirstLoss = t.Losses()
	if status != Unfinished {
		h.Finish = t.all.run.Clock.Now()
		h.Start = min(h.Start, h.Finish) // it may end before the start that it asked for
	}

	booking := t.Booking()
	if booking == nil {
		return h
	}
	h.Rate = booking.Rate
	h.Deadline = booking.End
	if booking.Link != nil && (status != Done || booking.Late(h.Finish)) {
		h.Link = booking.Link.Name()
	}
	if t.Failure == netmodels.NoBandwidth {
		h.Shortfall = booking.Rate - booking.Spare
		h.Earliest = booking.Earliest
	}
	return h
}
