package netmodels

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestATableByNodeAgreesWithASlice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var table ByNode[int]
	var plain []int
	for value := range 400 {
		count := 1 + random.IntN(1<<random.IntN(12))
		table.Append(value, count)
		plain = append(plain, slices.Repeat([]int{value}, count)...)
		changed := random.IntN(len(plain))
		table.Set(Node(changed), -value)
		plain[changed] = -value
	}
	for n, want := range plain {
		got := table.At(Node(n))
		if got != want {
			t.Fatalf("node %d has %d, not %d", n, got, want)
		}
	}
}

// Runs of numbered names, which become series, cross each other and move between zones.
func TestNodesAddedSinglyAgreeWithAMap(t *testing.T) {
	random, p := rand.New(rand.NewPCG(3, 4)), NewPlatform()
	inner := p.Root().AddZone("inner")
	known, zones := map[string]Node{}, []*Zone{}
	for range 300 {
		format := []string{"h[%d]", "%d", "n%04d", "n0%d", "n1%d", "rack7.n%d.org", "n%d0", "n99999999999%d"}[random.IntN(8)]
		zone, first := []*Zone{p.Root(), inner}[random.IntN(2)], random.IntN(20_000)
		for i := range random.IntN(600) {
			name := fmt.Sprintf(format, first+i)
			want, taken := known[name]
			if !taken {
				want, zones = Node(len(known)), append(zones, zone)
			}

			got, added := zone.AddNode(name)
			if got != want || added == taken {
				t.Fatalf("adding %s gave %d and %v, not %d and %v", name, got, added, want, !taken)
			}
			known[name] = want
		}
	}
	for name, n := range known {
		if p.Lookup(name) != n || p.Name(n) != name || p.ZoneOf(n) != zones[n] {
			t.Fatalf("%s is node %d, but finds %d, and that node is %s", name, n, p.Lookup(name), p.Name(n))
		}
	}
	vertices := map[*Zone]int32{p.Root(): 1} // the inner zone came first
	for n, zone := range zones {
		_, vertex := p.position(Place{Node: Node(n)})
		if vertex != vertices[zone] {
			t.Fatalf("node %d is vertex %d, not %d", n, vertex, vertices[zone])
		}
		vertices[zone]++
	}
	if len(p.single) > len(known)*3/4 {
		t.Errorf("%d of %d names are stored", len(p.single), len(known))
	}
}
