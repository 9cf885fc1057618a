package netmodels

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/partition"
)

// linkChanges is what a link needs once the platform changes during a run. Its arrays go by side.
type linkChanges struct {
	offered    engine.Integral // the bandwidth, while the link is up
	background [2]float64      // the rate that is asked for
	carried    [2]engine.Integral
	watchers   [2]watchers
	ledgers    *[2]ledger
	news       *news
}

type nodeState struct {
	down                  bool
	watchers              watchers
	loads                 []*Load
	sendPort, receivePort float64
}

// watchers lists the transfers that a change to a channel or a node concerns.
// The lists are kept from the first change on, so a constant platform pays nothing.
type watchers []watcher

type watcher struct {
	transfer *Transfer
	slot     int // in its watches
}

type watch struct {
	list  *watchers
	index int
}

func (n *Network) node(id Node) *nodeState {
	if n.nodes == nil {
		n.nodes = make([]*nodeState, n.platform.Nodes())
	}
	if n.nodes[id] == nil {
		n.nodes[id] = new(nodeState)
	}
	return n.nodes[id]
}

func (n *Network) changesOf(l *Link) *linkChanges {
	if l.changes == nil {
		own := *l.traits
		l.traits, own.changes = &own, new(linkChanges)
		l.changes.offered.Set(n.since, l.bandwidth)
	}
	return l.changes
}

func (n *Network) watch(t *Transfer) {
	n.node(t.From).watchers.add(t)
	n.node(t.To).watchers.add(t)
	for _, c := range t.channels {
		n.changesOf(c.link).watchers[c.pool().side()].add(t)
	}
}

func (list *watchers) add(t *Transfer) {
	last := len(*list) - 1
	if last < 0 || (*list)[last].transfer != t {
		t.extras().watches = append(t.extras().watches, watch{list, len(*list)})
		*list = append(*list, watcher{t, len(t.more.watches) - 1})
	}
}

func (t *Transfer) unwatch() {
	if t.more == nil {
		return
	}
	for _, w := range t.more.watches {
		list := *w.list
		moved := list[len(list)-1]
		list[w.index], moved.transfer.more.watches[moved.slot].index = moved, w.index
		*w.list = list[:len(list)-1]
	}
	t.more.watches = t.more.watches[:0]
}

func (n *Network) startWatching() {
	if !n.watching {
		n.watching = true
		for _, t := range n.live {
			if t.stage != booked {
				n.watch(t)
			}
		}
	}
}

// users visits the transfers on a link, once for each direction with a bandwidth of its own that they load.
func (n *Network) users(l *Link, visit func(*Transfer)) {
	n.startWatching()
	for _, list := range n.changesOf(l).watchers {
		for _, w := range list {
			visit(w.transfer)
		}
	}
}

func (n *Network) obstacle(t *Transfer) Failure {
	if n.node(t.From).down || n.node(t.To).down {
		return NodeDown
	}
	if n.partitions.Separates(t.From, t.To) {
		return partition.Failure
	}
	if n.Model == Packet || n.reroutes() {
		return NoFailure
	}
	return t.blame(NoFailure)
}

// SetBandwidth changes a link's bandwidth. While that is 0, the transfers on it stand still.
func (n *Network) SetBandwidth(l *Link, bandwidth float64) {
	n.changesOf(l)
	before := l.bandwidth
	l.bandwidth = bandwidth
	n.era++
	n.refresh(l)
	penalty := n.factors.PenaltyBytes
	if penalty > 0 || l.duplex == FatPipe {
		n.users(l, func(t *Transfer) {
			t.repenalize(timeFor(penalty, bandwidth) - timeFor(penalty, before))
			n.retune(t)
		})
	}
	if n.Model == Delay && before == 0 {
		n.users(l, func(t *Transfer) {
			if t.stage == stalled && !t.paused {
				n.startDelay(t)
			}
		})
	}
}

// SetLatency changes a link's latency. A transfer that is waiting keeps the wait that it began with.
func (n *Network) SetLatency(l *Link, latency float64) {
	n.changesOf(l)
	change := latency - l.latency
	l.latency = latency
	n.era++
	n.updateLine(l)
	if n.weighsByLatency() || n.Window > 0 || n.connected > 0 {
		n.users(l, func(t *Transfer) {
			t.latency += change
			if n.weighsByLatency() {
				t.repenalize(change)
			}
			n.retune(t)
		})
	}
}

// SetLinkUp fails a link, with the flows or the packets on it, or brings it back. Where routes follow failures, its transfers wait for them.
func (n *Network) SetLinkUp(l *Link, up bool) {
	n.changesOf(l)
	changed := l.down == up
	l.down = !up
	if changed && n.reroutes() {
		n.announce(l)
	}
	if l.down && !n.reroutes() {
		n.users(l, func(t *Transfer) {
			if t.Failure == NoFailure && t.blame(NoFailure) == LinkDown && n.Model != Packet {
				n.fail(t, LinkDown)
			}
		})
	}
	n.refresh(l)
}

// SetNodeUp fails a node, with the transfers from and to it, or brings it back.
func (n *Network) SetNodeUp(id Node, up bool) {
	n.startWatching()
	state := n.node(id)
	state.down = !up
	if state.down {
		for _, w := range state.watchers {
			n.fail(w.transfer, NodeDown)
		}
	}

	for _, load := range state.loads {
		load.SetRate(load.rate)
	}
}

// refresh passes a link's new state on to the solver and the statistics.
func (n *Network) refresh(l *Link) {
	now, offered := n.clock.Now(), l.bandwidth
	if l.down {
		offered = 0
	}
	l.changes.offered.Set(now, offered)
	n.updateLine(l)
	for side, c := range []*Channel{&l.forward, &l.backward} {
		carried := l.changes.background[side]
		asked := c.backgroundOn()
		if asked > offered {
			carried *= offered / asked
		}

		l.changes.carried[side].Set(now, carried)
		n.solver.SetCapacity(&c.resource, c.open())
		n.rebalance(c.pool())
	}
	if n.connected > 0 {
		n.users(l, func(t *Transfer) {
			if t.linux {
				n.retune(t)
			}
		})
	}
}
