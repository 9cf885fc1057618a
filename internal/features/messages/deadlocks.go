package messages

import (
	"fmt"

	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
)

// A correspondent is a part of a process. It knows whether a recv may yet end, and if not, the likely reason.
type correspondent struct {
	newest *post // of those on their way to it
	losses       // of messages from and to it
}

type losses struct {
	count            int
	sender, receiver value.Value // of the last
	fate             Fate
	time             float64
}

func correspondentOf(p *process.Process) *correspondent {
	c := process.Find[*correspondent](p)
	if c == nil {
		c = new(correspondent)
		p.Attach(c)
	}
	return c
}

func (c *correspondent) expect(p *post) {
	p.expectedBy = c
	p.older = c.newest
	p.newer = nil
	if p.older != nil {
		p.older.newer = p
	}
	c.newest = p
}

func (c *correspondent) forget(p *post) {
	p.expectedBy = nil
	if p.older != nil {
		p.older.newer = p.newer
	}
	if p.newer != nil {
		p.newer.older = p.older
	} else {
		c.newest = p.older
	}
}

func (c *correspondent) Release(*process.Process) {
	for c.newest != nil {
		c.forget(c.newest)
	}
	c.losses = losses{}
}

// noteLoss tells both ends, since one who waits for a reply suffers as much from a lost request.
func (m *Messages) noteLoss(sender, receiver value.Value, fate Fate) {
	note := func(l *losses) { *l = losses{l.count + 1, sender, receiver, fate, m.run.Clock.Now()} }
	if fate != Dropped {
		note(&m.losses)
	}
	for _, end := range [...]value.Value{sender, receiver} {
		p := m.run.Processes.Of(end)
		if p.Alive() {
			note(&correspondentOf(p).losses)
		}
		if sender == receiver {
			return
		}
	}
}

// Plight names the last message from or to the process that was lost, or else the last of the run.
func (m *Messages) Plight(p *process.Process) (what, mend string) {
	known := m.losses
	own := process.Find[*correspondent](p)
	switch {
	case own == nil:
	case own.newest != nil:
		_, mend = own.newest.Plight(p)
		return "a message from " + m.nameOf(own.newest.sender) + " that stands still", mend
	case own.count > 0:
		known = own.losses
	}
	if known.count == 0 {
		return "a message", "send it a message or give recv a timeout; if it should wait for ever, declare a service in place of an activity"
	}

	what = fmt.Sprintf("a message (at %s, one from %s to %s was %v", say.Seconds(known.time), m.nameOf(known.sender), m.nameOf(known.receiver), known.fate)
	if known.count > 1 {
		what += "; " + say.Count(known.count-1, "other", "others") + " did not arrive either"
	}
	return what + ")", "give recv a timeout, and send again what gets no answer"
}

// Prospect is that of a post which is on its way to the process. Without one, it takes another process.
func (m *Messages) Prospect(p *process.Process) process.Prospect {
	own := process.Find[*correspondent](p)
	if own != nil {
		for coming := own.newest; coming != nil; coming = coming.older {
			prospect := coming.Prospect(p)
			if prospect.MayChange {
				return prospect
			}
		}
	}
	return process.Prospect{Passive: true, Signal: &m.signal}
}

func (m *Messages) awaitedPostMayMove() bool {
	if m.awaited == 0 {
		return false
	}
	for p := range m.underWay {
		if p.awaited && p.Prospect(nil).MayChange {
			return true
		}
	}
	return false
}

func (m *Messages) blameAwaitedPost() error {
	for p := range m.underWay {
		if p.awaited {
			_, mend := p.Plight(nil)
			return source.Errorf(p.at, "deadlock: the message that %s posted to %s at %s stands still", m.nameOf(p.sender), m.nameOf(p.receiver), say.Seconds(p.Asked)).
				Mendf("%s", mend)
		}
	}
	return nil
}
