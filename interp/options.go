package interp

import "io"

// Options adjust one run. The zero value runs the script as it is, and keeps no history.
type Options struct {
	// Seed, if set, overrides the script's.
	Seed *uint64
	// Print receives what the script prints.
	Print io.Writer
	// OnRead is called with the path of each platform, log or profile that is read.
	OnRead func(path string)
	// OnProgress is called every few milliseconds.
	OnProgress func(Progress)
	// OnTransfer is called as each transfer ends, and at the end for the unfinished ones.
	OnTransfer func(Transfer) error
	// OnJob is the same for jobs.
	OnJob func(Job) error
	// OnSample is called for each record and gauge, also during the warm-up.
	OnSample func(Sample) error
	// OnPoint is called for each value of the series that the script asks for.
	OnPoint func(Point) error
	// OnOverview is called for coarser series that need no asking, with a few thousand points each.
	OnOverview func(Point)
}

// Progress says how far a run has come.
type Progress struct {
	Now    float64
	Until  float64 // infinite if the script sets no end
	Events int64
}

// A Transfer is the history of one transfer. Its strings are only as clean as the files that they came from.
type Transfer struct {
	// ID counts from 0: first the rows of replayed files, then the script's transfers as they start.
	ID            int64
	From, To      string
	Size          float64
	Start, Finish float64 // Finish is NaN if it is unfinished
	Status        string  // "done", "failed", "rejected" or "unfinished"
	Delivered     float64 // bytes
	Class         string
	Losses        int64   // data packets dropped
	FirstLoss     float64 // NaN if there was none
	// The guarantee that it asked for, and why that was not given or kept. Figures that do not apply are not finite.
	Rate, Deadline      float64
	Link                string
	Shortfall, Earliest float64
}

// A Job is the history of one job.
type Job struct {
	Serial int64 // counts submissions from 0
	ID     int64 // a replayed job's number in its log
	Site   string
	Cores  int
	// Start is when it last got cores. It and Finish are NaN if that has not happened.
	Submit, Start, Finish float64
	Status, Reason        string
	Attempts              int
	// The time that it spent in each phase.
	Held, Queued, StageIn, Run, StageOut float64
	// Energy is its part of what its hosts drew after the warm-up, in joules.
	Energy float64

	User, Group, Name, Partition string
	Label                        string // its id as its log writes it
	Hosts                        string // the names of those of its latest attempt, in the farm's order, with a space between them
	GPUs                         int
	// Its time limit, and the wait that its log has. Each is infinite if there is none.
	Limit, RealWait float64
}

// A Sample is one value given to a metric.
type Sample struct {
	Time  float64
	Name  string
	Value float64
	Unit  string
}

// A Point is one value of a series.
type Point struct {
	Time float64
	// Object is a direction of a link, as in "core.forward", or a transfer, as in "transfer 3". In an overview it may be "jobs" or "transfers", or a farm, a resource or a store.
	Object string
	// Series is "utilization" (since the point before), "queue", "average", "maxp" or "window". In an overview it may be "running", "queued" or "under way",
	// or a farm's "cores in use" or "jobs waiting", a resource's "units in use" or "processes waiting",
	// or a store's "bytes held", "requests served" or "requests waiting", and each is the mean since the overview before.
	Series string
	Value  float64
}
