package packet

import "math"

// Change applies to the packets that start from now on. With a rate of 0, none does. A failure loses all that wait or are on the link.
func (l *Line) Change(rate, latency float64, up bool) {
	now := l.net.clock.Now()
	l.catchUp()

	l.latency = latency
	l.halted = rate == 0
	if !l.halted {
		l.rate = rate
		l.restartStalled(now)
	}

	offered := rate
	if up {
		l.cut = min(l.cut, now)
	} else {
		l.cut = math.Inf(1)
		offered = 0
	}

	for i := range l.ways {
		p := l.ways[i].port
		if p == nil {
			continue
		}
		p.surplus.set(now, p.free, max(0, p.rate-offered))
		if p.fair != nil {
			p.reweigh()
		}
	}
}

// stall keeps a packet at the transmitter until the line has bandwidth again.
func (p *port) stall(k *packet) {
	p.rate = 0
	p.free = math.Inf(1)
	k.due = math.Inf(1)
	p.line.stalled = append(p.line.stalled, p)
}

func (l *Line) restartStalled(now float64) {
	for _, p := range l.stalled {
		p.start(p.wire.tail, now)
		p.arm()
	}
	l.stalled = nil
}

// A surplus is what a port has sent above its line's bandwidth, since a packet keeps the rate that it began with.
type surplus struct {
	bytes             float64 // before from
	rate, from, until float64
}

func (s *surplus) total(now float64) float64 {
	return s.bytes + s.rate*max(0, min(now, s.until)-s.from)
}

func (s *surplus) set(now, until, rate float64) { *s = surplus{s.total(now), rate, now, until} }

func (s *surplus) restart(now float64) { s.bytes, s.from = 0, now }

// Surplus returns the bytes that a way could send beyond its link's bandwidth, since the statistics started.
func Surplus(w *Way) float64 {
	if w.port == nil {
		return 0
	}
	return w.port.surplus.total(w.line.net.clock.Now())
}
