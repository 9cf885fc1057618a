package stdlib

import "github.com/gsl-sim/gsl/lang/vocab"

func bufferKey(name, help string) vocab.Param {
	return optional(name, "buffer", vocab.Unbounded, "packet: "+help)
}

func fraction(name, byDefault, help string) vocab.Param {
	return vocab.Param{Name: name, Type: "number", Default: byDefault, Optional: byDefault == "", Bound: vocab.Fraction, Help: help}
}

func bufferPolicyKey() vocab.Param {
	return goPolicy(policy("policy", "fifo", "which packets it drops before it is full", "fifo", "red", "ared", "codel"),
		"Buffer", "func(queue *sim.Queue) func(packet *sim.Packet) sim.Verdict")
}

func bufferKind() *vocab.Entry {
	return &vocab.Entry{
		Name: "buffer", Form: vocab.Named, Result: "buffer",
		Help: "A queue for packets. Give it to a link, a node, a zone of like hosts or the network; each direction of each link gets its own copy.",
		Params: params{
			bufferPolicyKey(),
			count("limit", "1000", "the packets that may wait, beside the one being sent"),
			optional("min", "number", vocab.Positive, "red, ared: the average queue from which packets are dropped; max / 3, else 5, or under ared what target takes"),
			optional("max", "number", vocab.Positive, "red, ared: the average queue at which the chance of a drop has risen to maxp; 3 * min without it"),
			fraction("maxp", "0.02", "red: that chance; ared: its first value"),
			fraction("weight", "", "red, ared: of each arrival in the average; 0.002, or under ared what averages over a second"),
			optional("gentle", "bool", vocab.Unbounded, "red, ared: whether the chance rises on to 1 at twice max, or jumps to it; true under ared only"),
			optional("target", "time", vocab.Positive, "ared, codel: the delay to aim for; 5ms without it"),
			optional("interval", "time", vocab.Positive, "ared: between changes of maxp, 500ms; codel: for how long it bears a delay, 100ms"),
			fraction("alpha", "0.01", "ared: the most that maxp rises by at a time"),
			fraction("beta", "0.9", "ared: the factor by which it falls"),
			fraction("maxp_low", "0.01", "ared: below this it falls no further"),
			fraction("maxp_high", "0.5", "ared: above this it rises no further"),
			{Name: "ecn", Type: "bool", Default: "false", Help: "red, ared, codel: whether TCP's packets are marked in place of an early drop"},
			fraction("loss", "0", "the share of packets that are dropped at random, whatever the policy"),
			policy("service", "fcfs", "which waiting packet is sent next", "fcfs", "scfq"),
			optional("weights", "map of string to number", vocab.Unbounded,
				"scfq: by class; all other traffic is the class \"\", whose weight is 1 unless it is listed. Without it, each transfer is a class with its own weight"),
		},
	}
}

// packetKeys are those of the network.
func packetKeys() params {
	return params{
		{Name: "mtu", Type: "data", Default: "1500B", Bound: vocab.Positive, Help: "packet: the largest packet; TCP spends 40 B of it on headers"},
		policy("transport", "tcp", "packet: the protocol of transfers that name none", "tcp", "udp"),
		bufferKey("buffer", "of the links that have no other; fifo with a limit of 1000 without it"),
		count("initial_window", "2", "tcp: the packets that a sender starts with"),
		count("ssthresh", "20", "tcp: the window, in packets, up to which a new sender grows by slow start"),
		{Name: "min_rto", Type: "time", Default: "200ms", Bound: vocab.Positive, Help: "tcp: the least time-out before a packet is sent again"},
		{Name: "initial_rto", Type: "time", Default: "3s", Bound: vocab.Positive, Help: "tcp: that time-out until a round trip has been measured"},
		{Name: "retries", Type: "number", Default: "15", Bound: vocab.Whole, Help: "tcp: the time-outs in a row after which one more fails the transfer"},
		{Name: "timeout", Type: "time", Default: "1s", Bound: vocab.NotNegative, Help: "udp: from the loss of a packet until its transfer fails"},
	}
}

// trafficParams say how packets are sent and served.
func trafficParams() params {
	return params{
		optional("class", "string", vocab.Unbounded, "a name for its kind of traffic, which a buffer's weights go by"),
		policy("transport", "", "packet: its protocol; the network's without it", "tcp", "udp"),
	}
}

func packetChoices() entries {
	return entries{
		{Name: "packet", Help: "Network model: transfers are cut into packets, which queue in buffers and may be lost."},
		{Name: "tcp", Help: "Transport: NewReno, which adapts its rate and sends again what was lost."},
		{Name: "udp", Help: "Transport: packets at the rate of the sender's link. One loss fails the transfer."},
		{Name: "fifo", Help: "Buffer: drops only what arrives when it is full."},
		{Name: "red", Help: "Buffer: Random Early Detection, which drops more as the average queue grows."},
		{Name: "ared", Help: "Buffer: Adaptive RED, which tunes itself to the link and to the load."},
		{Name: "codel", Help: "Buffer: Controlled Delay, which drops while packets keep waiting too long."},
		{Name: "scfq", Help: "Service: self-clocked fair queueing, which shares a link by weight."},
	}
}

func packetFields() entries {
	return entries{
		policyField("buffer", bufferPolicyKey()),
		field("buffer", "limit", "number", "The packets that may wait."),
		field("link", "forward", "direction", "What it carries from its first end to its second."),
		field("link", "backward", "direction", "What it carries the other way."),
		field("direction", "bytes", "data", "What it has carried since the warm-up, with any headers and acknowledgements."),
		field("direction", "utilization", "number", "The used share of its bandwidth."),
		field("direction", "packets", "number", "The packets sent."),
		field("direction", "dropped", "number", "The packets dropped."),
		field("direction", "dropped_early", "number", "Those that a policy chose to drop."),
		field("direction", "dropped_forced", "number", "Those that met a full buffer, an average beyond RED's range, or a link that was down."),
		field("direction", "marked", "number", "The packets marked."),
		field("direction", "queue", "number", "The packets that wait now."),
		field("direction", "queue_mean", "number", "Their time average."),
		field("direction", "queue_max", "number", "The most that have waited at once."),
		field("direction", "delay_mean", "time", "How long the packets sent had waited, on average."),
		field("direction", "delay_max", "time", "The longest such wait."),
		field("direction", "average", "number", "RED's average queue now; NaN under another policy."),
		field("direction", "maxp", "number", "RED's maxp now; NaN under another policy."),
		field("outcome", "losses", "number", "How many of a transfer's data packets were dropped."),
		field("outcome", "first_loss", "time or nil", "When the first was."),
	}
}
