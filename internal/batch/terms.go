// Package batch holds what a batch system knows of its jobs and its cluster, beyond their cores and memory.
// Package grid carries it out, and package sim shows it to schedulers. Times are in seconds.
package batch

// Terms are who submits a job, and under what conditions. The zero value sets none.
type Terms struct {
	User, Group, Name string
	Label             string // its id as its log writes it, if that is not its number
	Partition         string

	GPUs      int  // over all its hosts
	Hosts     int  // that its log has it on; 0 if that is unknown
	Exclusive bool // it shares no host

	Eligible float64 // it is held until then
	Limit    float64 // on each attempt; 0 for none. That of a logged job has been applied by its log's rules.
	// After each Checkpoint of running, if that is not 0, it pauses for the cost and keeps its work.
	Checkpoint, CheckpointCost float64

	// RealWait is from its submission to its start as its log has them, if HasRealWait.
	RealWait    float64
	HasRealWait bool
}
