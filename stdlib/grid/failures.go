package grid

import (
	"container/list"

	"github.com/gsl-sim/gsl/netmodels"
)

// The network fails the transfers of a node that goes down. Here are those that are still at a store, before their data flows.

func (s *Store) down() bool { return !s.grid.world.Up(s.Node) }

func (m *move) nodes() [2]netmodels.Node { return [2]netmodels.Node{m.from.node(), m.to.node()} }

// register notes at both of its ends that a move is taking its turns.
func (m *move) register() {
	for i, node := range m.nodes() {
		waiting := m.grid.atStores[node]
		if waiting == nil {
			waiting = list.New()
			m.grid.atStores[node] = waiting
		}
		m.entries[i] = waiting.PushBack(m)
	}
}

func (m *move) unregister() {
	if m.entries[0] == nil {
		return
	}
	for i, node := range m.nodes() {
		m.grid.atStores[node].Remove(m.entries[i])
		m.entries[i] = nil
	}
}

// failMoves ends the turns of the moves from and to a node that is down. Each then starts its transfer, which fails at once and is counted.
func (g *Grid) failMoves(node netmodels.Node) {
	waiting := g.atStores[node]
	if waiting == nil {
		return
	}

	// No turn is given up until all are withdrawn, or the next of them would get it.
	var moves []*move
	for waiting.Len() > 0 {
		m, _ := waiting.Front().Value.(*move)
		m.unregister()
		for i := range m.asked {
			m.requests[i].withdrawn = true
		}
		moves = append(moves, m)
	}
	for _, m := range moves {
		m.leaveStores()
		m.carry()
	}
}

// stopWork ends what a store that has gone down was doing for itself. It keeps its files.
func (s *Store) stopWork() {
	if s.library != nil {
		s.library.abortMounts()
	}
	for len(s.claims) > 0 {
		r := s.claims[0]
		s.dropClaim(r)
		r.roomed(HostDown)
	}
}
