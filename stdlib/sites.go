package stdlib

import (
	"strings"

	"github.com/gsl-sim/gsl/lang/vocab"
)

func policy(name, byDefault, help string, choices ...string) vocab.Param {
	key := vocab.Param{Name: name, Type: "choice", Default: byDefault, Optional: byDefault == "", Choices: choices, Help: help}
	signature := map[string]string{
		"scheduler": "func(farm *sim.Farm, queue []*sim.Job)", "placement": "func(job *sim.Job, hosts []*sim.Host) *sim.Host",
		"broker": "func(job *sim.Job, sites []*sim.Site) *sim.Site", "source": "func(file *sim.File, offers []*sim.Offer) *sim.Offer",
		"replication": "func(event sim.Event, file *sim.File, at *sim.Site, sites []*sim.Site) []*sim.Site", "eviction": "func(replica *sim.Replica) float64",
	}[name]
	if signature == "" {
		return key
	}
	return goPolicy(key, strings.ToUpper(name[:1])+name[1:], signature)
}

// goPolicy lets a key take Go functions of a type in package sim.
func goPolicy(key vocab.Param, simType, signature string) vocab.Param {
	key.Policy, key.Signature, key.Help = simType, signature, key.Help+"; or a Go `"+signature+"`"
	return key
}

func duration(name, help string) vocab.Param {
	return vocab.Param{Name: name, Type: "time", Default: "0s", Bound: vocab.NotNegative, Help: help}
}

func optional(name, typeName string, bound vocab.Bound, help string) vocab.Param {
	return vocab.Param{Name: name, Type: typeName, Optional: true, Bound: bound, Help: help}
}

func siteKinds() entries {
	lan := optional("lan", "bandwidth", vocab.Positive, "of its own links to the site's switch, in place of the site's lan")
	capacity := optional("capacity", "data", vocab.Positive, "what it can hold; unlimited without it")
	return entries{
		{
			Name: "site", Form: vocab.Named, Result: "site", Nests: true, Effects: vocab.AddsNames,
			Help: "A regional centre: farms, disks, tapes and hosts around a LAN. Links, transfers and on take it for its front node, which has its name. It can be a pattern, as a zone can.",
			Params: params{
				optional("lan", "bandwidth", vocab.Positive, "of each member's link to the switch; without it the LAN takes no time"),
				duration("lan_latency", "of each such link"),
				optional("backbone", "bandwidth", vocab.Positive, "what all traffic on the LAN shares"),
				duration("backbone_latency", "of the backbone"),
				bufferKey("buffer", "of each link of the LAN"),
				policy("broker", "local", "which site runs a job that is submitted here", "local", "distributed", "central", "nearest_data"),
				{Name: "export_above", Type: "number", Default: "100%", Bound: vocab.NotNegative, Help: "the load from which the distributed broker sends jobs away"},
			},
		},
		{
			Name: "farm", Form: vocab.Named, Result: "farm", Effects: vocab.AddsNames, Help: "Hosts of a site, name.hosts[0] and up, that run jobs from one queue.",
			Params: params{
				count("hosts", "1", "how many"), count("cores", "1", "of each host"),
				{Name: "speed", Type: "speed", Default: "1Gflops", Bound: vocab.Positive, Help: "of each core"},
				optional("speeds", "list of speed", vocab.Unbounded, "one for each host, in place of speed"),
				optional("memory", "data", vocab.Positive, "of each host; unlimited without it"),
				policy("sharing", "space_shared", "whether a job waits for cores of its own, or starts at once and shares them", "space_shared", "time_shared"),
				policy("scheduler", "fcfs", "which queued jobs start", "fcfs", "easy", "conservative", "shortest_first", "priority"),
				policy("placement", "", "which host a job gets; first_fit, or least_loaded if time-shared", "first_fit", "least_loaded", "fastest", "round_robin"),
				lan,
			},
		},
		{
			Name: "disk", Form: vocab.Named, Result: "disk", Effects: vocab.AddsNames, Help: "A disk (database) server of a site.",
			Params: params{
				capacity,
				{Name: "read", Type: "bandwidth", Default: "1GB/s", Bound: vocab.Positive, Help: "what all reads share"},
				{Name: "write", Type: "bandwidth", Default: "1GB/s", Bound: vocab.Positive, Help: "what all writes share"},
				duration("service_time", "before each request's data flows"),
				optional("requests", "number", vocab.Count, "how many it serves at once, the rest queueing; any number without it"),
				policy("eviction", "lru", "which files it moves to tape, or drops, when it is full", "lru", "lfu", "oldest"),
				{Name: "high_water", Type: "number", Default: "100%", Bound: vocab.Fraction, Help: "the share of its capacity from which it starts to make room"},
				lan,
			},
		},
		{
			Name: "tape", Form: vocab.Named, Result: "tape", Effects: vocab.AddsNames, Help: "A tape library of a site.",
			Params: params{
				capacity, count("drives", "1", "how many requests it serves at once"),
				{Name: "bandwidth", Type: "bandwidth", Default: "300MB/s", Bound: vocab.Positive, Help: "of each drive"},
				duration("mount", "to put another cartridge into a drive"), duration("seek", "to find each file"),
				{Name: "cartridge", Type: "data", Default: "10TB", Bound: vocab.Positive, Help: "what one cartridge holds"},
				{Name: "grouped", Type: "bool", Default: "true", Help: "whether a drive serves all requests for its cartridge first, or the oldest request"},
				lan,
			},
		},
		{
			Name: "dataset", Form: vocab.Named, Result: "dataset", Help: "A run of files with one replication policy. Their physics events are numbered through them from 0.",
			Params: params{
				policy("replication", "none", "where its files are copied to", "none", "round_robin", "everywhere", "on_access"),
				optional("to", "sequence of site", vocab.Unbounded, "the sites that the policy may choose; all that can store without it"),
				agentsParam(),
			},
		},
		{
			Name: "file", Form: vocab.Named, Result: "file", Help: "A file that the catalogue has from the start.",
			Params: append(fileParams(), optional("at", storage+" or sequence of site", vocab.Unbounded, "where its replicas are; without it, it has yet to be stored")),
		},
		{
			Name: "catalogue", Form: vocab.Plain, Help: "Settings of the catalogue of files.",
			Params: params{policy("source", "best", "which replica a read or a copy takes", "best", "closest")},
		},
	}
}

const storage = "site or disk or tape"

func agentsParam() vocab.Param {
	return vocab.Param{Name: "agents", Type: "bool", Default: "true", Help: "whether a file for several sites crosses each link once, or goes to each on its own"}
}

func fileParams() params {
	return params{
		{Name: "size", Type: "data", Bound: vocab.NotNegative, Help: "its size"},
		optional("dataset", "dataset", vocab.Unbounded, "the one that it is added to"),
		{Name: "events", Type: "number", Default: "0", Bound: vocab.Whole, Help: "how many physics events it holds"},
	}
}

func policyChoices() entries {
	var all entries
	for _, row := range [][2]string{
		{"fcfs", "Scheduler, service: first come, first served; nothing overtakes."},
		{"easy", "Scheduler: backfilling that does not delay the head of the queue."},
		{"conservative", "Scheduler: backfilling that delays no queued job."},
		{"shortest_first", "Scheduler: the least estimate first; nothing overtakes it."},
		{"priority", "Scheduler: the highest priority first; nothing overtakes it."},
		{"first_fit", "Placement: the first host with room."},
		{"least_loaded", "Placement: the host with room whose load is least."},
		{"fastest", "Placement: the host with room on which the job would run fastest."},
		{"round_robin", "Placement: the next host with room after the last one used. Replication: each new file to the next site in turn."},
		{"local", "Broker: a job stays where it is submitted."},
		{"distributed", "Broker: it stays while the load is below export_above, and otherwise goes to the least loaded site."},
		{"central", "Broker: every job goes to the least loaded site."},
		{"nearest_data", "Broker: to the site whose disks lack least of the job's inputs."},
		{"best", "Source: the replica that should be quickest, given the load on its store and on the network."},
		{"closest", "Source: the replica with the least latency, and a disk before any tape."},
		{"none", "Replication: no copies."},
		{"everywhere", "Replication: each new file to all sites."},
		{"on_access", "Replication: a site keeps a copy of what it reads from elsewhere."},
		{"lru", "Eviction: what was read longest ago."},
		{"lfu", "Eviction: what was read least often."},
		{"oldest", "Eviction: what was made first."},
		{"kill", "Overrun: a logged job is killed when its requested time is up."},
		{"extend", "Overrun: its estimate is raised to its run time."},
	} {
		all = append(all, &vocab.Entry{Name: row[0], Help: row[1]})
	}
	return all
}
