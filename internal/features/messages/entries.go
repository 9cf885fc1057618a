// Package messages is send and recv: each process has a mailbox.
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
func Feature() kernel.Feature { return kernel.NewFeature(start, sendVerb, recvVerb, processFields) }

type entries = entry.Set[Messages]

func sendVerb(set *entries) {
	verb := set.Verb("Work", vocab.Entry{
		Name: "send", Result: "outcome", Effects: vocab.NeedsProcess | vocab.Sends,
		Help: "A transfer into a process's mailbox. Returns on delivery, whether or not anyone is waiting.",
	})
	receiver := verb.Required("process", "process of T", vocab.Unbounded, "the receiver")
	size := transfers.SizeParam(&verb.Params)
	content := verb.Optional("value", "T", vocab.Unbounded, "what recv will return a copy of")
	weight := verb.Weight()
	traffic := transfers.AddTrafficParams(&verb.Params)
	traffic.AddCongestion(&verb.Params)

	verb.Does(func(m *Messages, call entry.Call) (value.Value, error) {
		message := value.Empty()
		if call.Given(content) {
			var err error
			message, err = m.run.Machine.Copy(call.Value(content))
			if err != nil {
				return value.Value{}, err
			}
		}
		request := transfers.Request{Size: call.Number(size), Weight: call.Number(weight)}
		err := m.transfers.Fill(&request.Service, traffic, call)
		if err != nil {
			return value.Value{}, err
		}
		return m.Send(call.Value(receiver), message, &request, call.Span())
	})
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
