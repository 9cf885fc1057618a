package network

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/congestion"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/lang/ir"
)

// What a model does not use, in the network's keys and in those of other kinds and verbs.

const modelForm = "network %s"

func tcpKeys() []string {
	return []string{"initial_window", "ssthresh", "min_rto", "initial_rto", "retries"}
}

func inspect(in *usage.Inspection) {
	for _, declared := range in.Declarations("network") {
		inspectOwnKeys(in, declared)
		inspectMessageLoss(in, declared)
	}

	model, declared := modelOf(in)
	if model == "" {
		return
	}
	for _, use := range trafficOf(in) {
		in.OnlyUnder(usage.Choice{Use: use, Form: modelForm, Name: model}, []string{"packet"}, "transport")
	}
	inspectConnections(in, model, declared)
	inspectPauses(in, model)
	inspectWeights(in, model)
	inspectBuffers(in, model)
	if model == "delay" {
		inspectUnderDelay(in, declared)
	}
}

// inspectPauses leaves packets out, since an attempt of theirs takes time to fail.
func inspectPauses(in *usage.Inspection, model string) {
	for _, call := range in.Calls("transfer") {
		if model != "packet" && !call.Gives("retry_after") {
			in.Ignore(call, "without retry_after, since all are spent in the instant of the failure", "give a pause, as with retry_after = 1min", "retries")
		}
	}
}

// modelOf returns the one that every run of the script has, or "".
func modelOf(in *usage.Inspection) (model string, declared usage.Use) {
	networks := in.Declarations("network")
	switch {
	case len(in.ImportParams) > 0 || len(networks) > 1:
		return "", usage.Use{}
	case len(networks) == 0:
		return "flow", usage.Use{}
	case in.Conditional(networks[0]):
		return "", usage.Use{}
	}
	return in.ChoiceIn(networks[0].Subject()), networks[0]
}

func trafficOf(in *usage.Inspection) []usage.Use {
	return append(in.Calls("transfer", "send", "post"), in.Declarations("background")...)
}

func connectionsOf(in *usage.Inspection) []usage.Use {
	return append(trafficOf(in), in.Calls("fetch", "replicate")...)
}

// mayHaveControl reports whether any transfer has a congestion control in any run.
func mayHaveControl(in *usage.Inspection) bool {
	return len(in.ImportParams) > 0 || slices.ContainsFunc(append(trafficOf(in), in.Declarations("network")...), congestion.MayName)
}

func inspectOwnKeys(in *usage.Inspection, declared usage.Use) {
	model := usage.Choice{Use: declared, Form: modelForm, Name: in.ChoiceIn(declared.Subject())}
	in.OnlyUnder(model, []string{"flow"}, "sharing", "tolerance")
	in.OnlyUnder(model, []string{"flow", "packet"}, "window", "congestion")
	in.OnlyUnder(model, []string{"delay"}, "delay", "overhead", "gap", "message")
	in.OnlyUnder(model, []string{"packet"}, "initial_rto", "transport", "timeout", "enforce")
	inspectControlKeys(in, model)
	if model.Name == "delay" && declared.Gives("delay") {
		in.Ignore(declared, "where the network gives every transfer its delay", "leave delay out of the network, and the links decide", "reroute", "multipath")
	}

	switch {
	case model.Name == "delay" && !declared.Gives("overhead", "gap"):
		in.Ignore(declared, "without overhead or gap", "give those too, for LogP", "message")
	case model.Name == "packet" && !usage.AnyGives(trafficOf(in), "transport"):
		transport := usage.Choice{Use: declared, Form: "transport = %s", Name: in.ChoiceIn(declared.Value("transport"))}
		in.OnlyUnder(transport, []string{"tcp"}, append(tcpKeys(), "window", "congestion")...)
		in.OnlyUnder(transport, []string{"udp"}, "timeout")
	}
}

// inspectControlKeys is for the keys that flows read only if they have a congestion control.
func inspectControlKeys(in *usage.Inspection, model usage.Choice) {
	keys := []string{"mtu", "initial_window", "ssthresh", "min_rto", "retries"}
	switch {
	case model.Name == "delay":
		in.Ignore(model.Use, "under network delay", "remove it, or use network packet, or network flow with congestion", append(keys, "handshake")...)
		return
	case mayHaveControl(in):
		return
	case model.Name == "flow":
		in.Ignore(model.Use, "under network flow", "remove it, add congestion = cubic, or use network packet", keys...)
	}
	in.Ignore(model.Use, "without congestion", "remove it, or add congestion = cubic", "handshake")
}

// inspectConnections is for what single transfers ask of TCP.
func inspectConnections(in *usage.Inspection, model string, network usage.Use) {
	for _, use := range connectionsOf(in) {
		in.OnlyUnder(usage.Choice{Use: use, Form: modelForm, Name: model}, []string{"flow", "packet"}, "congestion", "streams")
		if model != "packet" {
			continue
		}

		transport := in.ChoiceIn(cmp.Or(use.Given("transport"), network.Value("transport")))
		in.OnlyUnder(usage.Choice{Use: use, Form: "transport = %s", Name: transport}, []string{"tcp"}, "congestion", "streams")
		enforce := network.Value("enforce")
		if transport != "udp" && use.Gives("deadline", "rate") && enforce.Op == ir.Const && enforce.Num != 0 {
			in.Ignore(use, "under packets with a guarantee, which one paced connection keeps", "remove it", "streams")
		}
	}
}

// warnOfConnections is for SimGrid's Constant model, which the text of a script does not show.
func (n *Network) warnOfConnections() {
	in := &usage.Inspection{Usage: n.run.Script.Usage()}
	for _, use := range connectionsOf(in) {
		in.Ignore(use, "under the Constant model, which the platform's <config> chooses", "remove it, or write network flow or network packet", "congestion", "streams")
	}
	for _, ignored := range in.Warnings() {
		n.run.Warnings.Add(ignored)
	}
}

// Weights count wherever something is shared by them: links under flow, disks, fair queues, and what guarantees leave.
func inspectWeights(in *usage.Inspection, model string) {
	calls := in.Calls("transfer", "send", "post")
	servesFairly := slices.ContainsFunc(in.Declarations("buffer"), func(buffer usage.Use) bool { return in.ChoiceIn(buffer.Value("service")) != "fcfs" })
	hasDisks := len(in.Declarations("disk"))+len(in.Calls("disks")) > 0
	if model == "flow" || hasDisks || model == "packet" && (servesFairly || usage.AnyGives(calls, "deadline", "rate")) {
		return
	}
	for _, call := range calls {
		in.Ignore(call, "where no link is shared by weight", "use network flow, or packets with a buffer that has service = scfq", "weight")
	}
}

func inspectBuffers(in *usage.Inspection, model string) {
	for _, buffer := range in.Declarations("buffer") {
		switch {
		case model == "delay":
			in.Warn(buffer.Span, "the buffer "+buffer.Text+" does nothing under network delay", "use network packet, or network flow with congestion, or remove it")
		case model == "flow" && !mayHaveControl(in):
			in.Warn(buffer.Span, "the buffer "+buffer.Text+" does nothing under network flow", "give the network congestion = cubic, use network packet, or remove it")
		case !in.Reads(buffer.Text):
			in.Warn(buffer.Span, "nothing uses the buffer "+buffer.Text, "give it to a link or to the network, as in { buffer = "+buffer.Text+" }")
		case model == "flow":
			inspectBufferOfFlows(in, buffer)
		}
	}
}

// Flows take each buffer for one that drops at its tail and serves in order.
func inspectBufferOfFlows(in *usage.Inspection, buffer usage.Use) {
	const circumstance, mend = "under network flow, where congestion reads only a buffer's limit and loss", "remove it, or use network packet"
	if in.ChoiceIn(buffer.Value("policy")) != "fifo" {
		in.Ignore(buffer, circumstance, mend, "policy")
	}
	if in.ChoiceIn(buffer.Value("service")) != "fcfs" {
		in.Ignore(buffer, circumstance, mend, "service")
	}
}

func inspectUnderDelay(in *usage.Inspection, declared usage.Use) {
	for _, traffic := range in.Declarations("background") {
		in.Warn(traffic.Span, "background traffic does nothing under network delay", "use network flow or packet, where transfers share links")
	}

	// A script may read a link's figures itself, and guarantees go by its bandwidth.
	readsLinks := in.HasGo || in.ReadsField("link.bandwidth", "link.latency") || len(in.Calls("bandwidth", "latency")) > 0
	if readsLinks || usage.AnyGives(in.Calls("transfer"), "deadline", "rate") {
		return
	}
	for _, link := range in.Declarations("link") {
		switch {
		case declared.Gives("delay"):
			in.Ignore(link, "where the network gives every transfer its delay", "leave delay out of the network, and the links decide", "bandwidth", "latency")
		case declared.Gives("overhead", "gap") && len(in.Declarations("disk")) == 0:
			in.Ignore(link, "under LogP", "set the rate with gap and message", "bandwidth")
		}
	}
}
