package messages

import (
	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// Messages are those of one run. They are also the task of the processes that wait for one.
type Messages struct {
	Hooks

	run       *kernel.Run
	transfers *transfers.Transfers
	outcomes  *outcomes.Outcomes
	signal    process.Signal

	nextSerial int64
	sends      map[*transfers.Transfer]observedSend
	losses     losses
	posts
}

func start(run *kernel.Run) *Messages {
	m := &Messages{
		run:       run,
		transfers: kernel.State[transfers.Transfers](run),
		outcomes:  kernel.State[outcomes.Outcomes](run),
		signal:    process.Signal{Verb: "send", OtherVerb: "post", Param: "process", Effects: vocab.Sends},
	}
	m.transfers.Deliver = m.deliver
	m.transfers.Lose = func(sender, receiver value.Value, failure netmodels.Failure) {
		m.noteLoss(sender, receiver, lossOf(failure))
	}
	run.Hooks.WarmedUp.Add(m.restartStatistics)
	run.Hooks.Figures.Add(m.figures)
	run.Hooks.Tables.Add(kernel.NamedTable{Name: "posts", Make: m.postTable})
	run.Deadlocks.AddHope(m.awaitedPostMayMove)
	run.Deadlocks.AddBlame(m.blameAwaitedPost)
	run.Memory.Weigh(m.hog)
	run.Memory.Weigh(m.postHog)
	return m
}

// Send is that verb. It fills in the request's ends.
func (m *Messages) Send(to, message value.Value, request *transfers.Request, at source.Span) (value.Value, error) {
	sender, receiver := m.run.Processes.Current, m.run.Processes.Of(to)
	travels := address(request, sender, receiver)
	if travels {
		carrier := m.transfers.New(request)
		carrier.Enclose(message, to)
		result, err := carrier.Await()
		if m.observed() && vm.Blocked(err) {
			m.observeSend(Message{Sender: sender, Receiver: receiver, Size: request.Size, Value: message, At: at, Transfer: carrier}, to)
		}
		return result, err
	}

	if request.Size > 0 {
		return value.Value{}, homelessError(request, sender, receiver)
	}
	if m.observed() {
		m.observeSend(Message{Sender: sender, Receiver: receiver, Value: message, At: at}, to)
	}
	m.deliver(receiver, message)
	sender.Begin()
	return m.outcomes.Of(sender, grid.NoFailure), nil
}

// address fills in a request's ends, and reports whether there are both.
func address(request *transfers.Request, sender, receiver *process.Process) bool {
	request.From = topology.HostOf(sender)
	request.To = topology.HostOf(receiver)
	return request.From != netmodels.NoNode && request.To != netmodels.NoNode
}

func homelessError(request *transfers.Request, sender, receiver *process.Process) error {
	homeless := receiver
	if request.From == netmodels.NoNode {
		homeless = sender
	}
	return say.Errorf("%s has no host, so no data can travel from or to it", homeless.Name()).
		Mendf("place it with on HOST, or send 0B, which arrives at once")
}

// deliver drops a message for a process that has ended.
func (m *Messages) deliver(to *process.Process, message value.Value) {
	_, waiting := to.Task().(*Messages)
	if waiting {
		to.Wake(message)
		return
	}
	if !to.Alive() {
		return
	}

	box := process.Find[*mailbox](to)
	if box == nil {
		box = new(mailbox)
		to.Attach(box)
	}
	if m.run.Memory.MayTake(box.Growth()) {
		box.Add(message)
	}
}

// Recv is that verb. Its time-out may be absent.
func (m *Messages) Recv(timeout value.Value) (value.Value, error) {
	p := m.run.Processes.Current
	box := process.Find[*mailbox](p)
	if box.length() == 0 {
		return p.Block(m, timeout, value.Nil())
	}
	p.Begin()
	return box.Take(), nil
}

// Abandon has nothing to undo.
func (*Messages) Abandon(*process.Process) {}

// Interrupted returns nil.
func (*Messages) Interrupted(*process.Process) value.Value { return value.Nil() }

// State is that of recv.
func (*Messages) State(*process.Process) process.State {
	return process.State{Doing: "receiving", Crowd: "a message"}
}

func (m *Messages) hog() quota.Hog {
	var fullest *process.Process
	most, all, bytes := 0, 0, 0
	for _, p := range m.run.Processes.All() {
		box := process.Find[*mailbox](p)
		if box.length() == 0 {
			continue
		}
		all += box.length()
		bytes += value.Weigh(box.Items())
		if box.length() > most {
			most = box.length()
			fullest = p
		}
	}
	if fullest == nil {
		return quota.Hog{}
	}

	what := say.Rounded(most) + " messages wait in the mailbox of " + fullest.Name()
	if all > most {
		what += ", and " + say.Rounded(all-most) + " in others"
	}
	return quota.Hog{Bytes: bytes, What: what, Mend: "receive them as fast as they are sent", At: fullest.Origin().Node.Span}
}
