package stdlib

import (
	"strings"

	"github.com/gsl-sim/gsl/lang/vocab"
)

func policy(name, byDefault, help string, choices ...string) vocab.Param {
	key := vocab.Param{Name: name, Type: "choice", Default: byDefault, Optional: byDefault == "", Choices: choices, Help: help}
	key.Signature = map[string]string{
		"scheduler": "func(farm *sim.Farm, queue []*sim.Job)", "placement": "func(job *sim.Job, hosts []*sim.Host) *sim.Host",
		"broker": "func(job *sim.Job, sites []*sim.Site) *sim.Site", "source": "func(file *sim.File, offers []*sim.Offer) *sim.Offer",
		"replication": "func(event sim.Event, file *sim.File, at *sim.Site, sites []*sim.Site) []*sim.Site", "eviction": "func(replica *sim.Replica) float64",
	}[name]
	if key.Signature != "" {
		key.Policy = strings.ToUpper(name[:1]) + name[1:]
		key.Help += "; or a Go `" + key.Signature + "`"
	}
	return key
}

// policyFields returns a field of a kind for each of its keys that is a policy.
func policyFields(kind string) (fields entries) {
	for _, entry := range siteKinds() {
		for _, key := range entry.Params {
			if entry.Name == kind && key.Policy != "" {
				f := field(kind, key.Name, "choice", "Its policy.")
				f.Settable, f.Params = true, append(f.Params, key)
				fields = append(fields, f)
			}
		}
	}
	return fields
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

func jobVerbs() entries {
	size := func(name, byDefault, help string) vocab.Param {
		return vocab.Param{Name: name, Type: "data", Default: byDefault, Bound: vocab.NotNegative, Help: help}
	}
	job := params{
		{Name: "work", Type: "work", Bound: vocab.NotNegative, Help: "over all its cores"},
		optional("to", "site or farm", vocab.Unbounded, "a site, whose broker may pass it on, or one farm; without it, the process's own site or the only one"),
		count("cores", "1", "how many it runs on"),
		{Name: "span", Type: "bool", Default: "false", Help: "whether its cores may be on several hosts of a farm"},
		size("memory", "0B", "over all its cores"),
		{Name: "priority", Type: "number", Default: "0", Bound: vocab.Finite, Help: "for the scheduler; higher is more urgent"},
		{Name: "weight", Type: "number", Default: "1", Bound: vocab.Weight, Help: "its claim on time-shared cores"},
		optional("estimate", "time", vocab.NotNegative, "for the scheduler; without it, the time of the work on the farm's slowest cores"),
		optional("inputs", "sequence of file", vocab.Unbounded, "fetched before it runs"),
		optional("outputs", "sequence of file", vocab.Unbounded, "stored at its site afterwards"),
		size("input_size", "0B", "sent from the process's host before it runs"), size("output_size", "0B", "sent back afterwards"),
		optional("after", "sequence of job", vocab.Unbounded, "jobs that must be done first"),
		{Name: "retries", Type: "number", Default: "0", Bound: vocab.Whole, Help: "how often it starts again after a failure"},
		duration("retry_after", "the pause before it does"),
	}
	one := vocab.Param{Name: "job", Type: "job"}
	return entries{
		{Name: "submit", Result: "job", Effects: controls, Params: job, Help: "Submits a job, and blocks until it ends. An interrupt kills the job."},
		{Name: "launch", Result: "job", Effects: controls, Params: job, Help: "The same, but returns at once."},
		{Name: "join", Result: "bool", Effects: vocab.NeedsProcess, Params: params{one, timeoutParam()}, Help: "Waits for a job to end. Returns false after a time-out or an interrupt."},
		{Name: "kill", Effects: controls, Params: params{one}, Help: "Ends a job, unless it has ended."},
		{Name: "sites", Result: "list of site", Effects: vocab.ReadsNames, Help: "The directory: all sites, whose fields give their load."},
	}
}

func fileVerbs() entries {
	file := vocab.Param{Name: "file", Type: "file"}
	reader := params{file, {Name: "to", Type: "host or site", Help: "the reader"}}
	dataset := vocab.Param{Name: "dataset", Type: "dataset"}
	return entries{
		{
			Name: "new_file", Result: "file", Effects: vocab.Alters, Params: append(fileParams(), optional("name", "string", vocab.Unbounded, "to find it by")),
			Help: "Enters a file in the catalogue. It has no replica until it is stored.",
		},
		{
			Name: "store", Result: "outcome", Effects: vocab.NeedsProcess, Help: "Writes a file from the process's host, and blocks until that ends. Its dataset's replication follows by itself.",
			Params: params{file, {Name: "to", Type: storage, Help: "at a site, the disk with the most room"}},
		},
		{
			Name: "fetch", Result: "outcome", Effects: vocab.NeedsProcess, Help: "Reads a file from the replica that the catalogue's source picks, recalling it from tape if need be.",
			Params: params{file, optional("to", "host or site", vocab.Unbounded, "the reader; the process's own host without it")},
		},
		{
			Name: "replicate", Result: "outcome", Effects: vocab.NeedsProcess, Help: "Copies a file to where it is not yet, and blocks until all copies end. They go on after an interrupt.",
			Params: params{file, {Name: "to", Type: storage + " or sequence of site", Help: "one place or many"}, agentsParam()},
		},
		{Name: "erase", Effects: controls, Params: params{file, optional("at", storage, vocab.Unbounded, "everywhere without it")}, Help: "Removes replicas, even the last."},
		{Name: "catalogue", Form: vocab.Bare, Result: "catalogue", Help: "The catalogue, whose source a process may assign."},
		{Name: "file", Result: "file", Effects: vocab.NeedsRun, Params: params{{Name: "name", Type: "string"}}, Help: "The file with a name."},
		{Name: "files", Result: "list of file", Effects: vocab.NeedsRun, Params: params{dataset}, Help: "A dataset's files, in order."},
		{
			Name: "files", Result: "list of file", Effects: vocab.NeedsRun, Params: params{dataset, number("first", vocab.Whole), number("last", vocab.Whole)},
			Help: "Those that hold any of the events from first to last.",
		},
		{Name: "holders", Result: "list of site", Effects: vocab.NeedsRun, Params: params{file}, Help: "The sites with a replica, on disk or on tape."},
		{Name: "closest_holder", Result: "site or nil", Effects: vocab.NeedsRun, Params: reader, Help: "The holder with the least latency, or nil if none can be reached."},
		{Name: "best_holder", Result: "site or nil", Effects: vocab.NeedsRun, Params: reader, Help: "The holder that should be quickest, given the load on its store and on the network."},
		{
			Name: "carried", Result: "data", Effects: vocab.NeedsRun, Params: params{dataset, {Name: "link", Type: "link"}},
			Help: "What copies of a dataset's files have moved across a link since the warm-up. Fetches are no copies.",
		},
	}
}

func siteFields() entries {
	var fields entries
	add := func(owner string, rows ...[3]string) {
		for _, row := range append([][3]string{{"name", "string", "Its name."}}, rows...) {
			fields = append(fields, field(owner, row[0], row[1], row[2]))
		}
		fields = append(fields, policyFields(owner)...)
	}
	farming := [][3]string{
		{"hosts", "indexed set of host", "Its hosts, indexed from 0."},
		{"cores", "number", "The cores for jobs, on the hosts that are up."}, {"free_cores", "number", "Those that no job has."},
		{"running", "number", "The jobs that have cores."}, {"queued", "number", "The jobs that wait for some."},
		{"load", "number", "The cores that running and queued jobs ask for, over cores."},
	}
	storing := [][3]string{
		{"capacity", "data", "What it can hold."}, {"used", "data", "What replicas take of it, those being written included."},
		{"files", "number", "How many those are."}, {"serving", "number", "The requests that it is serving."}, {"waiting", "number", "Those in its queue."},
	}
	add("site", farming...)
	add("farm", append(farming, [3]string{"utilization", "number", "The time average of the share of cores in use, since the warm-up."})...)
	add("disk", append(storing,
		[3]string{"host", "host", "The node that it is, or the imported host that has it."},
		[3]string{"read_bandwidth", "bandwidth", "How fast it reads."}, [3]string{"write_bandwidth", "bandwidth", "How fast it writes."},
		[3]string{"evictions", "number", "The replicas that it has given up since the warm-up."})...)
	add("tape", append(storing, [3]string{"mounts", "number", "The cartridges that it has mounted since the warm-up."})...)
	add("dataset", [3]string{"size", "data", "Of all its files."}, [3]string{"events", "number", "In all its files."},
		[3]string{"copies", "number", "The copies made since the warm-up."}, [3]string{"copy_time", "time", "Their mean time, from the request on."})
	add("file", [3]string{"size", "data", "Its size."}, [3]string{"first_event", "number", "The number of its first event."},
		[3]string{"events", "number", "How many it holds."}, [3]string{"replicas", "number", "Its complete replicas."},
		[3]string{"on_disk", "bool", "Whether any of them is on a disk."})
	fields = append(fields, policyFields("catalogue")...)
	status := field("job", "status", "string", "How it ended.")
	status.Values = []string{"unfinished", "done", "failed", "killed", "rejected"}
	phase := field("job", "phase", "string", "Where it is now.")
	phase.Values = []string{"held", "queued", "stage_in", "run", "stage_out", "ended"}
	return append(fields, field("job", "id", "number", "Its number."), status, phase,
		field("job", "reason", "string", "Why it was not done."), field("job", "site", "site or nil", "Where it was last queued."),
		field("job", "host", "host or nil", "The first host of its latest attempt."), field("job", "attempts", "number", "How often it has been given cores."),
		field("job", "duration", "time", "From its submission to its end, or to now: the sum of the five below."),
		field("job", "held", "time", "Waiting for other jobs, or for a retry."), field("job", "queued", "time", "Waiting for cores."),
		field("job", "stage_in", "time", "Fetching its input."), field("job", "run", "time", "Computing."), field("job", "stage_out", "time", "Storing its output."))
}

func policyChoices() entries {
	var all entries
	for _, row := range [][2]string{
		{"fcfs", "Scheduler: first come, first served; nothing overtakes."},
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
