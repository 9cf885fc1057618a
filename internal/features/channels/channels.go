package channels

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/units"
)

const bufferBytes = 600 // roughly

// Channels are the channels and the stocks of one run. A script refers to one by its index.
type Channels struct {
	run   *kernel.Run
	all   []*buffer
	names names
	since float64 // the start of the statistics
}

func start(run *kernel.Run) *Channels {
	c := &Channels{run: run}
	run.Hooks.WarmedUp.Add(c.restartStatistics)
	run.Hooks.Figures.Add(c.figures)
	run.Hooks.Waits.Add(c.waits)
	run.Hooks.Queues.Add(c.queues)
	run.Hooks.Closing.Add(c.backlogWarnings)
	run.Memory.Weigh(c.hog)
	return c
}

func (c *Channels) add(d entry.Declaration, b *buffer) value.Value {
	b.name = d.Name
	b.declared = d.Use()
	b.puts.buffer = b
	b.takes.buffer = b
	b.held.Set(0, b.level.amount)

	c.names.add(b.declared)
	c.all = append(c.all, b)
	return value.Number(len(c.all) - 1)
}

func (c *Channels) at(v value.Value) *buffer { return c.all[int(v.Num)] }

// Put is that verb for a channel. Here and below, the time-out may be absent.
func (c *Channels) Put(channel, item, timeout value.Value) (value.Value, error) {
	copied, err := c.run.Machine.Copy(item)
	if err != nil {
		return value.Value{}, err
	}
	return c.at(channel).puts.ask(load{amount: 1, item: copied}, timeout)
}

// Take is that verb for a channel.
func (c *Channels) Take(channel, timeout value.Value) (value.Value, error) {
	return c.at(channel).takes.ask(load{amount: 1}, timeout)
}

// PutAmount is put for a stock. Here and below, the amount must be finite and not negative.
func (c *Channels) PutAmount(stock value.Value, amount float64, timeout value.Value) (value.Value, error) {
	return c.at(stock).puts.askAmount(amount, timeout)
}

// TakeAmount is take for a stock.
func (c *Channels) TakeAmount(stock value.Value, amount float64, timeout value.Value) (value.Value, error) {
	return c.at(stock).takes.askAmount(amount, timeout)
}

// Name returns that of a channel or a stock.
func (c *Channels) Name(v value.Value) string { return c.at(v).name }

// Level returns the length of a channel, or the level of a stock.
func (c *Channels) Level(v value.Value) float64 { return c.at(v).level.amount }

// Dim returns the dimension of a stock.
func (c *Channels) Dim(stock value.Value) units.Dim { return c.at(stock).measure.Dim }

func (c *Channels) hog() quota.Hog {
	var longest *buffer
	items, bytes := 0, 0
	for _, b := range c.all {
		items += len(b.items.Items())
		bytes += value.Weigh(b.items.Items())
		if longest == nil || len(b.items.Items()) > len(longest.items.Items()) {
			longest = b
		}
	}
	if bytes <= len(c.all)*bufferBytes {
		return quota.Hog{Bytes: len(c.all) * bufferBytes, What: "the script has " + say.Rounded(len(c.all)) + " channels and stocks", Mend: "model a smaller system"}
	}

	most := len(longest.items.Items())
	what := say.Rounded(most) + " values wait in the channel " + longest.name
	if items > most {
		what += ", and " + say.Rounded(items-most) + " in others"
	}
	return quota.Hog{Bytes: bytes, What: what, Mend: "take them as fast as they are put, or give it a capacity", At: longest.declared.Span}
}
