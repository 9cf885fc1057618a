package messages

import (
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/partition"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// Hooks are for observers.
type Hooks struct {
	// Sent is told of each message as it leaves.
	Sent kernel.Hook[func(Message)]
	// Settled is then told once of its fate, perhaps at once. One that is under way when the run ends has none.
	Settled kernel.Hook[func(serial int64, fate Fate)]
	// Parted is told of each partition as it begins, and again as it is healed.
	Parted kernel.Hook[func(Partition)]
}

// A Message is one that is leaving. Its pointers, and what its value refers to, are good only until the hook returns.
type Message struct {
	Serial int64 // it grows with each message
	// The Receiver may have ended. If it was spawned, it then has no ID.
	Sender, Receiver *process.Process
	Size             float64
	Value            value.Value
	At               source.Span
	Posted           bool
	Transfer         *transfers.Transfer // nil if the network does not carry it
}

// A Fate is how a message has ended.
type Fate uint8

// The fates.
const (
	Delivered       Fate = iota
	LostByChance         // to message_loss, or with a packet
	LostToPartition      // between its hosts
	LostToFailure        // of a host or a link
	GivenUp              // the sender was interrupted or killed in send
	Dropped              // its receiver has ended
	Fates                // their number
)

func (f Fate) String() string {
	return [...]string{"delivered", "lost by chance", "lost to a partition", "lost to a failure", "given up by its sender", "dropped since its receiver has ended"}[f]
}

// A Partition lets nothing pass between two groups of nodes. Nobody may change those.
type Partition struct {
	Serial int // the same when it is healed
	Groups [2][]netmodels.Node
	Healed bool
	At     source.Span // of the call that makes or heals it
}

// An observedSend is one that is under way, and that observers know of.
type observedSend struct {
	serial   int64
	receiver value.Value
}

func (m *Messages) observed() bool { return len(m.Sent) > 0 || len(m.Settled) > 0 }

// announce gives a message its serial, and tells of it.
func (m *Messages) announce(message Message) int64 {
	message.Serial = m.nextSerial
	m.nextSerial++
	for _, tell := range m.Sent {
		tell(message)
	}
	return message.Serial
}

func (m *Messages) settle(serial int64, fate Fate) {
	for _, tell := range m.Settled {
		tell(serial, fate)
	}
}

// observeSend listens to the ends of transfers from the first send on, so that a run with no observer pays nothing.
func (m *Messages) observeSend(message Message, receiver value.Value) {
	serial := m.announce(message)
	if message.Transfer == nil {
		m.settle(serial, arrivalAt(message.Receiver))
		return
	}

	if m.sends == nil {
		m.sends = map[*transfers.Transfer]observedSend{}
		m.transfers.Ended.Add(m.settleSend)
	}
	m.sends[message.Transfer] = observedSend{serial, receiver}
}

func (m *Messages) settleSend(carrier *transfers.Transfer, status transfers.Status) {
	send, found := m.sends[carrier]
	if !found || status == transfers.Unfinished {
		return
	}
	delete(m.sends, carrier)

	fate := lossOf(carrier.Failure)
	if status == transfers.Done {
		fate = arrivalAt(m.run.Processes.Of(send.receiver))
	}
	m.settle(send.serial, fate)
}

func arrivalAt(receiver *process.Process) Fate {
	if receiver.Alive() {
		return Delivered
	}
	return Dropped
}

// lossOf returns the fate of a message whose transfer did not complete.
func lossOf(failure netmodels.Failure) Fate {
	switch failure {
	case netmodels.NoFailure:
		return GivenUp
	case netmodels.PacketLost:
		return LostByChance
	case partition.Failure:
		return LostToPartition
	}
	return LostToFailure
}
