package stdlib

import "github.com/gsl-sim/gsl/lang/vocab"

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
