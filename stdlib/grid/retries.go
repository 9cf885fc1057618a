package grid

import (
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/partition"
	"github.com/gsl-sim/gsl/internal/retry"
	"github.com/gsl-sim/gsl/netmodels"
)

// retriesAfter reports whether a failure may pass, and a retry is left for it.
func (c Cause) retriesAfter(failure Failure) bool {
	return c.retry().Times > 0 && (failure == LinkDown || failure == HostDown || failure == PacketLost || failure == partition.Failure)
}

// A delayWatcher is a World that adds up the delays as they end.
type delayWatcher interface{ Delayed(retry.Delay) }

func (m *move) endDelay() {
	if m.delay == nil {
		return
	}
	watcher, watches := m.grid.world.(delayWatcher)
	if watches {
		watcher.Delayed(*m.delay)
	}
	m.delay = nil
}

// pause waits for a retry, and then calls again with one retry less. It is a move that
// carries nothing, so that it counts as active and can be stopped and asked as any other.
func (g *Grid) pause(cause Cause, to netmodels.Node, again func(Cause)) *move {
	now := g.clock.Now()
	m := &move{grid: g, delay: &retry.Delay{Cause: retry.Pause, Object: g.model.Name(to), Since: now}}
	g.active++
	*cause.retry() = cause.retry().Spent()

	// It comes last in its instant, and so finds a link that comes back then.
	g.clock.Set(&m.timer, now+cause.retry().After, engine.Timeout, action(func() {
		m.stop()
		again(cause)
	}))
	return m
}

// endAttempt books what the errand's move has carried, and reports whether the errand is to try again. If not, it is over.
func (e *Errand) endAttempt(cause Cause, total float64, failure Failure) bool {
	if e.move != nil {
		e.arrived += e.move.delivered()
		e.move = nil
	}
	if failure == NoFailure {
		e.arrived = total // the sum may be a rounding off
	}
	if cause.retriesAfter(failure) {
		return true
	}
	e.finish(failure)
	return false
}

func (e *Errand) follow(m *move) {
	e.move = m
	e.cancel = m.stop
}

// endRead ends a read, or has it pick a source for the rest after a pause.
func (g *Grid) endRead(e *Errand, cause Cause, p part, to Place, mayRecall bool, failure Failure) {
	if to.Store != nil && to.Store.down() { // a cache's fetch, whose readers can go round it
		cause.retry().Times = 0
	}
	if !e.endAttempt(cause, p.size(), failure) {
		return
	}
	e.follow(g.pause(cause, to.node(), func(cause Cause) {
		e.cancel = nil
		g.read(e, cause, p, to, mayRecall)
	}))
}

// fetchFailed lets a read try again, unless the fetch was its own and has spent its retries.
func (r *cacheRead) fetchFailed(f *fill, failure Failure) {
	spent := f.readers[0] == r && !r.cache.down()
	if r.over || spent || !r.move.cause.retriesAfter(failure) {
		r.finish(failure)
		return
	}
	r.retry()
}

// retry asks the cache anew after a pause, or goes round it if it is down then.
func (r *cacheRead) retry() {
	e, c, to := r.errand, r.cache, r.move.to
	r.stop()
	e.follow(c.grid.pause(r.move.cause, to.node(), func(cause Cause) {
		e.move, e.cancel = nil, nil
		if c.down() {
			c.readBehind(e, cause, r.part, to)
			return
		}
		c.serve(e, cause, r.part, to)
	}))
}

// attempt starts an errand's move, and after a failure another for the rest of the total.
func (e *Errand) attempt(m *move, total float64) {
	m.done = func(failure Failure) {
		if e.Losses == 0 {
			e.FirstLoss = m.ending.FirstLoss
		}
		e.Losses += m.ending.Losses
		e.Failure = failure
		if !e.endAttempt(m.cause, total, failure) {
			return
		}

		e.follow(m.grid.pause(m.cause, m.to.node(), func(cause Cause) {
			rest := &move{grid: m.grid, cause: cause, size: max(0, total-e.arrived), weight: m.weight, service: m.service, from: m.from, to: m.to, path: m.path}
			e.attempt(rest, total)
		}))
	}
	e.follow(m)
	m.start()
}

// claimLater asks again for the room of a copy whose store was down.
func (g *Grid) claimLater(cause Cause, r *replica) {
	r.move = g.pause(cause, r.store.Node, func(cause Cause) {
		r.move = nil
		g.claimAll(cause, []*replica{r})
	})
}

// sendLater looks again for a source for some replicas, which stay together so that they can share a tree.
func (g *Grid) sendLater(cause Cause, targets []*replica) {
	if len(targets) == 0 {
		return
	}
	m := g.pause(cause, targets[0].store.Node, func(cause Cause) {
		for _, r := range targets {
			r.move = nil
		}
		g.send(cause, targets)
	})
	for _, r := range targets {
		r.move = m
	}
}

// resume goes on with a branch whose move has failed. A copy to one place gives up its source and picks one anew.
// A tree keeps its own, since its agents lie on the routes from there.
func (g *Grid) resume(failed *move, f *File, b *branch, sent func()) {
	b.arrived += failed.delivered()
	if b.end != nil {
		b.end.arrived = b.arrived
	}
	if b.end != nil && failed.from.Store != nil {
		sent()
		g.sendLater(failed.cause, []*replica{b.end})
		return
	}
	b.carriedBy(g.pause(failed.cause, failed.to.node(), func(cause Cause) { g.follow(cause, f, b, failed.from, sent) }))
}

// delivered returns the bytes that it has carried so far.
func (m *move) delivered() float64 {
	if m.abort == nil || m.transfer == nil {
		return m.arrived
	}
	left, _ := m.grid.network.Progress(m.transfer)
	return m.size - left
}

// delivered returns how much of it has reached its store. What an agent has on the way does not count.
func (r *replica) delivered() float64 {
	if r.move == nil || r.move.to.Store != r.store {
		return r.arrived
	}
	return r.arrived + r.move.delivered()
}

// storesFor returns the stores that copies of a file to some places would go to, with nil where there is none.
func storesFor(f *File, places []Place) []*Store {
	stores := make([]*Store, len(places))
	for i, place := range places {
		stores[i] = place.storeFor(f)
	}
	return stores
}

// noteTargets has an errand count what arrives of the copies that are on their way to some stores.
func (e *Errand) noteTargets(f *File, stores []*Store) {
	for _, r := range f.all {
		if !r.ready && slices.Contains(stores, r.store) {
			e.targets = append(e.targets, r)
		}
	}
}

// Delivered returns the bytes that have arrived so far, at all its places together.
func (e *Errand) Delivered() float64 {
	sum := e.arrived
	if e.move != nil {
		sum += e.move.delivered()
	}
	if e.cached != nil {
		sum = e.cached.delivered()
	}
	for _, r := range e.targets {
		sum += r.delivered()
	}
	return sum
}
