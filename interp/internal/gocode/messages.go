package gocode

import (
	"reflect"

	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func (g *goProcess) Send(to *sim.Process, size sim.Data, x float64) sim.Outcome {
	g.needNumbers("Send")
	return g.send(to, size, value.Number(x))
}

func (g *goProcess) Recv(timeout *sim.Time) (float64, bool) {
	g.needNumbers("Recv")
	message := g.recv(timeout)
	if message.Missing() {
		return 0, !message.IsNil()
	}
	return message.Num, true
}

func (g *goProcess) needNumbers(verb string) {
	if g.instance.Code.message.isRecord() {
		panic(say.Errorf("%s is for numbers, but the messages of this Go code are of its type Message", verb).Mendf("use %sMessage", verb))
	}
}

func (g *goProcess) SendMessage(to *sim.Process, size sim.Data, message any) sim.Outcome {
	return g.send(to, size, g.instance.pack(message))
}

func (g *goProcess) send(to *sim.Process, size sim.Data, content value.Value) sim.Outcome {
	receiver, request := handleOf(to), transfers.Request{Size: data("size", size), Weight: 1}
	return outcomes.ForGo(g.do(func(at source.Span) (value.Value, error) { return g.messages.Send(receiver, content, &request, at) }))
}

func (g *goProcess) Post(to *sim.Process, size sim.Data, message any) {
	receiver, request := handleOf(to), transfers.Request{Size: data("size", size), Weight: 1}
	content := g.instance.pack(message)
	g.do(func(at source.Span) (value.Value, error) {
		return value.Value{}, g.messages.Post(receiver, content, &request, at)
	})
}

func (g *goProcess) RecvMessage(into any, timeout *sim.Time) bool {
	return g.instance.receive(into, func() value.Value { return g.recv(timeout) })
}

func (g *goProcess) recv(timeout *sim.Time) value.Value {
	limit := limitOf(timeout)
	return g.do(func(source.Span) (value.Value, error) { return g.messages.Recv(limit) })
}

func (g *goProcess) Put(public *sim.Channel, message any, timeout *sim.Time) bool {
	channel, limit := indexOf("channel", (*sim.Process)(public)), limitOf(timeout)
	item := g.instance.pack(message)
	return g.do(func(source.Span) (value.Value, error) { return g.channels.Put(channel, item, limit) }).Num != 0
}

func (g *goProcess) Take(public *sim.Channel, into any, timeout *sim.Time) bool {
	channel, limit := indexOf("channel", (*sim.Process)(public)), limitOf(timeout)
	return g.instance.receive(into, func() value.Value {
		return g.do(func(source.Span) (value.Value, error) { return g.channels.Take(channel, limit) })
	})
}

func (g *goProcess) PutAmount(stock *sim.Stock, given any, timeout *sim.Time) bool {
	return g.moveAmount(g.channels.PutAmount, stock, given, timeout)
}

func (g *goProcess) TakeAmount(stock *sim.Stock, given any, timeout *sim.Time) bool {
	return g.moveAmount(g.channels.TakeAmount, stock, given, timeout)
}

func (g *goProcess) moveAmount(move func(value.Value, float64, value.Value) (value.Value, error), public *sim.Stock, given any, timeout *sim.Time) bool {
	stock, limit := indexOf("stock", (*sim.Process)(public)), limitOf(timeout)
	wanted, has := g.channels.Dim(stock), g.instance.formOf(reflect.TypeOf(given)).text
	dim, isQuantity := units.Named(has)
	if !isQuantity || dim != wanted {
		panic(say.Errorf("the amounts of %s are of the type %v, but this is of the type %s", public.Name(), wanted, has).
			Mendf("convert it, as in sim.Data(x), or give the stock a level in its unit, as in level = 0B"))
	}

	x := amount("amount", reflect.ValueOf(given).Convert(reflect.TypeFor[float64]()).Float(), dim)
	return g.do(func(source.Span) (value.Value, error) { return move(stock, x, limit) }).Num != 0
}
