// Package transfers is the verb transfer, and the account of all that crosses the network: messages, replayed rows and the legs of file operations too.
package transfers

import (
	"github.com/gsl-sim/gsl/internal/features/congestion"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, transferVerb) }

func transferVerb(set *entry.Set[Transfers]) {
	set.Choice("tcp", "Transport: adapts its rate and sends again what was lost. It is NewReno, or with congestion Linux's.")
	set.Choice("udp", "Transport: packets at the rate of the sender's link. One loss fails the transfer.")

	verb := set.Verb("Work", vocab.Entry{
		Name: "transfer", Result: "outcome", Effects: vocab.NeedsProcess,
		Help: "Moves data across the network, and blocks until that ends.",
	})
	size := SizeParam(&verb.Params)
	to := verb.Required("to", "host or site or disk", vocab.Unbounded, "where the data goes; a disk's limits hold too, but its capacity is not used")
	from := verb.Optional("from", "host or site or disk", vocab.Unbounded, "where it comes from; the process's own host without it")
	weight := verb.Weight()
	traffic := AddTrafficParams(&verb.Params)
	deadline := verb.Optional("deadline", "time", vocab.NotNegative, "from now. The transfer is admitted only if its route can guarantee the rate that this takes")
	rate := verb.Optional("rate", "bandwidth", vocab.Positive, "the least that it must get. It is admitted only if its route can guarantee that")
	begin := verb.Optional("start", "time", vocab.NotNegative, "the time at which it begins, if that is later than now. Its guarantee is reserved at once")
	traffic.AddCongestion(&verb.Params)
	streams := AddStreamsParam(&verb.Params)
	retries := AddRetryParams(&verb.Params, "how often it goes on from where a failure stopped it; never without it")
	set.Inspects(inspectRetries)

	verb.Does(func(t *Transfers, call entry.Call) (value.Value, error) {
		origin, err := t.HostOrOwn(call.Value(from), "from")
		if err != nil {
			return value.Value{}, err
		}
		request := Request{From: origin, To: topology.NodeOf(call.Value(to)), Size: call.Number(size), Weight: call.Number(weight)}
		err = t.Fill(&request.Service, traffic, call)
		if err != nil {
			return value.Value{}, err
		}
		count, err := streams.Read(call)
		if err != nil {
			return value.Value{}, err
		}
		if count > 0 {
			hidden.Of(&request.Service).Streams = count
		}
		request.Retry, err = retries.Read(call)
		if err != nil {
			return value.Value{}, err
		}

		if isDisk(call.Node(from)) || isDisk(call.Node(to)) {
			if call.Given(deadline) || call.Given(rate) || call.Given(begin) {
				return value.Value{}, say.Errorf("only links can be reserved, and this transfer passes through a disk").Mendf("give the disk's site in its place")
			}
			return t.ThroughDisks(request, call.Arg(from), call.Arg(to), call.Span())
		}

		request.Service.Timed = call.Given(deadline)
		request.Service.Deadline = call.Or(deadline, 0)
		request.Service.Rate = call.Or(rate, 0)
		request.Service.Start = call.Or(begin, 0)
		if request.Retry.Times > 0 && (call.Given(deadline) || call.Given(rate)) {
			return value.Value{}, say.Errorf("a transfer with a guarantee cannot have retries, since its booking ends when it fails").
				Mendf("leave retries out, and after a failure ask anew for the size less the outcome's delivered")
		}
		return t.Await(&request, call.Span())
	})
}

func isDisk(n *ir.Node) bool { return n != nil && n.Type.Name == "disk" }

// SizeParam adds that of a verb which moves data.
func SizeParam(params *entry.Params) entry.Param {
	return params.Required("size", "data", vocab.NotNegative, "how much to move")
}

// TrafficParams say how packets are sent and served.
type TrafficParams struct{ Class, Transport, Congestion entry.Param }

// AddTrafficParams adds them to a verb or a kind, which must also call AddCongestion.
func AddTrafficParams(params *entry.Params) TrafficParams {
	return TrafficParams{
		Class:     params.Optional("class", "string", vocab.Unbounded, "a name for its kind of traffic, which a buffer's weights go by"),
		Transport: params.Choice("transport", "", "packet: its protocol; the network's without it", "tcp", "udp"),
	}
}

// AddCongestion is a step of its own, since a verb's older parameters must keep their places.
func (p *TrafficParams) AddCongestion(params *entry.Params) {
	p.Congestion = congestion.Key(params, "flow, packet: TCP as Linux does it, with this congestion control; the network's without it, or with nil. Only packets take dctcp")
}

// Fill writes what they say into an empty service.
func (t *Transfers) Fill(service *netmodels.Service, p TrafficParams, call entry.Call) (err error) {
	if call.Given(p.Class) {
		service.Class = call.Text(p.Class)
	}
	if call.Given(p.Transport) {
		service.Transport = TransportOf(call.Text(p.Transport))
	}
	if call.Given(p.Congestion) {
		hidden.Of(service).Control, err = t.controls.Of(call, p.Congestion)
	}
	return err
}

const maxStreams = 1000

// A StreamsParam says how many connections share a verb's data.
type StreamsParam struct{ entry.Param }

// AddStreamsParam adds it to a verb.
func AddStreamsParam(params *entry.Params) StreamsParam {
	return StreamsParam{params.Optional("streams", "number", vocab.Count, "flow, tcp: so many connections share the data, up to 1,000; one without it")}
}

// Read returns 0 for one, as a service has it.
func (p StreamsParam) Read(call entry.Call) (int, error) {
	streams := call.Or(p.Param, 1)
	switch {
	case streams == 1:
		return 0, nil
	case streams > maxStreams:
		return 0, call.Arg(p.Param).Errorf("streams is %.0f, and a transfer has at most %d", streams, maxStreams).Mendf("give fewer, or give the network a larger window")
	}
	return int(streams), nil
}

// TransportOf returns the one with a name, or 0 for none.
func TransportOf(name string) netmodels.Transport {
	switch name {
	case "":
		return 0
	case "udp":
		return netmodels.UDP
	}
	return netmodels.TCP
}
