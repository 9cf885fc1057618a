package messages

import (
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
)

// A mailbox is a part of a process, from the first message that has to wait there.
type mailbox struct{ value.Queue }

// length is 0 for no mailbox.
func (b *mailbox) length() int {
	if b == nil {
		return 0
	}
	return len(b.Items())
}

func (b *mailbox) Release(*process.Process) { b.Clear() }
