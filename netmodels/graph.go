package netmodels

import (
	"container/heap"
	"math"
	"slices"
)

// cacheBudget bounds the entries of a graph's cached trees, at four bytes each.
const cacheBudget = 16 << 20

// A graph routes by the fewest links, then the least latency, and then at each
// step by the connection made first.
//
// A leaf, which has a single neighbour, has no choices to make. Searches leave
// leaves out, so a million hosts around ten routers cost what ten routers do.
type graph struct {
	edges   []edge
	keepAll bool

	// Built on first use.
	places   []graphPlace // by vertex
	incoming [][]int32    // the edges between core vertices, by the core index of their end
	trees    [][]int32    // for a destination, each core vertex's first edge
	cached   []int32      // the destinations that have trees
	evicted  uint32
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
	g.edges = append(g.edges, edge{from, to, h, cost{len(h.channels), math.Round(latency * 1e12)}})
	g.places = nil
	return true
}

func (g *graph) build(vertices int32) {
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
		if at.out == none || !w.take(g.edges[at.out].hop) {
			return false
		}
		from = at.neighbour
	}
	if from != to {
		for tree := g.treeTo(g.places[to].core); from != to; {
			next := tree[g.places[from].core]
			if next == none || !w.take(g.edges[next].hop) {
				return false
			}
			from = g.edges[next].to
		}
	}
	return last == none || w.take(g.edges[last].hop)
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
	g.search(goal, g.trees[goal])
	return g.trees[goal]
}

// search runs Dijkstra's algorithm backwards from the goal.
func (g *graph) search(goal int32, tree []int32) {
	best, settled := make([]cost, len(tree)), make([]bool, len(tree))
	for i := range tree {
		tree[i] = none
	}
	for queue := (&frontier{{vertex: goal}}); queue.Len() > 0; {
		near := (*queue)[0]
		heap.Pop(queue)
		if settled[near.vertex] {
			continue
		}
		settled[near.vertex] = true
		for _, i := range g.incoming[near.vertex] {
			e := &g.edges[i]
			v, total := g.places[e.from].core, cost{near.cost.links + e.cost.links, near.cost.latency + e.cost.latency}
			switch {
			case settled[v]:
			case tree[v] == none || total.below(best[v]):
				tree[v], best[v] = i, total
				*queue = append(*queue, reached{v, total})
				heap.Fix(queue, queue.Len()-1)
			case total == best[v]:
				tree[v] = min(tree[v], i)
			}
		}
	}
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

type reached struct {
	vertex int32
	cost   cost
}

// A frontier is a heap whose entries go in and out by hand, which spares boxing each one.
type frontier []reached

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(i, j int) bool { return (*f)[i].cost.below((*f)[j].cost) }
func (f *frontier) Swap(i, j int)      { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(any)           {}

func (f *frontier) Pop() any {
	*f = (*f)[:len(*f)-1]
	return nil
}
