// Package recording keeps what each process of a run does and sends, for the report's timeline and for trace.json.
package recording

// None stands where there is no row or no host.
const None = -1

// A Recording is that of a run that has ended. Times are in seconds and sizes in bytes.
// All in it touches the window, but keeps its true times, which may lie outside. What was unfinished ends at Until.
type Recording struct {
	// From and Until are the window.
	From, Until float64
	// Cut says what was left out and how to choose otherwise, or is empty.
	Cut string

	// Hosts are the names of those that something here refers to, by index.
	Hosts []string
	// Rows are in the order of their first use.
	Rows []Row
	// Messages are in the order that they were sent.
	Messages   []Message
	Outages    []Outage
	Partitions []Partition
	// Lines are those that something here refers to, by index. The first is empty, and stands for none.
	Lines []Line
}

// A Row is a lane of the timeline. Those who have one name and one host share lanes: a lane has one at a time, and is used again when that has ended.
type Row struct {
	Kind RowKind
	// Name is that of an activity, such as "node[2]", or "spawned by node[2]", "jobs" or "transfers".
	Name string
	Host int // or None
	// Lane counts the rows of this kind, name and host, from 0.
	Lane int
	// Spans are what is done, and States what the verb state has named. Each is in order of time, with no overlap.
	Spans  []Span
	States []State
}

// A RowKind says who uses a row.
type RowKind uint8

// The kinds of row.
const (
	Processes RowKind = iota
	Jobs
	// Transfers are those that no process waits for, other than messages. The host is their source.
	Transfers
)

// A Span is a time in which one thing is done.
type Span struct {
	Start, End float64
	// Kind is one of few words, to colour by: "computing", "waiting", "receiving", "transferring", "suspended", "staging in", ...
	Kind string
	// Detail goes on from the kind, as "10 Gflop" does, or is empty.
	Detail string
	// Outcome is empty if it ended as it should, else "failed", "timed out", "interrupted", "killed", "unfinished", ...
	Outcome string
	// Who tells apart those who share a row, as in "process 12" or "job 7". It is empty where the row's name says it all.
	Who  string
	Line int
}

// A State is a time in which a process had one.
type State struct {
	Start, End float64
	Name       string
}

// A Message goes from one process to another.
type Message struct {
	// From and To are rows. One is None if its process is not recorded, or had ended.
	From, To         int
	FromHost, ToHost int // or None
	// Ended is when it reached the mailbox, or was lost.
	Sent, Ended float64
	Size        float64
	// Value is a short text, and Kind a word or two from it that like messages share, or empty.
	Value, Kind string
	Fate        Fate
	// Why says what lost it, as in "lost to a partition", or is empty.
	Why  string
	Line int
	// Posted says that its sender did not wait for it, so that no span is its transfer.
	Posted bool
}

// A Fate is what became of a message.
type Fate string

// The fates.
const (
	Delivered Fate = "delivered"
	Lost      Fate = "lost"
	UnderWay  Fate = "under way"
)

// An Outage is a time in which a host or a link was down.
type Outage struct {
	Start, End float64
	Name       string
	Host       int // None for a link
}

// A Partition is a time in which nothing passed between two groups of hosts.
type Partition struct {
	Start, End float64
	Groups     [2][]int
}

// A Line is one of a script.
type Line struct {
	File   string
	Number int
	Text   string
}
