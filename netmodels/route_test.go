package netmodels

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

type plainEdge struct {
	from, to Node
	channel  *Channel
}

// bestPath tries every simple path, and returns the indices of the best one's edges.
func bestPath(edges []plainEdge, from, to Node) (best []int, found bool) {
	latency := func(path []int) (sum float64) {
		for _, i := range path {
			sum += edges[i].channel.link.latency
		}
		return sum
	}
	var extend func(path []int, visited []Node)
	extend = func(path []int, visited []Node) {
		at := visited[len(visited)-1]
		if at == to && (!found || cmp.Or(len(path)-len(best), cmp.Compare(latency(path), latency(best)), slices.Compare(path, best)) < 0) {
			best, found = slices.Clone(path), true
		}
		for i, e := range edges {
			if e.from == at && at != to && !slices.Contains(visited, e.to) && (!found || len(path) < len(best)) {
				extend(append(path, i), append(visited, e.to))
			}
		}
	}
	extend(nil, []Node{from})
	return best, found
}

func TestShortestPathsAgreeWithTryingThemAll(t *testing.T) {
	for seed := range uint64(400) {
		random, p := rand.New(rand.NewPCG(seed, 0)), NewPlatform()
		nodes := 1 + random.IntN(9)
		for i := range nodes {
			p.Root().AddNode(fmt.Sprint(i))
		}
		var edges []plainEdge
		for range random.IntN(2 * nodes) {
			a, b := Node(random.IntN(nodes)), Node(random.IntN(nodes))
			if a == b {
				continue
			}
			link := p.AddLink("", LinkSpec{Bandwidth: 1, Latency: float64(random.IntN(2))})
			edges = append(edges, plainEdge{a, b, link.Forward()})
			if random.IntN(5) > 0 {
				edges = append(edges, plainEdge{b, a, link.Backward()})
			}
		}
		for _, e := range edges {
			p.Connect(e.from, e.to, []*Channel{e.channel})
		}
		for pair := range Node(nodes * nodes) {
			from, to := pair/Node(nodes), pair%Node(nodes)
			want, found := bestPath(edges, from, to)
			var got Route
			err := p.Route(&got, from, to)
			if found != (err == nil) || !slices.EqualFunc(got.Channels, want, func(c *Channel, i int) bool { return c == edges[i].channel }) {
				t.Fatalf("seed %d, from %d to %d: got %v (%v), want the edges %v of %v", seed, from, to, got.Channels, err, want, edges)
			}
		}
	}
}
