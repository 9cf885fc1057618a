package stdlib

import "github.com/gsl-sim/gsl/lang/vocab"

func policyField(kind string, key vocab.Param) *vocab.Entry {
	f := field(kind, key.Name, "choice", "Its policy.")
	f.Settable, f.Params = true, append(f.Params, key)
	return f
}

// policyFields returns a field of a kind for each of its keys that is a policy.
func policyFields(kind string) (fields entries) {
	for _, entry := range siteKinds() {
		for _, key := range entry.Params {
			if entry.Name == kind && key.Policy != "" {
				fields = append(fields, policyField(kind, key))
			}
		}
	}
	return fields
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
