package netmodels

import "github.com/gsl-sim/gsl/internal/partition"

// Partition fails the transfers between two groups of nodes, now and until Heal, and stops their steady traffic. The groups must have no node in common.
func (m networkMethods) Partition(groups [2][]Node) {
	n := m.network
	n.startWatching()
	n.partitions.Add(groups)
	for _, t := range n.live {
		if t.stage != booked && m.Separates(t.From, t.To) {
			n.fail(t, partition.Failure)
		}
	}
	for _, l := range n.loads {
		if m.Separates(l.from, l.to) {
			l.SetRate(l.rate)
		}
	}
}

// Heal ends all partitions.
func (m networkMethods) Heal() {
	n, healed := m.network, m.network.partitions
	n.partitions = partition.Set[Node]{}
	for _, l := range n.loads {
		if healed.Separates(l.from, l.to) {
			l.SetRate(l.rate)
		}
	}
}

// Separates reports whether a partition stands between two nodes.
func (m networkMethods) Separates(a, b Node) bool { return m.network.partitions.Separates(a, b) }
