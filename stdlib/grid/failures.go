package grid

import "github.com/gsl-sim/gsl/netmodels"

// The network fails the transfers of a node that goes down. Here are those that are still at a store, before their data flows.

func (s *Store) down() bool { return !s.grid.world.Up(s.Node) }

func (m *move) nodes() [2]netmodels.Node { return [2]netmodels.Node{m.from.node(), m.to.node()} }

// A listing is a move's place in the ring of a node, whose head has no move. It is part of the move, so listing one allocates nothing.
type listing struct {
	move           *move
	previous, next *listing
}

// register notes at both of its ends that a move is taking its turns.
func (m *move) register() {
	for i, node := range m.nodes() {
		head := m.grid.atStores[node]
		if head == nil {
			head = new(listing)
			head.previous, head.next = head, head
			m.grid.atStores[node] = head
		}
		entry := &m.entries[i]
		*entry = listing{move: m, previous: head.previous, next: head}
		entry.previous.next = entry
		head.previous = entry
	}
}

func (m *move) unregister() {
	if m.entries[0].move == nil {
		return
	}
	for i := range m.entries {
		entry := &m.entries[i]
		entry.previous.next = entry.next
		entry.next.previous = entry.previous
		*entry = listing{}
	}
}

// failMoves ends the turns of the moves from and to a node that is down. Each then starts its transfer, which fails at once and is counted.
func (g *Grid) failMoves(node netmodels.Node) {
	head := g.atStores[node]
	if head == nil {
		return
	}

	// No turn is given up until all are withdrawn, or the next of them would get it.
	var moves []*move
	for head.next != head {
		m := head.next.move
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
