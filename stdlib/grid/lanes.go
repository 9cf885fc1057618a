package grid

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/retry"
)

// A lane holds the copies from one site to another to the grid's MaxCopies.
//
// A move takes its lanes in one order for all and before any turn at a store, has its room
// already, and gives them back when it ends. So those in a lane never wait for one that queues for it.
type lane struct {
	name    string
	order   int
	running int
	queue   []func()
}

// A queueWatcher is a World that counts a wait in a lane from its start, since it may outlast the run.
type queueWatcher interface{ Queued(retry.Delay) }

func (g *Grid) lane(from, to *Site) *lane {
	pair := [2]*Site{from, to}
	if g.lanes == nil {
		g.lanes = map[[2]*Site]*lane{}
	}
	if g.lanes[pair] == nil {
		g.lanes[pair] = &lane{name: from.Name + " to " + to.Name, order: len(g.lanes)}
	}
	return g.lanes[pair]
}

// lanesOf adds those from the source of a branch to the other sites below it.
func (g *Grid) lanesOf(b *branch, lanes []*lane) []*lane {
	if b.end != nil && b.end.store.Site != b.source {
		lanes = append(lanes, g.lane(b.source, b.end.store.Site))
	}
	for _, child := range b.children {
		child.source = b.source
		lanes = g.lanesOf(child, lanes)
	}
	return lanes
}

// startInLanes starts the move of a branch once the limit on copies lets it.
func (g *Grid) startInLanes(m *move, b *branch) {
	if hidden.Of(g).MaxCopies == 0 {
		m.start()
		return
	}
	lanes := g.lanesOf(b, nil)
	slices.SortFunc(lanes, func(a, b *lane) int { return a.order - b.order })
	lanes = slices.Compact(lanes)

	done := m.done
	m.done = func(failure Failure) {
		for _, l := range lanes {
			l.leave()
		}
		done(failure)
	}
	m.enter(lanes)
}

func (m *move) enter(lanes []*lane) {
	for i, l := range lanes {
		if l.running < hidden.Of(m.grid).MaxCopies {
			l.running++
			continue
		}
		m.delay = &retry.Delay{Cause: retry.CopyLimit, Object: l.name, Since: m.grid.clock.Now()}
		watcher, watches := m.grid.world.(queueWatcher)
		if watches {
			watcher.Queued(*m.delay)
		}
		l.queue = append(l.queue, func() {
			m.endDelay()
			m.enter(lanes[i+1:])
		})
		return
	}
	m.start()
}

// leave hands a place to the first in the queue.
func (l *lane) leave() {
	if len(l.queue) == 0 {
		l.running--
		return
	}
	next := l.queue[0]
	l.queue[0] = nil
	l.queue = l.queue[1:]
	next()
}
