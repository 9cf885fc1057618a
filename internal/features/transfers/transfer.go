package transfers

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/partition"
	"github.com/gsl-sim/gsl/internal/retry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// NoID is that of background traffic.
const NoID = -1

// A Request is what a transfer is to do.
type Request struct {
	From, To     netmodels.Node
	Size, Weight float64
	Service      netmodels.Service
	Retry        retry.Rule // only Transfers.Await heeds it
}

// A Transfer is one that is under way. It is used again when it has ended.
type Transfer struct {
	netmodels.Transfer
	all *Transfers
	ID  int64
	// Asked is when it was, which is before its start if it has booked that.
	Asked float64
	// Supply is the rate of its slowest disk or tape. It is infinite if it has none.
	Supply   float64
	sender   *process.Process // nil if no process waits for it
	series   *series          // nil unless it is an attempt of one
	receiver value.Value
	message  value.Value // absent unless it is for a mailbox
}

// New returns a transfer for one of Await, StartReplayed and StartBackground.
func (t *Transfers) New(request *Request) *Transfer {
	made := engine.Reuse(&t.spare)
	made.Done = made
	made.prepare(t, request)
	return made
}

func (t *Transfer) prepare(all *Transfers, request *Request) {
	t.Serve(request.Service)
	t.From = request.From
	t.To = request.To
	t.Size = request.Size
	t.Weight = request.Weight

	t.all = all
	t.ID = NoID
	t.Asked = all.run.Clock.Now()
	t.Supply = math.Inf(1)
	t.sender = nil
	t.series = nil
	t.message = value.Absent()
}

// Enclose gives it a message to deliver to a process when it is done.
func (t *Transfer) Enclose(message, receiver value.Value) {
	t.message = message
	t.receiver = receiver
}

// Await starts it for the running process, which blocks until it ends.
func (t *Transfer) Await() (value.Value, error) {
	all := t.all
	t.sender = all.run.Processes.Current
	err := t.begin(all.nextID)
	if err != nil {
		return value.Value{}, topology.ExplainRoute(err)
	}

	all.nextID++
	if t.Booking() != nil && all.Bookkeeper != nil {
		all.Bookkeeper.Decided(t)
	}
	return t.sender.Await(t)
}

// StartReplayed starts it with a reserved id. The run waits for it.
func (t *Transfer) StartReplayed(id int64) error {
	t.all.run.Processes.Foreground++
	return t.begin(id)
}

// StartBackground starts it as other people's traffic.
func (t *Transfer) StartBackground() error {
	t.all.Background++
	return t.all.topology.Network.Start(&t.Transfer)
}

func (t *Transfer) begin(id int64) error {
	t.ID = id
	for _, tell := range t.all.Began {
		tell(t)
	}
	return t.all.topology.Network.Start(&t.Transfer)
}

// Warm reads what Fire will need.
func (t *Transfer) Warm() {
	if t.sender != nil {
		t.sender.Warm()
	}
	if t.message.Given() {
		t.all.run.Processes.Of(t.receiver).Warm()
	}
}

// Fire is called by the network when it has ended.
func (t *Transfer) Fire() {
	run, failure := t.all.run, t.failure()
	switch {
	case !t.message.Given():
	case failure == grid.NoFailure:
		t.all.Deliver(run.Processes.Of(t.receiver), t.message)
	default:
		t.all.Lose(t.sender.Handle(), t.receiver, t.Failure)
	}

	switch {
	case t.series != nil:
		t.series.attemptEnded(failure)
	case t.sender != nil:
		t.sender.Wake(t.outcome(failure))
	case t.ID != NoID:
		run.Processes.Foreground--
	}
	t.retire(failure == grid.NoFailure)
}

func (t *Transfer) failure() grid.Failure {
	switch t.Failure {
	case netmodels.LinkDown:
		return grid.LinkDown
	case netmodels.NodeDown:
		return grid.HostDown
	case netmodels.PacketLost:
		return grid.PacketLost
	case netmodels.NoBandwidth:
		return grid.NoBandwidth
	case netmodels.TooSoon:
		return grid.TooSoon
	case netmodels.Refused:
		return grid.Refused
	case partition.Failure:
		return partition.Failure
	}
	return grid.NoFailure
}

func (t *Transfer) outcome(failure grid.Failure) value.Value {
	outcome := t.all.outcomes.OfData(t.sender, failure, t.Delivered)
	losses, first := t.Losses()
	if losses > 0 {
		outcome = outcomes.WithLosses(outcome, losses, first)
	}

	booking := t.Booking()
	if booking == nil || failure == grid.NoFailure && !booking.Late(t.all.run.Clock.Now()) {
		return outcome
	}
	return outcomes.WithBrokenGuarantee(outcome, booking, failure)
}

func (t *Transfer) retire(completed bool) {
	t.account(completed)
	t.all.spare = engine.Append(t.all.spare, t)
}

func (t *Transfer) account(completed bool) {
	if t.Booking() != nil && t.all.Bookkeeper != nil {
		t.all.Bookkeeper.Ended(t, completed)
	}
	switch {
	case completed:
		t.report(Done)
	case t.Failure.Rejects():
		t.report(Rejected)
	default:
		t.report(Failed)
	}
}

func (t *Transfer) report(status Status) {
	all := t.all
	if t.ID == NoID {
		all.Background--
		return
	}
	if all.run.Clock.Now() >= all.run.Warmup {
		all.Counts[status]++
	}
	for _, tell := range all.Ended {
		tell(t, status)
	}
}
