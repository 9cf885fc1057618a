package sim

import "github.com/gsl-sim/gsl/stdlib/internal/facts"

// A Channel is a queue of messages, which any process can put into and take from.
type Channel facts.Handle[struct{}]

// A Stock is an amount, which any process can add to and take from.
type Stock facts.Handle[struct{}]

type correspondent interface {
	SendMessage(to *Process, size Data, message any) Outcome
	Post(to *Process, size Data, message any)
	RecvMessage(into any, timeout *Time) bool
	Put(channel *Channel, message any, timeout *Time) bool
	Take(channel *Channel, into any, timeout *Time) bool
	PutAmount(stock *Stock, amount any, timeout *Time) bool
	TakeAmount(stock *Stock, amount any, timeout *Time) bool
}

type container interface {
	ContainerName() string
	Level() float64
}

func (c *Channel) own() container { return behind[container]((*facts.Handle[struct{}])(c)) }

// Name returns the one that the script gave it.
func (c *Channel) Name() string { return c.own().ContainerName() }

func (c *Channel) String() string { return c.Name() }

// Length returns the number of messages in it.
func (c *Channel) Length() int { return int(c.own().Level()) }

func (s *Stock) own() container { return behind[container]((*facts.Handle[struct{}])(s)) }

// Name returns the one that the script gave it.
func (s *Stock) Name() string { return s.own().ContainerName() }

func (s *Stock) String() string { return s.Name() }

// Level returns what it holds, in seconds, bytes, flop or joules if it has a unit.
func (s *Stock) Level() float64 { return s.own().Level() }

// SendMessage moves a copy of a message into another process's mailbox.
//
// A message is a value of the struct type that the scenario's Go code calls Message, or a number if there is no such type.
// Scripts see it as a record, with last_term for the field LastTerm. A value of any other type fails the run.
func (p *Process) SendMessage(to *Process, size Data, message any) Outcome {
	return p.own().SendMessage(to, size, message)
}

// Post is SendMessage that does not wait. The message may be lost, and the sender is not told.
func (p *Process) Post(to *Process, size Data, message any) { p.own().Post(to, size, message) }

// RecvMessage takes the oldest message, or waits for one, and stores it where a pointer points.
// It returns false, with nothing stored, if it is interrupted.
func (p *Process) RecvMessage(into any) bool { return p.own().RecvMessage(into, nil) }

// RecvMessageWithin is RecvMessage that gives up after a time.
func (p *Process) RecvMessageWithin(into any, timeout Time) bool {
	return p.own().RecvMessage(into, &timeout)
}

// Put adds a copy of a message to a channel, and waits while that is full. It returns false, with nothing added, if it is interrupted.
func (p *Process) Put(channel *Channel, message any) bool { return p.own().Put(channel, message, nil) }

// PutWithin is Put that gives up after a time.
func (p *Process) PutWithin(channel *Channel, message any, timeout Time) bool {
	return p.own().Put(channel, message, &timeout)
}

// Take is RecvMessage from a channel.
func (p *Process) Take(channel *Channel, into any) bool { return p.own().Take(channel, into, nil) }

// TakeWithin is Take that gives up after a time.
func (p *Process) TakeWithin(channel *Channel, into any, timeout Time) bool {
	return p.own().Take(channel, into, &timeout)
}

// PutAmount adds to a stock, once all of the amount fits. It returns false, with nothing added, if it is interrupted.
// The amount must have the type of the stock's unit, such as Data, or be a plain number if that has none.
func (p *Process) PutAmount(stock *Stock, amount any) bool {
	return p.own().PutAmount(stock, amount, nil)
}

// PutAmountWithin is PutAmount that gives up after a time.
func (p *Process) PutAmountWithin(stock *Stock, amount any, timeout Time) bool {
	return p.own().PutAmount(stock, amount, &timeout)
}

// TakeAmount takes from a stock in the same way, once all of the amount is there.
func (p *Process) TakeAmount(stock *Stock, amount any) bool {
	return p.own().TakeAmount(stock, amount, nil)
}

// TakeAmountWithin is TakeAmount that gives up after a time.
func (p *Process) TakeAmountWithin(stock *Stock, amount any, timeout Time) bool {
	return p.own().TakeAmount(stock, amount, &timeout)
}
