package stdlib

import "github.com/gsl-sim/gsl/lang/vocab"

func upKey() vocab.Param {
	return vocab.Param{Name: "up", Type: "bool", Optional: true, Varies: true, Help: "whether it works; it does unless this says otherwise"}
}

func nodeBufferKey() vocab.Param {
	return bufferKey("buffer", "for what it sends into each link that a script or a map declares, unless that has one")
}

func platformKinds() entries {
	return entries{
		{
			Name: "host", Form: vocab.Named, Result: "host", Effects: vocab.AddsNames,
			Help: "A machine that runs processes, computes, and sends and receives data.",
			Params: append(params{
				{Name: "speed", Type: "speed", Default: "1Gflops", Bound: vocab.Positive, Varies: true, Help: "the speed of each core; a profile may fall to 0"},
				{Name: "cores", Type: "number", Default: "1", Bound: vocab.Count, Help: "the number of cores"},
				{Name: "sharing", Type: "choice", Default: "time_shared", Choices: []string{"time_shared", "space_shared"}, Help: "how computations share the cores"},
				upKey(), nodeBufferKey(),
			}, peerKeys()...),
		},
		{
			Name: "router", Form: vocab.Named, Result: "host", Effects: vocab.AddsNames,
			Help:   "A node that only passes data on. It has the type host, but no process can run on it.",
			Params: append(params{nodeBufferKey()}, peerKeys()...),
		},
		{
			Name: "link", Form: vocab.Between, Result: "link",
			Help: "Joins two nodes; a zone stands for its gateway. Its forward direction is from a to b.",
			Params: params{
				{Name: "bandwidth", Type: "bandwidth", Default: "1Gbps", Bound: vocab.Positive, Varies: true, Help: "what it can carry; a profile may fall to 0"},
				{Name: "latency", Type: "time", Default: "0s", Bound: vocab.NotNegative, Varies: true, Help: "the delay in one direction"},
				{Name: "sharing", Type: "choice", Default: "duplex", Choices: []string{"duplex", "shared", "fatpipe"}, Help: "who shares the bandwidth"},
				upKey(),
				bufferKey("buffer", "of each direction"), bufferKey("forward_buffer", "from a to b, in place of that"), bufferKey("backward_buffer", "from b to a"),
			},
		},
		bufferKind(),
		{
			Name: "route", Form: vocab.Between, Result: "route",
			Help: "Fixes the way between two nodes or zones, and so bypasses the routing of the zones. Give via or through.",
			Params: params{
				{Name: "via", Type: "sequence of link", Optional: true, Help: "the links, in order from a to b"},
				{Name: "through", Type: "sequence of host", Optional: true, Help: "the nodes between a and b, in order; the first link declared joins each pair"},
				{Name: "symmetric", Type: "bool", Default: "true", Help: "whether the way back is the same, reversed"},
			},
		},
		{
			Name: "background", Form: vocab.Between, Result: "background",
			Help: "Other people's traffic from a to b: a steady rate, or flows of their own. The run does not wait for it, and it counts in the links' figures only.",
			Params: append(params{
				{Name: "rate", Type: "bandwidth", Optional: true, Bound: vocab.NotNegative, Varies: true, Help: "taken from each link of the route before flows share the rest, or sent as evenly spaced packets"},
				{Name: "size", Type: "data", Optional: true, Bound: vocab.NotNegative, Afresh: true, Help: "of each flow, which competes like any transfer"},
				{Name: "gap", Type: "time", Optional: true, Bound: vocab.Positive, Afresh: true, Help: "from the start of one flow to the start of the next"},
			}, trafficParams()...),
		},
		{
			Name: "resource", Form: vocab.Named, Result: "resource",
			Help:   "A number of units that processes acquire and release, with a queue: servers, licences, tape drives.",
			Params: params{{Name: "capacity", Type: "number", Default: "1", Bound: vocab.Count, Help: "the number of units"}},
		},
	}
}

func runKinds() entries {
	return entries{
		{
			Name: "network", Form: vocab.WithSubject,
			Help:    "Chooses the network model, which is flow without it. A key that the model does not use is ignored, with a warning unless a param chooses the model.",
			Subject: vocab.Param{Name: "model", Type: "choice", Choices: []string{"flow", "delay", "packet"}, Help: "the model"},
			Params: append(params{
				{Name: "sharing", Type: "choice", Default: "maxmin", Choices: []string{"maxmin", "equal", "proportional", "cm02", "lv08"}, Help: "flow: how flows share links"},
				{Name: "window", Type: "data", Optional: true, Bound: vocab.Positive, Help: "flow: the TCP window, which caps a flow at window / round-trip time; none, or 4MiB under lv08. tcp: the receiver's window, 10,000 packets without it"},
				{Name: "delay", Type: "time", Optional: true, Bound: vocab.NotNegative, Afresh: true, Help: "delay: what every transfer takes, whatever its size and with no need for links; under LogP, L"},
				{Name: "overhead", Type: "time", Optional: true, Bound: vocab.NotNegative, Help: "delay: LogP's o, paid at each end of a message"},
				{Name: "gap", Type: "time", Optional: true, Bound: vocab.NotNegative, Help: "delay: LogP's g, the least time between two messages of one host"},
				{Name: "message", Type: "data", Optional: true, Bound: vocab.Positive, Help: "delay: the size of a LogP message; without it a transfer is one message"},
			}, append(packetKeys(), admissionKeys()...)...),
		},
		{
			Name: "run", Form: vocab.Plain, Help: "Settings of the run.",
			Params: params{
				{Name: "until", Type: "time", Optional: true, Bound: vocab.NotNegative, Help: "when the run ends at the latest"},
				{Name: "warmup", Type: "time", Default: "0s", Bound: vocab.NotNegative, Help: "when the statistics start"},
				optional("series", "time", vocab.Positive, "the step at which named links and TCP's windows are sampled into series.csv; none are without it"),
				{Name: "seed", Type: "number", Default: "1", Bound: vocab.Whole, Help: "the seed of all random draws; --seed overrides it"},
				{Name: "steps", Type: "number", Default: "1e9", Bound: vocab.Count, Help: "how much a script may do at one instant before it counts as an endless loop"},
				optional("allow", "list of string", vocab.Unbounded, "the codes of warnings not to give, as in [\"unused-param\"]"),
			},
		},
		{
			Name: "replay", Form: vocab.WithSubject,
			Help: "Starts the transfers of a CSV file with the columns start, from, to and size, or the jobs of a log in the Standard Workload Format. The run waits for them.",
			Params: params{
				optional("to", "site or farm", vocab.Unbounded, "where the jobs go; a file with it, or with .swf or .gwf in its name, is a log"),
				policy("overrun", "kill", "what becomes of a job that runs longer than it asked to", "kill", "extend"),
				{Name: "speedup", Type: "number", Default: "1", Bound: vocab.Positive, Help: "divides the submit times, which are then rounded down to seconds"},
				{Name: "dependencies", Type: "bool", Default: "false", Help: "whether a job that names a preceding one is submitted its think time after that ends, whatever its submit time"},
			},
			Subject: vocab.Param{Name: "file", Type: "string", Help: "the path"},
		},
	}
}

func platformVerbs() entries {
	ends := params{{Name: "from", Type: "host or site"}, {Name: "to", Type: "host or site"}}
	period := vocab.Param{Name: "period", Type: "time", Optional: true, Bound: vocab.Positive, Help: "after which the points come again"}
	initial := vocab.Param{Name: "initial", Type: "T", Optional: true, Help: "the value before the first point"}
	return entries{
		{Name: "hosts", Result: "list of host", Effects: vocab.ReadsNames, Help: "All hosts, without the routers, in the order of their declaration."},
		{Name: "routers", Result: "list of host", Effects: vocab.ReadsNames, Help: "All routers."},
		{Name: "host", Result: "host", Effects: vocab.ReadsNames, Params: params{{Name: "name", Type: "string"}}, Help: "The host or router with a name."},
		{Name: "links", Result: "list of link", Effects: vocab.NeedsRun, Help: "All links but those that clusters make on demand."},
		{Name: "link", Result: "link", Effects: vocab.ReadsNames, Params: params{{Name: "name", Type: "string"}}, Help: "The link with a name, such as \"a--b\"."},
		{Name: "route", Result: "list of link", Effects: vocab.NeedsRun, Params: ends, Help: "The links on the way between two nodes."},
		{Name: "latency", Result: "time", Effects: vocab.NeedsRun, Params: ends, Help: "The present latency of the route between two nodes."},
		{Name: "bandwidth", Result: "bandwidth", Effects: vocab.NeedsRun, Params: ends, Help: "The least bandwidth on the route between two nodes; infinite if it has no link."},
		{
			Name: "property", Result: "string or nil", Params: params{{Name: "host", Type: "host"}, {Name: "name", Type: "string"}},
			Help: "A property that an imported platform gives a host, or nil.",
		},
		{
			Name: "fail", Effects: aborts, Params: params{{Name: "host", Type: "host or " + storage}},
			Help: "Turns off a host, a store or all of a site. Its processes end, and its jobs, computations and transfers fail. Its files are kept.",
		},
		{Name: "fail", Effects: controls, Params: params{{Name: "link", Type: "link"}}, Help: "Turns a link off. The flows on it fail and its packets are lost; routes do not change."},
		{Name: "restore", Effects: controls, Params: params{{Name: "host", Type: "host or " + storage}}, Help: "Turns it on. The services that its failure ended start afresh."},
		{Name: "restore", Effects: controls, Params: params{{Name: "link", Type: "link"}}, Help: "Turns a link on."},
		{
			Name: "profile", Result: "profile of T", Params: params{{Name: "points", Type: "map of time to T"}, period, initial},
			Help: "A value for a key that changes in steps, as in profile({0s: 10MB/s, 1h: 2MB/s}).",
		},
		{
			Name: "profile", Result: "profile of T", Params: params{{Name: "file", Type: "string"}, period, initial},
			Help: "The same, from a file with a time and a value on each line.",
		},
		{
			Name: "profile", Result: "profile of T", Help: "The same, from a func of the time, which is called at 0 and after every step.",
			Params: params{{Name: "func", Type: "func of time to T"}, {Name: "step", Type: "time", Bound: vocab.Positive, Help: "the time between two calls"}},
		},
	}
}

func platformFields() entries {
	settable := func(e *vocab.Entry, bound vocab.Bound) *vocab.Entry {
		e.Settable, e.Bound = true, bound
		return e
	}
	return entries{
		field("host", "name", "string", "Its name."),
		settable(field("host", "speed", "speed", "The present speed of each core. While it is 0, computations stand still."), vocab.NotNegative),
		field("host", "cores", "number", "Its number of cores; 0 for a router."),
		field("host", "load", "number", "The computations that run or wait on it."),
		field("host", "zone", "string", "The name of the zone that holds it; empty at the top level."),
		field("host", "up", "bool", "Whether it works; fail and restore change that."),
		field("link", "name", "string", "Its name."),
		settable(field("link", "bandwidth", "bandwidth", "Its present bandwidth. While it is 0, transfers stand still; under delay, those that have yet to start."), vocab.NotNegative),
		settable(field("link", "latency", "time", "Its present latency."), vocab.NotNegative),
		field("link", "up", "bool", "Whether it works; fail and restore change that."),
		field("link", "bytes", "data", "What it has carried since the warm-up, in both directions."),
		field("link", "utilization", "number", "The used share of its bandwidth since the warm-up: that of the busier direction, or of both if they share it."),
		field("resource", "name", "string", "Its name."),
		field("resource", "capacity", "number", "Its number of units."),
		field("resource", "used", "number", "The units that are held."),
		field("resource", "waiting", "number", "The processes in its queue."),
		field("resource", "utilization", "number", "The time average of used / capacity since the warm-up."),
	}
}
