package batch

// A Change is a step in one attempt of a job.
type Change uint8

// Each attempt begins with TookCores and ends with GaveUpCores, which also ends its computing.
// In between it may compute several times. A suspended job does not compute, and one that writes a checkpoint does.
const (
	TookCores Change = iota
	BeganComputing
	StoppedComputing
	GaveUpCores
)

// Power is where a scheduler's switch has brought a host. It says nothing of failures.
type Power uint8

// The states, in the order that a host goes through them.
const (
	On Power = iota
	ShuttingDown
	Off
	Booting
)
