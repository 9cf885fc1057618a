package grid

import (
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// The network's policies, as package sim shows them and with their answers checked.

type packetQueue struct {
	*netmodels.Queue
	*Grid
}

// BufferPolicy returns a policy in the form that a buffer takes.
func (g *Grid) BufferPolicy(policy Policy[sim.Buffer]) func(*netmodels.Queue) func(*netmodels.Arrival) netmodels.Verdict {
	return func(q *netmodels.Queue) func(*netmodels.Arrival) netmodels.Verdict {
		judge, k := policy.Decide(new(sim.Queue(facts.New[struct{}](nil, packetQueue{q, g})))), new(facts.Packet)
		public := new(sim.Packet(facts.New(k, nil)))
		return func(arrival *netmodels.Arrival) netmodels.Verdict {
			if judge == nil {
				g.world.Blame(source.Errorf(policy.At, "the buffer policy returns nil for %s", q.Name()).Mendf("return a func(packet *sim.Packet) sim.Verdict"))
				return netmodels.Verdict(sim.Accept)
			}
			k.Size, k.Flow, k.Class, k.IsAck, k.CanMark = arrival.Describe()
			verdict := judge(public)
			if verdict < sim.Accept || verdict > sim.Mark {
				g.world.Blame(source.Errorf(policy.At, "the buffer policy gives a packet at %s the verdict %d", q.Name(), verdict).Mendf("return sim.Accept, sim.Drop or sim.Mark"))
				return netmodels.Verdict(sim.Accept)
			}
			return netmodels.Verdict(verdict)
		}
	}
}

type booking struct {
	*Grid
	transfer *netmodels.Transfer
}

func (b *booking) Ends() (from, to *sim.Host) { return b.Host(b.transfer.From), b.Host(b.transfer.To) }

func (b *booking) Route() (links []*sim.Link) {
	for _, l := range b.transfer.Links() {
		links = append(links, b.Link(l))
	}
	return links
}

// AdmissionPolicy returns a policy in the form that the network takes.
func (g *Grid) AdmissionPolicy(policy Policy[sim.Admission]) func(*netmodels.Transfer, *netmodels.Booking) bool {
	shown, own := new(facts.Booking), &booking{Grid: g}
	public := new(sim.Booking(facts.New(shown, own)))
	return func(t *netmodels.Transfer, b *netmodels.Booking) bool {
		own.transfer = t
		left, _ := g.network.Progress(t)
		*shown = facts.Booking{Size: left, Rate: b.Rate, Start: b.Start, End: b.End, Spare: b.Spare, Capacity: b.Capacity, Class: t.Service().Class, Fits: b.Fits()}
		admitted := policy.Decide(public)
		if admitted && !b.Fits() {
			g.world.Blame(source.Errorf(policy.At, "the admission policy admits a transfer that needs %s where %s is spare", units.FormatBits(b.Rate), units.FormatBits(b.Spare)).
				Mendf("admit it only if booking.Fits()"))
		}
		return admitted
	}
}
