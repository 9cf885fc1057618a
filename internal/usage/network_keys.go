package usage

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/ir"
)

const networkForm = "network %s"

func tcpKeys() []string {
	return []string{"initial_window", "ssthresh", "min_rto", "initial_rto", "retries"}
}

func (in *inspection) networks() {
	for _, network := range in.declarations["network"] {
		in.networkKeys(network)
	}

	model, network := in.model()
	if model == "" {
		return
	}
	for _, use := range in.traffic() {
		in.ignoreUnder(use, networkForm, model, keyOf{[]string{"transport"}, []string{"packet"}})
	}
	in.weights(model)
	in.unusedBuffers(model)
	if model == "delay" {
		in.underDelay(network)
	}
}

// model returns the one that every run of the script has, or "".
func (in *inspection) model() (model string, declaration Use) {
	networks := in.declarations["network"]
	switch {
	case len(in.ImportParams) > 0 || len(networks) > 1:
		return "", Use{}
	case len(networks) == 0:
		return "flow", Use{}
	case in.conditional[networks[0].Node]:
		return "", Use{}
	}
	return in.ChoiceIn(networks[0].Args[1]), networks[0]
}

func (in *inspection) traffic() []Use {
	return append(in.Calls("transfer", "send"), in.declarations["background"]...)
}

func (in *inspection) networkKeys(network Use) {
	model := in.ChoiceIn(network.Args[1])
	in.ignoreUnder(network, networkForm, model,
		keyOf{[]string{"sharing"}, []string{"flow"}},
		keyOf{[]string{"window"}, []string{"flow", "packet"}},
		keyOf{[]string{"delay", "overhead", "gap", "message"}, []string{"delay"}},
		keyOf{append(tcpKeys(), "mtu", "transport", "timeout", "enforce"), []string{"packet"}})

	switch {
	case model == "delay" && !in.anyGives([]Use{network}, "overhead", "gap"):
		in.ignore(network, "without overhead or gap", "give those too, for LogP", "message")
	case model == "packet" && !in.anyGives(in.traffic(), "transport"):
		in.ignoreUnder(network, "transport = %s", in.ChoiceIn(network.Value("transport")),
			keyOf{append(tcpKeys(), "window"), []string{"tcp"}},
			keyOf{[]string{"timeout"}, []string{"udp"}})
	}
}

// weights count wherever something is shared by them: links under flow, disks, fair queues, and what guarantees leave.
func (in *inspection) weights(model string) {
	transfers := in.Calls("transfer", "send")
	servesFairly := slices.ContainsFunc(in.declarations["buffer"], func(buffer Use) bool { return in.ChoiceIn(buffer.Value("service")) != "fcfs" })
	hasDisks := len(in.declarations["disk"])+len(in.calls["disks"]) > 0
	if model == "flow" || hasDisks || model == "packet" && (servesFairly || in.anyGives(transfers, "deadline", "rate")) {
		return
	}
	for _, transfer := range transfers {
		in.ignore(transfer, "where no link is shared by weight", "use network flow, or packets with a buffer that has service = scfq", "weight")
	}
}

func (in *inspection) unusedBuffers(model string) {
	for _, buffer := range in.declarations["buffer"] {
		switch {
		case model != "packet":
			in.warn(buffer.Span, "the buffer "+buffer.Text+" does nothing under network "+model, "use network packet, or remove it")
		case !in.Reads(buffer.Text):
			in.warn(buffer.Span, "nothing uses the buffer "+buffer.Text, "give it to a link or to the network, as in { buffer = "+buffer.Text+" }")
		}
	}
}

// Reads reports whether a declared name is used. Of a name within a zone it cannot tell, and says yes.
func (u *Usage) Reads(name string) bool {
	global := u.program.Globals[name]
	return global == nil || u.read[global]
}

func (in *inspection) underDelay(network Use) {
	for _, background := range in.declarations["background"] {
		in.warn(background.Span, "background traffic does nothing under network delay", "use network flow or packet, where transfers share links")
	}

	// A script may read a link's figures itself, and guarantees go by its bandwidth.
	readsLinks := in.HasGo || in.ReadsField("link.bandwidth", "link.latency") || len(in.Calls("bandwidth", "latency")) > 0
	if readsLinks || in.anyGives(in.Calls("transfer"), "deadline", "rate") {
		return
	}
	for _, link := range in.declarations["link"] {
		switch {
		case network.Given("delay") != nil:
			in.ignore(link, "where the network gives every transfer its delay", "leave delay out of the network, and the links decide", "bandwidth", "latency")
		case in.anyGives([]Use{network}, "overhead", "gap") && len(in.declarations["disk"]) == 0:
			in.ignore(link, "under LogP", "set the rate with gap and message", "bandwidth")
		}
	}
}

// MovesData reports whether the script has anything that needs a route.
func (u *Usage) MovesData() bool {
	jobs := u.Calls("submit", "launch")
	stages := slices.ContainsFunc(jobs, func(job Use) bool {
		return slices.ContainsFunc([]string{"inputs", "outputs", "input_size", "output_size"}, func(key string) bool { return job.Given(key) != nil })
	})
	return stages || len(u.Calls(DataVerbs()...)) > 0
}

// DataVerbs returns the verbs that move data to or from a host.
func DataVerbs() []string { return []string{"transfer", "send", "recv", "store", "fetch", "replicate"} }

// Target returns the declared object that a transfer from the process's own host always goes to, or nil.
func Target(transfer Use) *ir.Var {
	to := transfer.Given("to")
	for to != nil && to.Op == ir.Same {
		to = to.Args[0]
	}
	if to == nil || to.Op != ir.Load || !to.Var.Global || !to.Var.Declared || transfer.Given("from") != nil {
		return nil
	}
	return to.Var
}
