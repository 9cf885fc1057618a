// Package retry has what transfers, reads and copies share about trying again, and about the waits before their data flows.
package retry

// Most keeps retries with no pause from holding the clock for ever.
const Most = 1_000_000

// A Rule says how often something may yet be tried again, and after what pause.
type Rule struct {
	After float64
	Times int32
	// Given tells a rule of no retries from none at all, for which a dataset's may stand in.
	Given bool
}

// Spent returns what is left of it after one retry.
func (r Rule) Spent() Rule {
	r.Times--
	return r
}

// The causes of a Delay, as explain names them.
const (
	Pause     = "retry"
	CopyLimit = "copy limit"
)

// A Delay is a wait in which no data flows and no store is held.
type Delay struct {
	Cause, Object string
	Since         float64
}
