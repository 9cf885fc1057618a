package netmodels

import "math"

// A Peer is a node with Vivaldi coordinates, in seconds, and perhaps with links to and from the core.
type Peer struct {
	Node         Node
	X, Y, Height float64
	Up, Down     *Channel // nil for no limit
}

// vivaldi takes latency from coordinates, and sees no links but the peers' own.
type vivaldi struct {
	computed
	peers []*Peer // by vertex
}

// AddPeer places a node of z, or the child zone that it is the gateway of, if z routes by coordinates.
func (z *Zone) AddPeer(peer *Peer) {
	v, placed := z.router.(*vivaldi)
	if !placed {
		return
	}
	holder, vertex := z.platform.position(Place{Node: peer.Node})
	for holder != z {
		holder, vertex = holder.parent, holder.vertex
	}

	missing := int(vertex) + 1 - len(v.peers)
	if missing > 0 {
		v.peers = append(v.peers, make([]*Peer, missing)...)
	}
	v.peers[vertex] = peer
}

func (v *vivaldi) cross(w *walk, _ *Zone, from, to int32) bool {
	if int(max(from, to)) >= len(v.peers) || v.peers[from] == nil || v.peers[to] == nil {
		return false
	}
	a, b := v.peers[from], v.peers[to]
	reached := w.reach(a.Node)
	if !reached {
		return false
	}
	if a.Up != nil {
		w.Channels = append(w.Channels, a.Up)
	}
	if b.Down != nil {
		w.Channels = append(w.Channels, b.Down)
	}
	w.Distance += math.Hypot(a.X-b.X, a.Y-b.Y) + math.Abs(a.Height) + math.Abs(b.Height)
	w.at = b.Node
	return true
}
