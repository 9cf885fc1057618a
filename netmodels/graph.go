package netmodels

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/hidden"
)

// cacheBudget bounds the entries of a graph's cached trees, at four bytes each.
const cacheBudget = 16 << 20

// A graph routes by the fewest links, then the least latency, and then at each
// step by the connection made first.
//
// A leaf, which has a single neighbour, has no choices to make. Searches leave
// leaves out, so a million hosts around ten routers cost what ten routers do.
// A search goes only as far as it must. Once those for one destination have
// cost as much as its whole tree would, the tree is made and cached.
type graph struct {
	edges   []edge
	keepAll bool

	// Built on first use.
	places   []graphPlace // by vertex
	incoming [][]int32    // the edges between core vertices, by the core index of their end
	trees    [][]int32    // for a destination, each core vertex's first edge
	cached   []int32      // the destinations that have trees
	evicted  uint32
	spent    []int32 // for a destination without a tree, the vertices that searches for it have settled
	search   search
	detours  *detours
}

type edge struct {
	from, to int32
	hop      *hop
	cost     cost
}

type cost struct {
	links int
	// In whole picoseconds, so that 0.1 + 0.2 ties with 0.3.
	latency float64
}

func (c cost) below(other cost) bool {
	return c.links < other.links || c.links == other.links && c.latency < other.latency
}

const (
	none = -1
	many = -2
)

type graphPlace struct {
	neighbour int32 // none, many, or the only one
	core      int32 // its index among the core vertices, or none for a leaf
	out, in   int32 // a leaf's best edges
}

func (g *graph) join(from, to int32, h *hop) bool {
	latency := (&Route{Channels: h.channels}).Latency()
	links := len(h.channels)
	for _, c := range h.channels {
		if hidden.Of(c.link).Backup {
			links += backupCost
		}
	}
	g.edges = append(g.edges, edge{from, to, h, cost{links, math.Round(latency * 1e12)}})
	g.places = nil
	return true
}

func (g *graph) build(vertices int32) {
	g.detours = nil
	g.places = slices.Repeat([]graphPlace{{none, none, none, none}}, int(vertices))
	meet := func(v, other int32) {
		if at := &g.places[v]; at.neighbour == none {
			at.neighbour = other
		} else if at.neighbour != other {
			at.neighbour = many
		}
	}
	for _, e := range g.edges {
		meet(e.from, e.to)
		meet(e.to, e.from)
	}
	cores := int32(0)
	for v := range g.places {
		if at := &g.places[v]; at.neighbour == many || at.neighbour >= 0 && g.places[at.neighbour].neighbour != many {
			at.core = cores
			cores++
		}
	}
	g.incoming, g.trees, g.cached = make([][]int32, cores), make([][]int32, cores), nil
	g.spent, g.search = make([]int32, cores), search{marks: make([]mark, cores), next: make([]int32, cores)}
	prefer := func(best *int32, i int) {
		if *best == none || g.edges[i].cost.below(g.edges[*best].cost) {
			*best = int32(i)
		}
	}
	for i, e := range g.edges {
		switch from, to := &g.places[e.from], &g.places[e.to]; {
		case from.core == none:
			prefer(&from.out, i)
		case to.core == none:
			prefer(&to.in, i)
		default:
			g.incoming[to.core] = append(g.incoming[to.core], int32(i))
		}
	}
}

func (g *graph) cross(w *walk, z *Zone, from, to int32) bool {
	if len(g.places) != int(z.vertices) {
		g.build(z.vertices)
	}
	if from == to {
		return true
	}
	last := int32(none)
	if at := g.places[to]; at.core == none {
		if at.in == none {
			return false
		}
		to, last = at.neighbour, at.in
	}
	if at := g.places[from]; at.core == none {
		if at.out == none {
			return false
		}
		taken := w.take(g.edges[at.out].hop)
		if !taken {
			return false
		}
		from = at.neighbour
	}
	if from != to {
		for tree := g.treeFor(g.places[from].core, g.places[to].core); from != to; {
			next := tree[g.places[from].core]
			if next == none {
				return false
			}
			taken := w.take(g.edges[next].hop)
			if !taken {
				return false
			}
			from = g.edges[next].to
		}
	}
	return last == none || w.take(g.edges[last].hop)
}

// treeFor returns first edges towards a goal, which are right at least along the path from start.
func (g *graph) treeFor(start, goal int32) []int32 {
	if g.trees[goal] != nil || int(g.spent[goal]) >= len(g.trees) {
		return g.treeTo(goal)
	}
	g.spent[goal] += g.search.run(g, start, goal, g.search.next)
	return g.search.next
}

func (g *graph) treeTo(goal int32) []int32 {
	if g.trees[goal] != nil {
		return g.trees[goal]
	}
	if !g.keepAll && len(g.cached) > 0 && len(g.cached)*len(g.trees) >= cacheBudget {
		// Scattered eviction still hits when the destinations come round in a cycle too long to cache.
		g.evicted = g.evicted*1664525 + 1013904223
		slot := &g.cached[int(g.evicted>>8)%len(g.cached)]
		g.trees[goal], g.trees[*slot], *slot = g.trees[*slot], nil, goal
	} else {
		g.trees[goal], g.cached = make([]int32, len(g.trees)), append(g.cached, goal)
	}
	for i := range g.trees[goal] {
		g.trees[goal][i] = none
	}
	g.spent[goal] = 0
	g.search.run(g, none, goal, g.trees[goal])
	return g.trees[goal]
}

func (g *graph) touches(v int32) bool { return g.places[v].neighbour != none }

// reaches counts the core vertices from which v can be reached, to tell an island from the mainland.
func (g *graph) reaches(v int32) (count int) {
	if g.places[v].core == none {
		v = g.places[v].neighbour
	}
	for _, next := range g.treeTo(g.places[v].core) {
		if next != none {
			count++
		}
	}
	for _, at := range g.places {
		if at.core == none && at.neighbour == v {
			count++
		}
	}
	return count
}
