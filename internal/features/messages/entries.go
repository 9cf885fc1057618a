// Package messages is send, post and recv: each process has a mailbox.
package messages

import (
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, sendVerb, postVerb, recvVerb, processFields, postsFields)
}

type entries = entry.Set[Messages]

func sendVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "send", Result: "outcome", Effects: vocab.NeedsProcess | vocab.Sends,
		Help: "A transfer into a process's mailbox. Returns on delivery, whether or not anyone is waiting.",
	})
	params := addMessageParams(&verb.Params)

	verb.Does(func(m *Messages, call entry.Call) (value.Value, error) {
		var request transfers.Request
		message, err := params.read(m, call, &request)
		if err != nil {
			return value.Value{}, err
		}
		return m.Send(call.Value(params.receiver), message, &request, call.Span())
	})
}

func postVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "post", Effects: vocab.NeedsProcess | vocab.Sends,
		Help: "A send that does not wait. The message may be lost, to message_loss, a failure or a partition, and the sender is not told.",
	})
	params := addMessageParams(&verb.Params)

	verb.Acts(func(m *Messages, call entry.Call) error {
		var request transfers.Request
		message, err := params.read(m, call, &request)
		if err != nil {
			return err
		}
		return m.Post(call.Value(params.receiver), message, &request, call.Span())
	})
}

type messageParams struct {
	receiver, size, content, weight entry.Param
	traffic                         transfers.TrafficParams
}

func addMessageParams(params *entry.Params) *messageParams {
	p := &messageParams{
		receiver: params.Required("process", "process of T", vocab.Unbounded, "the receiver"),
		size:     transfers.SizeParam(params),
		content:  params.Optional("value", "T", vocab.Unbounded, "what recv will return a copy of"),
		weight:   params.Weight(),
		traffic:  transfers.AddTrafficParams(params),
	}
	p.traffic.AddCongestion(params)
	return p
}

// read returns a copy of the value, and writes the rest into an empty request.
func (p *messageParams) read(m *Messages, call entry.Call, request *transfers.Request) (message value.Value, err error) {
	message = value.Empty()
	if call.Given(p.content) {
		message, err = m.run.Machine.Copy(call.Value(p.content))
		if err != nil {
			return message, err
		}
	}
	request.Size = call.Number(p.size)
	request.Weight = call.Number(p.weight)
	return message, m.transfers.Fill(&request.Service, p.traffic, call)
}

func recvVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "recv", Result: "message or nil", Effects: vocab.NeedsProcess,
		Help: "Takes the oldest message in the mailbox, or waits for one. Returns its value, or nil after a time-out or an interrupt.",
	})
	timeout := verb.Timeout()

	verb.Does(func(m *Messages, call entry.Call) (value.Value, error) { return m.Recv(call.Value(timeout)) })
}

func processFields(set *entries) {
	fields := entry.ObjectsOf(set, "process", func(m *Messages, v value.Value) *mailbox { return process.Find[*mailbox](m.run.Processes.Of(v)) })
	fields.Count("messages", "The messages in its mailbox.", (*mailbox).length)
}
