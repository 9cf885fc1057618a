package interp

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
)

// A resource is a pool that a script declares, with its statistics.
type resource struct {
	clock    *engine.Clock
	name     string
	capacity int
	pool     pool

	since         float64
	used, waiting engine.Integral
	grants        int64
	waited        float64
	lastGrant     float64
}

func (r *Run) declareResource(d declaration) (value.Value, error) {
	capacity := int(d.key("capacity").Num)
	r.resources = append(r.resources, &resource{clock: r.clock, name: d.name, capacity: capacity, pool: pool{free: capacity}})
	return value.Number(len(r.resources) - 1), r.countDeclared()
}

func (r *Run) acquire(_ *vm.Site, args []value.Value) (value.Value, error) {
	p, res, units := r.current, r.resources[int(args[0].Num)], int(args[1].Num)
	if units > res.capacity {
		return nothing(problem("%s has only %d units, so %d can never be acquired", res.name, res.capacity, units).Mendf("ask for fewer, or raise its capacity"))
	}
	p.extras().claim = claim{units: units, priority: args[2].Num, owner: (*acquirer)(p)}
	defer res.account()
	if !res.pool.take(&p.more.claim) {
		return r.block(acquiring, res, args[3], value.Bool(false))
	}
	p.since, p.interrupted = r.clock.Now(), false
	res.grant(p)
	return value.Bool(true), nil
}

// acquirer is a process as the queue of a resource sees it.
type acquirer process

func (a *acquirer) granted() {
	p := (*process)(a)
	res, _ := p.task.(*resource)
	res.grant(p)
	p.origin.run.wake(p, value.Bool(true))
}

func (res *resource) grant(p *process) {
	res.grants++
	res.lastGrant = res.clock.Now()
	res.waited += res.clock.Now() - p.since
	p.more.holdings.add(res, p.more.claim.units)
}

func (r *Run) release(_ *vm.Site, args []value.Value) (value.Value, error) {
	p, res, units := r.current, r.resources[int(args[0].Num)], int(args[1].Num)
	if held := p.extras().holdings.units(res); units > held {
		return nothing(problem("this process holds %d units of %s, so it cannot release %d", held, res.name, units).
			Mendf("release only what the same process has acquired"))
	}
	p.more.holdings.add(res, -units)
	res.give(units)
	return nothing(nil)
}

func (res *resource) give(units int) {
	res.pool.give(units)
	res.account()
}

func (res *resource) abandon(p *process) {
	res.pool.withdraw(&p.more.claim)
	res.account()
}

func (*resource) setPaused(bool) {}

func (res *resource) account() {
	res.used.Set(res.clock.Now(), float64(res.capacity-res.pool.free))
	res.waiting.Set(res.clock.Now(), float64(len(res.pool.queue)))
}

func (res *resource) restart(now float64) {
	res.since, res.grants, res.waited = now, 0, 0
	res.used.Restart(now)
	res.waiting.Restart(now)
}

func (res *resource) summary() Resource {
	summary, now := Resource{Capacity: res.capacity, Grants: res.grants}, res.clock.Now()
	if now > res.since {
		summary.Utilization = res.used.Area(now) / (now - res.since) / float64(res.capacity)
		summary.QueueMean = res.waiting.Area(now) / (now - res.since)
	}
	summary.WaitMean = Number(res.waited / float64(res.grants))
	return summary
}
