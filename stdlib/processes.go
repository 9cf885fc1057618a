package stdlib

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/vocab"
)

const (
	controls = vocab.NeedsProcess | vocab.Controls
	aborts   = controls | vocab.Aborts
)

func timeoutParam() vocab.Param {
	return vocab.Param{Name: "timeout", Type: "time", Optional: true, Bound: vocab.NotNegative, Help: "how long to wait at most"}
}

func workVerbs() entries {
	size := vocab.Param{Name: "size", Type: "data", Bound: vocab.NotNegative, Help: "how much to move"}
	weight := vocab.Param{Name: "weight", Type: "number", Default: "1", Bound: vocab.Weight, Help: "its claim when sharing: twice the weight gets twice the rate"}
	resource := vocab.Param{Name: "resource", Type: "resource"}
	units := vocab.Param{Name: "units", Type: "number", Default: "1", Bound: vocab.Count, Help: "how many"}
	return entries{
		{Name: "now", Form: vocab.Bare, Result: "time", Effects: vocab.NeedsRun, Help: "The simulated time."},
		{
			Name: "wait", Result: "bool", Effects: vocab.NeedsProcess, Help: "Lets time pass. Returns false if it is interrupted.",
			Params: params{{Name: "time", Type: "time", Bound: vocab.NotNegative, Help: "how long"}},
		},
		{
			Name: "compute", Result: "outcome", Effects: vocab.NeedsProcess, Help: "Does work on a host's cores, and blocks until it ends.",
			Params: params{
				{Name: "work", Type: "work", Bound: vocab.NotNegative, Help: "how much, over all its cores"},
				{Name: "cores", Type: "number", Default: "1", Bound: vocab.Count, Help: "how many cores it can use at once"},
				weight,
				{Name: "on", Type: "host or site", Optional: true, Help: "where; the process's own host without it"},
			},
		},
		{
			Name: "transfer", Result: "outcome", Effects: vocab.NeedsProcess, Help: "Moves data across the network, and blocks until that ends.",
			Params: slices.Concat(params{
				size,
				{Name: "to", Type: "host or site or disk", Help: "where the data goes; a disk's limits hold too, but its capacity is not used"},
				{Name: "from", Type: "host or site or disk", Optional: true, Help: "where it comes from; the process's own host without it"},
				weight,
			}, trafficParams(), guaranteeParams()),
		},
		{
			Name: "send", Result: "outcome", Effects: vocab.NeedsProcess | vocab.Sends,
			Help: "A transfer into a process's mailbox. Returns on delivery, whether or not anyone is waiting.",
			Params: append(params{
				{Name: "process", Type: "process of T", Help: "the receiver"},
				size,
				{Name: "value", Type: "T", Optional: true, Help: "what recv will return a copy of"},
				weight,
			}, trafficParams()...),
		},
		{
			Name: "recv", Result: "message or nil", Effects: vocab.NeedsProcess, Params: params{timeoutParam()},
			Help: "Takes the oldest message in the mailbox, or waits for one. Returns its value, or nil after a time-out or an interrupt.",
		},
		{
			Name: "acquire", Result: "bool", Effects: vocab.NeedsProcess,
			Help:   "Queues for units of a resource. Returns false, with none taken, after a time-out or an interrupt.",
			Params: params{resource, units, {Name: "priority", Type: "number", Default: "0", Bound: vocab.Finite, Help: "higher ones go first; equal ones in order of arrival"}, timeoutParam()},
		},
		{Name: "release", Effects: vocab.NeedsProcess, Params: params{resource, units}, Help: "Gives back units that the process holds. One that ends gives back all of its own."},
	}
}

func processVerbs() entries {
	process := vocab.Param{Name: "process", Type: "process"}
	return entries{
		{Name: "self", Form: vocab.Bare, Result: "process of message", Effects: vocab.NeedsProcess, Help: "The running process."},
		{
			Name: "join", Result: "bool", Effects: vocab.NeedsProcess, Params: params{process, timeoutParam()},
			Help: "Waits for a process to end. Returns false after a time-out or an interrupt.",
		},
		{
			Name: "interrupt", Result: "bool", Effects: aborts, Params: params{process},
			Help: "Ends early what a process is blocked in. Returns false, and does nothing, if it is not blocked.",
		},
		{Name: "interrupted", Result: "bool", Effects: vocab.NeedsProcess, Help: "Whether an interrupt ended the running process's last wait, computation, transfer, recv, acquire or join."},
		{Name: "suspend", Effects: vocab.NeedsProcess, Params: params{process}, Help: "Freezes a process, with its wait, time-out, computation or transfer."},
		{Name: "resume", Effects: controls, Params: params{process}, Help: "Lets a suspended process go on from where it was."},
		{Name: "kill", Effects: aborts, Params: params{process}, Help: "Ends a process and what it is blocked in. The processes that it spawned go on."},
		{Name: "stop", Effects: aborts, Help: "Ends the run at once, as a success."},
	}
}

func processFields() entries {
	among := func(e *vocab.Entry, values ...string) *vocab.Entry {
		e.Values = values
		return e
	}
	return entries{
		field("process", "name", "string", "Its name, such as \"worker[3]\"."),
		field("process", "host", "host or nil", "Where it runs."),
		among(field("process", "status", "string", "Its state; it has failed if its host did."), "running", "suspended", "done", "killed", "failed"),
		field("process", "messages", "number", "The messages in its mailbox."),
		among(field("outcome", "status", "string", "How a computation or a transfer ended."), "done", "failed", "rejected"),
		among(field("outcome", "reason", "string", "Why it was not done."), "", "link down", "host down", "interrupted", "no replica", "no space", "packet lost",
			"no bandwidth", "deadline too soon", "refused"),
		field("outcome", "duration", "time", "From the call to the end."),
	}
}
