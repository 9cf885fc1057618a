package messages

import (
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/value"
)

// A mailbox is a part of a process, from the first message that has to wait there.
type mailbox struct {
	mail []value.Value
	read int // messages at the front that are gone
}

// length is 0 for no mailbox.
func (b *mailbox) length() int {
	if b == nil {
		return 0
	}
	return len(b.mail) - b.read
}

// take moves the rest up once half are gone.
func (b *mailbox) take() value.Value {
	message := b.mail[b.read]
	b.read++
	if 2*b.read >= len(b.mail) {
		left := copy(b.mail, b.mail[b.read:])
		clear(b.mail[left:])
		b.mail = b.mail[:left]
		b.read = 0
	}
	return message
}

func (b *mailbox) Release(*process.Process) {
	clear(b.mail)
	b.mail = b.mail[:0]
	b.read = 0
}
