package netmodels

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// twins builds the same nodes and links twice: in nested zones, and as one flat graph.
type twins struct {
	*rand.Rand
	deep, flat *Platform
}

func (t *twins) node(z *Zone) Node {
	name := fmt.Sprint("n", t.flat.Nodes())
	t.flat.Root().AddNode(name)
	n, _ := z.AddNode(name)
	return n
}

func join(p *Platform, a, b Node, name string, latency float64) {
	link := p.AddLink(name, LinkSpec{Bandwidth: 1, Latency: latency})
	p.Connect(a, b, []*Channel{link.Forward()})
	p.Connect(b, a, []*Channel{link.Backward()})
}

// cluster fills z with a star, whose flat twin has its gateway for a hub.
func (t *twins) cluster(z *Zone) (gateway Node) {
	series := Series{Prefix: fmt.Sprint("c", t.flat.Nodes(), "-"), Count: 1 + t.IntN(4)}
	first, _ := z.AddNodes(series)
	z.AddSpokes(first, series, Cluster{Link: LinkSpec{Bandwidth: 1, Latency: 1}, Name: func(_, place string) string { return series.Prefix + place }})
	for i := range series.Count {
		t.flat.Root().AddNode(series.name(i))
	}
	gateway = t.node(z)
	for i := range series.Count {
		join(t.flat, first+Node(i), gateway, series.name(i), 1)
	}
	return gateway
}

// fill gives z nodes and zones of every routing that has a flat twin, joins them, and returns its gateway.
func (t *twins) fill(z *Zone, depth int) Node {
	routing := Routing(t.IntN(3))
	z.SetRouting(routing)
	var members []Node
	for range 1 + t.IntN(4) {
		kind := t.IntN(4)
		switch {
		case kind == 0 || depth == 0:
			members = append(members, t.node(z))
		case kind == 1:
			members = append(members, t.cluster(z.AddZone("cluster")))
		default:
			members = append(members, t.fill(z.AddZone("zone"), depth-1))
		}
	}
	for i, a := range members {
		anchor := t.IntN(max(1, i))
		for j, b := range members[:i] {
			if routing == Declared || j == anchor || t.IntN(3) == 0 {
				name, latency := fmt.Sprint(a, "-", b), float64(t.IntN(3))
				join(t.deep, a, b, name, latency)
				join(t.flat, a, b, name, latency)
			}
		}
	}
	return members[t.IntN(len(members))]
}

func spell(t *testing.T, p *Platform, from, to Node) (steps []string) {
	t.Helper()
	var route Route
	err := p.Route(&route, from, to)
	if err != nil {
		t.Fatal(err)
	}

	for _, c := range route.Channels {
		steps = append(steps, fmt.Sprint(c.link.Name(), "/", c.side()))
	}
	return steps
}

func TestDeepZonesRouteAsTheFlatGraph(t *testing.T) {
	pairs := 0
	for seed := range uint64(200) {
		both := &twins{Rand: rand.New(rand.NewPCG(seed, 0)), deep: NewPlatform(), flat: NewPlatform()}
		both.fill(both.deep.Root().AddZone("top"), 6)
		for range 200 {
			from, to := Node(both.IntN(both.flat.Nodes())), Node(both.IntN(both.flat.Nodes()))
			if from == to {
				continue // in a star, that goes to the switch and back
			}
			pairs++
			got, want := spell(t, both.deep, from, to), spell(t, both.flat, from, to)
			if !slices.Equal(got, want) {
				t.Fatalf("seed %d, from %d to %d: got %v, want %v", seed, from, to, got, want)
			}
		}
	}
	if pairs < 20_000 {
		t.Errorf("only %d pairs were compared", pairs)
	}
}

func TestSeriesAreFoundByName(t *testing.T) {
	p := NewPlatform()
	all := []Series{{"n", "", 0, 12}, {"n", "", 20, 5}, {"n", "0.x", 1, 3}, {"", "", 7, 2}, {"n3", "", 5, 10}}
	for _, series := range all {
		_, added := p.Root().AddNodes(series)
		if !added {
			t.Fatalf("%v was refused", series)
		}
	}
	for n := range Node(p.Nodes()) {
		found := p.Lookup(p.Name(n))
		if found != n {
			t.Errorf("%s is node %d, but finds %d", p.Name(n), n, found)
		}
	}
	for _, name := range []string{"", "n", "n12", "n01", "n-1", "n40.x", "07", "n99999999999999999999999"} {
		found := p.Lookup(name)
		if found != NoNode {
			t.Errorf("%q finds %s", name, p.Name(found))
		}
	}
}
