package resources

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRankingAgreesWithAPlainList(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var ranked ranking
	var list []*holding
	for arrival := range uint64(2000) {
		added := &holding{units: 1 + random.IntN(5), priority: float64(random.IntN(6)), arrival: arrival}
		ranked.add(added)
		list = append(list, added)
		for len(list) > 1 && random.IntN(5) < 2 {
			i := random.IntN(len(list))
			ranked.remove(list[i])
			list = slices.Delete(list, i, i+1)
		}

		first := slices.MinFunc(list, func(a, b *holding) int {
			return cmp.Or(cmp.Compare(a.priority, b.priority), cmp.Compare(b.arrival, a.arrival))
		})
		priority, below := float64(random.IntN(7)), 0
		for _, h := range list {
			if h.priority < priority {
				below += h.units
			}
		}
		if ranked.first() != first || ranked.unitsBelow(priority) != below {
			t.Fatalf("after %d: got %+v first and %d below, want %+v and %d", arrival, ranked.first(), ranked.unitsBelow(priority), first, below)
		}
	}
}

func depth(tree *holding) int {
	if tree == nil {
		return 0
	}
	return 1 + max(depth(tree.before), depth(tree.after))
}

// A random tree of n nodes is at most about 3 log2(n) deep.
func TestRankingStaysShallow(t *testing.T) {
	const bits = 15
	var ranked ranking
	for arrival := range uint64(1 << bits) {
		ranked.add(&holding{units: 1, arrival: arrival})
	}
	if depth(ranked.root) > 3*bits {
		t.Errorf("it is %d deep", depth(ranked.root))
	}
}
