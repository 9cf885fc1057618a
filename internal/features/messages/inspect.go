package messages

import (
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
)

// MailOf returns what waits in a process's mailbox, the oldest first. It is no copy.
func MailOf(p *process.Process) []value.Value {
	box := process.Find[*mailbox](p)
	if box == nil {
		return nil
	}
	return box.Items()
}
