package recording

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// A flight is a message with what is needed to give it its rows, hosts and line once it is known to touch the window.
type flight struct {
	Message
	serial           int64
	sender, receiver *actor
	from, to         netmodels.Node
	at               source.Span
}

func (r *recorder) followMessages() {
	r.flights = map[int64]*flight{}
	all := kernel.State[messages.Messages](r.run)
	all.Sent.Add(r.messageSent)
	all.Settled.Add(r.messageSettled)
}

func (r *recorder) messageSent(m messages.Message) {
	if !r.following() {
		return
	}
	sender, receiver := r.actorOf(m.Sender), r.actorOf(m.Receiver)
	if !sender.chosen && (receiver == nil || !receiver.chosen) {
		return
	}

	f := &flight{
		Message: Message{From: None, Sent: r.now(), Size: m.Size, Posted: m.Posted},
		serial:  m.Serial, sender: sender, receiver: receiver, from: topology.HostOf(m.Sender), to: topology.HostOf(m.Receiver), at: m.At,
	}
	f.Value, f.Kind = r.valueOf(m)
	if r.inWindow() {
		f.From = r.rowOf(sender) // now, since a spawned one may end before its message does
	}
	r.flights[m.Serial] = f
}

// valueOf needs the value's type, which the call that sends it has. Go code sends plain numbers.
func (r *recorder) valueOf(m messages.Message) (text, kind string) {
	if m.Sender.InRoutine() {
		return r.run.Show(m.Value, &ir.Type{Kind: ir.Number}), ""
	}
	call := m.Sender.Call()
	given := call.Args[slices.IndexFunc(call.Entry.Params, func(p vocab.Param) bool { return p.Name == "value" })]
	if given == nil {
		return "", ""
	}
	return shorten(r.run.ShowQuoted(m.Value, given.Type), longestText), kindOf(m.Value, given.Type)
}

func (r *recorder) messageSettled(serial int64, fate messages.Fate) {
	f := r.flights[serial]
	if f == nil || r.closed {
		return
	}
	delete(r.flights, serial)

	f.Fate = Delivered
	if fate != messages.Delivered {
		f.Fate = Lost
		f.Why = fate.String()
	}
	r.land(f, r.now())
}

func (r *recorder) land(f *flight, at float64) {
	if at < r.From {
		return
	}
	if f.From == None {
		f.From = r.rowOf(f.sender)
	}
	f.To = r.rowOf(f.receiver)
	if f.From == None && f.To == None {
		return
	}

	f.Ended = at
	f.FromHost = r.host(f.from)
	f.ToHost = r.host(f.to)
	f.Line = r.line(f.at)
	f.sender = nil
	f.receiver = nil
	r.landed = append(r.landed, f)
	r.items++
}

func (r *recorder) closeMessages(at float64) {
	for _, serial := range slices.Sorted(maps.Keys(r.flights)) {
		r.flights[serial].Fate = UnderWay
		r.land(r.flights[serial], at)
	}

	slices.SortFunc(r.landed, func(a, b *flight) int { return cmp.Compare(a.serial, b.serial) })
	r.Messages = make([]Message, len(r.landed))
	for i, f := range r.landed {
		r.Messages[i] = f.Message
	}
	r.flights = nil
	r.landed = nil
}
