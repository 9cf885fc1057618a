package netmodels

import (
	"fmt"
	"slices"
	"testing"

	"github.com/gsl-sim/gsl/engine"
)

// Two chains in zones of their own are joined at their first nodes.
func TestCachedRoutesAreRightAndShort(t *testing.T) {
	const length = mostCachedChannels
	p := NewPlatform()
	for side := range 2 {
		z := p.Root().AddZone(fmt.Sprint("z", side))
		for i := range length {
			n, _ := z.AddNode(fmt.Sprint(side, "-", i))
			if i > 0 {
				join(p, n-1, n, fmt.Sprint("l", n), 1)
			}
		}
	}
	join(p, 0, length, "bridge", 1)
	n := NewNetwork(engine.NewClock(), p, Config{Model: MaxMin})
	for i := range 2 * length * length {
		from, to := Node(i/2%length), Node(length+i/2/length) // each pair twice
		var want Route
		got, err := n.findRoute(from, to)
		if err != nil || p.Route(&want, from, to) != nil || !slices.Equal(got.Channels, want.Channels) || int(got.forward) != int(from+1+to-length) {
			t.Fatalf("from %d to %d: %v, or a wrong route", from, to, err)
		}
	}
	longest := 0
	for _, kept := range n.routeCache {
		longest = max(longest, len(kept.Channels))
	}
	if longest != mostCachedChannels {
		t.Errorf("the longest route that is kept has %d channels", longest)
	}
}
