package channels

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
)

// A buffer is a stock, or a channel: a stock with a value for each unit.
type buffer struct {
	all      *Channels
	name     string
	declared *ir.Node
	measure  *ir.Type // of a stock's amounts; nil for a channel
	capacity float64

	level       level
	items       value.Queue
	puts, takes line

	held       engine.Integral // of the level, from time 0
	heldBefore float64         // its area at the start of the statistics
	lastEmpty  float64         // when a value last came into a channel that had none
}

// A load is what one put or take moves.
type load struct {
	amount float64
	item   value.Value
}

func (b *buffer) isChannel() bool { return b.measure == nil }

func (b *buffer) now() float64 { return b.all.run.Clock.Now() }

func (b *buffer) waiting() int { return b.puts.waiting + b.takes.waiting }

func (b *buffer) show(amount float64) string { return b.all.run.Show(value.Number(amount), b.measure) }

func (b *buffer) couldHold(amount float64) bool { return new(level).hasRoom(amount, b.capacity) }

// limit gives a channel of no capacity room for each process that is there to take.
func (b *buffer) limit() float64 {
	if b.capacity == 0 {
		return float64(len(b.takes.ready))
	}
	return b.capacity
}

func (b *buffer) put(l load) value.Value {
	switch {
	case !b.isChannel():
		b.level.fill(l.amount, b.capacity)
	case b.all.run.Memory.MayTake(b.items.Growth()):
		if b.level.amount == 0 {
			b.lastEmpty = b.now()
		}
		b.items.Add(l.item)
		b.level.add(l.amount)
	}
	return value.Bool(true)
}

func (b *buffer) take(l load) value.Value {
	b.level.drain(l.amount)
	if b.isChannel() {
		return b.items.Take()
	}
	return value.Bool(true)
}

// settle comes after each change.
func (b *buffer) settle() {
	b.takes.callFirst()
	b.puts.callFirst()
}
