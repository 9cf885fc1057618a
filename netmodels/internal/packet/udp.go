package packet

import "github.com/gsl-sim/gsl/engine"

// A UDP sender makes each packet as the one before has left its first link. So
// one sender runs at the link's rate, and several take turns and do not overflow its buffer.
// A transfer of one packet just arrives there, so a stream of such can.

// following returns the next packet, or nil if there is none to send yet.
func (c *Conn) following() *packet {
	c.waiting = false
	if c.closed || c.sent >= c.available() || c.net.overflowed() {
		return nil
	}

	var f flags
	c.waiting = c.sent+1 < c.count
	if c.waiting {
		f = paced
	}

	if c.count > 1 {
		f |= holdable
	}
	k := c.net.newPacket(c, c.sent, c.payloadOf(c.sent), f)
	c.sent++
	c.order()
	return k
}

func (c *Conn) emit(now float64) {
	k := c.following()
	if k != nil {
		k.hop.port.offer(k, now)
	}
}

func (c *Conn) loseDatagram(k *packet, now float64) {
	clock := c.net.clock
	if c.Losses == 1 {
		clock.Set(&c.timer, now+c.net.Timeout, engine.Release, (*notice)(c))
	}
	if k.flags&paced != 0 {
		clock.Set(&c.pacing, now+k.size/k.hop.port.line.rate, engine.Release, (*pace)(c))
	}
}

// notice is a connection as the news of a loss sees it.
type notice Conn

func (n *notice) Fire() { (*Conn)(n).giveUp() }

// pace is a connection as the time for its next packet sees it.
type pace Conn

func (p *pace) Fire() {
	p.waiting = false
	(*Conn)(p).proceed()
}
