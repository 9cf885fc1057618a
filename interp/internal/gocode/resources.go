package gocode

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/features/resources"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func resourceOf(public *sim.Resource) value.Value { return indexOf("resource", (*sim.Process)(public)) }

func bounded[T int | float64](name string, x T, bound vocab.Bound) T {
	if !bound.Holds(float64(x)) {
		panic(bound.Explain(name, float64(x), units.Dim{}))
	}
	return x
}

func requestOf(claim sim.Claim, timeout *sim.Time) resources.Request {
	return resources.Request{
		Units:    bounded("Units", cmp.Or(claim.Units, 1), vocab.Count),
		Priority: bounded("Priority", claim.Priority, vocab.Finite),
		Preempt:  claim.Preempt,
		Timeout:  limitOf(timeout),
	}
}

func (g *goProcess) Acquire(public *sim.Resource, claim sim.Claim, timeout *sim.Time) bool {
	resource, request := resourceOf(public), requestOf(claim, timeout)
	return g.do(func(source.Span) (value.Value, error) { return g.resources.Acquire(resource, request) }).Num != 0
}

func (g *goProcess) Use(public *sim.Resource, time sim.Time, claim sim.Claim, timeout *sim.Time) sim.Usage {
	resource, duration, request := resourceOf(public), seconds("time", time), requestOf(claim, timeout)
	return resources.UsageForGo(g.do(func(source.Span) (value.Value, error) { return g.resources.Use(resource, duration, request) }))
}

func (g *goProcess) Release(public *sim.Resource, count int) {
	resource, count := resourceOf(public), bounded("units", count, vocab.Count)
	g.do(func(source.Span) (value.Value, error) { return value.Value{}, g.resources.Release(resource, count) })
}

func (g *goProcess) Held(public *sim.Resource) (count int) {
	resource := resourceOf(public)
	g.act(func(source.Span) { count = g.resources.Held(resource) })
	return count
}

func (g *goProcess) SetCapacity(public *sim.Resource, count int) {
	resource, count := resourceOf(public), bounded("capacity", count, vocab.Whole)
	g.act(func(source.Span) { g.resources.SetCapacity(resource, count) })
}
