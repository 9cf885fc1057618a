package channels

import (
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
)

const figuresEach = 6 // of a buffer

// statistics are those of a line, since the warm-up.
type statistics struct {
	served int
	waited float64 // by those

	// For explain, a service that waits for a value is idle, and not held up.
	heldUp    int
	holdUps   int64
	heldUpFor engine.Integral
}

// count notes that a process has come or gone.
func (l *line) count(p *process.Process, change int) {
	l.waiting += change
	if p.IsService() && l.takes() && l.buffer.isChannel() {
		return
	}
	l.heldUp += change
	l.holdUps += int64(max(change, 0))
	l.heldUpFor.Set(l.buffer.now(), float64(l.heldUp))
}

func (s *statistics) waitMean() float64 { return s.waited / float64(s.served) }

func (s *statistics) restart(now float64) {
	s.served = 0
	s.waited = 0
	s.holdUps = int64(s.heldUp)
	s.heldUpFor.Restart(now)
}

func (c *Channels) restartStatistics() {
	c.since = c.run.Clock.Now()
	for _, b := range c.all {
		b.heldBefore = b.held.Area(c.since)
		b.puts.restart(c.since)
		b.takes.restart(c.since)
	}
}

// levelMean is the level itself while no time has passed.
func (b *buffer) levelMean() float64 {
	span := b.now() - b.all.since
	if span == 0 {
		return b.level.amount
	}
	return (b.held.Area(b.now()) - b.heldBefore) / span
}

func (b *buffer) kind() string { return b.declared.Entry.Name }

// levelName is that of the field.
func (b *buffer) levelName() string {
	if b.isChannel() {
		return "length"
	}
	return "level"
}

func (c *Channels) figures() (figures []kernel.Figure) {
	for _, b := range c.all {
		if !c.run.Memory.MayTake(figuresEach * kernel.SummaryBytes) {
			break
		}
		add := func(name string, x float64, unit string) {
			figures = append(figures, kernel.Figure{Kind: b.kind(), Object: b.name, Name: name, Value: x, Unit: unit})
		}
		unit := ""
		if !b.isChannel() {
			unit = b.measure.Dim.Base()
		}

		add(b.levelName(), b.level.amount, unit)
		add(b.levelName()+"_mean", b.levelMean(), unit)
		add("puts", float64(b.puts.served), "")
		add("takes", float64(b.takes.served), "")
		add("put_wait_mean", b.puts.waitMean(), "s")
		add("take_wait_mean", b.takes.waitMean(), "s")
	}
	return figures
}

func (c *Channels) waits() (waits []kernel.Wait) {
	for _, b := range c.all {
		for _, l := range []*line{&b.puts, &b.takes} {
			waits = append(waits, kernel.Wait{Cause: l.verb(), Object: b.name, Count: l.holdUps, Time: l.heldUpFor.Area(b.now())})
		}
	}
	return waits
}

func (c *Channels) queues() (queues []kernel.Queue) {
	for _, b := range c.all {
		queues = append(queues, kernel.Queue{Name: b.name, Kind: b.kind() + " with " + b.contents(), Waiting: b.waiting()})
	}
	return queues
}

func (b *buffer) contents() string {
	switch {
	case b.isChannel():
		return say.Count(len(b.items.Items()), "value", "values")
	case math.IsInf(b.capacity, 1):
		return b.show(b.level.amount)
	}
	return b.show(b.level.amount) + " of " + b.show(b.capacity)
}

// A Level is the length of a channel or the level of a stock, as its integral from time 0.
type Level struct {
	Object, Name   string
	Area, Capacity float64
}

// Levels returns those of the first so many.
func (c *Channels) Levels(most int) (levels []Level) {
	for _, b := range c.all[:min(len(c.all), most)] {
		levels = append(levels, Level{Object: b.name, Name: b.levelName(), Area: b.held.Area(b.now()), Capacity: b.capacity})
	}
	return levels
}
