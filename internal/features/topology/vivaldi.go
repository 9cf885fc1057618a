package topology

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// PeerKeys place a node for a zone with vivaldi routing: the one that holds it, or the one around the zone that it is the gateway of.
type PeerKeys struct{ position, upload, download entry.Param }

// AddPeerKeys adds them to a kind of node.
func AddPeerKeys(keys *entry.Params) PeerKeys {
	return PeerKeys{
		position: keys.Optional("position", "list of time", vocab.Unbounded, "vivaldi: its coordinates, [x, y] or [x, y, height]"),
		upload:   keys.Optional("upload", "bandwidth", vocab.Positive, "vivaldi: the bandwidth of all that it sends; unlimited without it"),
		download: keys.Optional("download", "bandwidth", vocab.Positive, "vivaldi: the bandwidth of all that it receives; unlimited without it"),
	}
}

// A peer is what a host or a router says of its place among coordinates.
type peer struct {
	position         [3]float64
	upload, download float64
	placed           bool
}

// NotePeer keeps what a node's keys say until its zone is closed.
func (t *Topology) NotePeer(node netmodels.Node, d entry.Declaration, keys PeerKeys) error {
	if !d.Given(keys.position) {
		if d.Given(keys.upload) || d.Given(keys.download) {
			return say.Errorf("upload and download are for a node with a position").Mendf("give it one, or limit it with a link")
		}
		return nil
	}

	items := d.Object(keys.position).Items
	unfit := func(x value.Value) bool { return !vocab.Finite.Holds(x.Num) }
	if len(items) < 2 || len(items) > 3 || slices.ContainsFunc(items, unfit) {
		return d.Arg(keys.position).Errorf("a position is two or three finite times").Mendf("write [x, y] or [x, y, height], as in [12ms, -5ms, 1ms]")
	}
	p := peer{upload: d.Or(keys.upload, 0), download: d.Or(keys.download, 0)}
	for i, item := range items {
		p.position[i] = item.Num
	}
	t.peers[node] = p
	return nil
}

// placePeers places a zone's own nodes, and the gateways of the zones in it.
func (t *Topology) placePeers(z *Zone) error {
	for node := z.First; node < z.End; node++ {
		if t.Model.ZoneOf(node) != z.Zone {
			continue
		}
		err := t.place(z, node)
		if err != nil {
			return err
		}
	}

	for _, child := range z.children {
		gateway, err := t.Model.NodeFor(netmodels.Place{Zone: child.Zone})
		if err == nil {
			err = t.place(z, gateway)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *Topology) place(z *Zone, node netmodels.Node) error {
	name, at := t.Model.Name(node), t.Model.Hosts.At(node).Span
	p, known := t.peers[node]
	if !known {
		return source.Errorf(at, "%s has no position, which the vivaldi routing of %s needs", name, z.Name()).
			Mendf("give it position = [x, y, height]; put a cluster into a zone with such a router as its gateway")
	}
	p.placed = true
	t.peers[node] = p

	up, errUp := t.accessLink(name+".upload", p.upload, at)
	down, errDown := t.accessLink(name+".download", p.download, at)
	z.AddPeer(&netmodels.Peer{Node: node, X: p.position[0], Y: p.position[1], Height: p.position[2], Up: up, Down: down})
	return cmp.Or(errUp, errDown)
}

// accessLink may find one there already, since a gateway may be a peer in two zones, one within the other.
func (t *Topology) accessLink(name string, bandwidth float64, at source.Span) (*netmodels.Channel, error) {
	if bandwidth == 0 {
		return nil, nil
	}
	link := t.Model.LinkCalled(name)
	if link != nil {
		return link.Forward(), nil
	}
	link = t.Model.AddLink("", netmodels.LinkSpec{Bandwidth: bandwidth, Duplex: netmodels.Shared})
	return link.Forward(), t.Model.NameLink(link, name, at)
}

func (t *Topology) warnOfIdlePeers() error {
	for _, node := range slices.Sorted(maps.Keys(t.peers)) {
		if !t.peers[node].placed {
			t.run.Warnings.Add(warning.At(t.Model.Hosts.At(node).Span, warning.IgnoredKey, "a position has no effect outside a zone with routing = vivaldi").
				Mendf("put the node into such a zone, or remove its position"))
		}
	}
	t.peers = nil
	return nil
}
