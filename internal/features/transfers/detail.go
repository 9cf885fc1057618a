package transfers

import (
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
)

// What a trace asks of a transfer.

// Waiter returns the process that waits for it, or nil.
func (t *Transfer) Waiter() *process.Process { return t.sender }

// IsParcel reports whether it carries a message that was posted.
func (t *Transfer) IsParcel() bool {
	_, is := t.Done.(*Parcel)
	return is
}

// Detail gives its size and its ends.
func (t *Transfer) Detail() string {
	model := t.all.topology.Model
	return say.Data(t.Size) + " from " + model.Name(t.From) + " to " + model.Name(t.To)
}

// Detail is that of its attempt, if one is under way.
func (s *series) Detail() string {
	if s.attempt == nil {
		return ""
	}
	return s.attempt.Detail()
}
