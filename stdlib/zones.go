package stdlib

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/vocab"
)

// peerKeys place a node for a zone with vivaldi routing: the one that holds it, or the one around the zone that it is the gateway of.
func peerKeys() params {
	return params{
		{Name: "position", Type: "list of time", Optional: true, Help: "vivaldi: its coordinates, [x, y] or [x, y, height]"},
		{Name: "upload", Type: "bandwidth", Optional: true, Bound: vocab.Positive, Help: "vivaldi: the bandwidth of all that it sends; unlimited without it"},
		{Name: "download", Type: "bandwidth", Optional: true, Bound: vocab.Positive, Help: "vivaldi: the bandwidth of all that it receives; unlimited without it"},
	}
}

func count(name, byDefault, help string) vocab.Param {
	return vocab.Param{Name: name, Type: "number", Default: byDefault, Bound: vocab.Count, Help: help}
}

// regular returns a kind of zone whose hosts and links are all alike.
func regular(name, help string, shape params) *vocab.Entry {
	if name != "cluster" {
		shape = append(shape, vocab.Param{Name: "gateway", Type: "number", Default: "0", Bound: vocab.Whole, Help: "the index of the host that links to the zone end at"})
	}
	return &vocab.Entry{Name: name, Form: vocab.Named, Result: "zone", Effects: vocab.AddsNames, Help: help, Params: slices.Concat(shape, params{
		{Name: "speed", Type: "speed", Default: "1Gflops", Bound: vocab.Positive, Help: "the speed of each core"},
		count("cores", "1", "of each host"),
		{Name: "core_sharing", Type: "choice", Default: "time_shared", Choices: []string{"time_shared", "space_shared"}, Help: "how computations share a host's cores"},
		{Name: "bandwidth", Type: "bandwidth", Default: "1Gbps", Bound: vocab.Positive, Help: "of each link"},
		{Name: "latency", Type: "time", Default: "0s", Bound: vocab.NotNegative, Help: "of each link"},
		{Name: "sharing", Type: "choice", Default: "duplex", Choices: []string{"duplex", "shared", "fatpipe"}, Help: "who shares each link's bandwidth"},
		{Name: "limiter", Type: "bandwidth", Optional: true, Bound: vocab.Positive, Help: "what each host, and each switch of a fat tree or dragonfly, can handle in all"},
		{Name: "loopback", Type: "bandwidth", Optional: true, Bound: vocab.Positive, Help: "of a fat pipe for what a host sends to itself"},
		{Name: "loopback_latency", Type: "time", Default: "0s", Bound: vocab.NotNegative, Help: "of that pipe"},
		bufferKey("buffer", "of each link, and of any backbone"),
	})}
}

func zoneKinds() entries {
	return entries{
		{
			Name: "zone", Form: vocab.Named, Result: "zone", Nests: true,
			Help: "A part of the platform with its own routing. What its body declares is reached as name.member. " +
				"zone p(a, b) { ... } defines a pattern, and zone x: p(1, 2) uses it.",
			Params: params{
				{Name: "routing", Type: "choice", Default: "dijkstra", Choices: []string{"dijkstra", "floyd", "declared", "vivaldi"}, Help: "how it routes among its nodes and the zones in it"},
				{Name: "gateway", Type: "host", Optional: true, Help: "the node that links to the zone end at"},
			},
		},
		regular("cluster", "A zone of like hosts, name.hosts[0] and up, each with a link to one switch. Its gateway is a router beyond the backbone.", params{
			count("hosts", "", "how many"),
			{Name: "backbone", Type: "bandwidth", Optional: true, Bound: vocab.Positive, Help: "of a link that all traffic crosses; none without it"},
			{Name: "backbone_latency", Type: "time", Default: "0s", Bound: vocab.NotNegative, Help: "of that link"},
			{Name: "backbone_sharing", Type: "choice", Default: "shared", Choices: []string{"shared", "fatpipe"}, Help: "whether flows share that link"},
		}),
		regular("torus", "A zone of like hosts on a grid whose lines close into rings.", params{
			{Name: "dimensions", Type: "list of number", Help: "the size of each ring; the first varies fastest with a host's index"},
		}),
		regular("fat_tree", "A zone of like hosts under levels of switches. Each list has a number for each level, from the hosts up.", params{
			{Name: "children", Type: "list of number", Help: "of each switch"},
			{Name: "parents", Type: "list of number", Help: "of each node on the level below"},
			{Name: "cables", Type: "list of number", Optional: true, Help: "in parallel between a child and a parent; one without it"},
		}),
		regular("dragonfly", "A zone of like hosts on routers, in chassis, in groups.", params{
			count("groups", "", "how many; at most as many as routers"), count("chassis", "1", "in each group"),
			count("routers", "", "in each chassis"), count("hosts_per_router", "1", "on each router"),
			count("group_cables", "1", "between two groups"), count("chassis_cables", "1", "between like routers of two chassis"),
			count("router_cables", "1", "between two routers of a chassis"),
		}),
		{
			Name: "import", Form: vocab.WithSubject, Effects: vocab.AddsNames,
			Help:    "Takes in a script (.gsl), a SimGrid platform (.xml) or a map (.graphml, .gml). The keys are for maps.",
			Subject: vocab.Param{Name: "file", Type: "string", Help: "the path"},
			Params: params{
				{Name: "bandwidth", Type: "bandwidth", Optional: true, Bound: vocab.Positive, Help: "of the edges that have no speed; without it they are an error"},
				{Name: "latency", Type: "time", Optional: true, Bound: vocab.NotNegative, Help: "of the edges with an end that has no position; without it they are an error"},
				{Name: "latency_per_km", Type: "time", Default: "5us", Bound: vocab.NotNegative, Help: "of the others, along the great circle; the default is light in fibre"},
				{Name: "speed", Type: "speed", Default: "1Gflops", Bound: vocab.Positive, Help: "of each core of the hosts that the nodes become"},
				count("cores", "1", "of each of those hosts"),
				{Name: "label_speeds", Type: "bool", Default: "false", Help: "whether an edge with no other speed takes the one within its label, as in \"45 Mbps DS-3\""},
				{Name: "distances", Type: "bool", Default: "false", Help: "whether an edge's dist, in km, goes before its ends' positions and the latency given here"},
			},
		},
	}
}

func zoneFields() entries {
	return entries{
		field("zone", "name", "string", "Its name."),
		field("zone", "hosts", "indexed set of host", "All hosts in it and in its zones, indexed from 0."),
		field("zone", "gateway", "host or nil", "The node that links to it end at."),
	}
}

func diskVerbs() entries {
	size := vocab.Param{Name: "size", Type: "data", Bound: vocab.NotNegative, Help: "how much"}
	return entries{
		{Name: "disks", Result: "list of disk", Params: params{{Name: "host", Type: "host"}}, Help: "The disks that an imported platform gives a host."},
		{Name: "read", Result: "outcome", Effects: vocab.NeedsProcess, Params: params{size, {Name: "from", Type: "disk"}}, Help: "Reads from a disk where it stands, with no network, and blocks until that ends."},
		{Name: "write", Result: "outcome", Effects: vocab.NeedsProcess, Params: params{size, {Name: "to", Type: "disk"}}, Help: "Writes to one in the same way. It takes no capacity, as a file would."},
		{
			Name: "property", Result: "string or nil", Params: params{{Name: "disk", Type: "disk"}, {Name: "name", Type: "string"}},
			Help: "A property that an imported platform gives a disk, or nil.",
		},
	}
}
