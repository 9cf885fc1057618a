package netmodels

import "container/heap"

// A search is Dijkstra's algorithm, run backwards from a goal over a graph's core. It keeps its memory from run to run.
type search struct {
	round uint64
	marks []mark
	next  []int32
	queue frontier
}

type mark struct {
	round   uint64 // in which the rest was set
	cost    cost
	settled bool
}

// run notes each vertex's first edge in next, until it has that of start. It returns how many vertices it settled.
func (s *search) run(g *graph, start, goal int32, next []int32) (settled int32) {
	s.round++
	s.marks[goal], s.queue = mark{round: s.round}, append(s.queue[:0], reached{vertex: goal})
	if start != none {
		next[start] = none
	}
	for len(s.queue) > 0 && s.queue[0].vertex != start {
		near := s.queue[0]
		heap.Pop(&s.queue)
		if s.marks[near.vertex].settled {
			continue
		}
		s.marks[near.vertex].settled = true
		settled++
		for _, i := range g.incoming[near.vertex] {
			e := &g.edges[i]
			v, total := g.places[e.from].core, cost{near.cost.links + e.cost.links, near.cost.latency + e.cost.latency}
			switch m := &s.marks[v]; {
			case m.round != s.round || !m.settled && total.below(m.cost):
				next[v], *m = i, mark{round: s.round, cost: total}
				s.queue = append(s.queue, reached{v, total})
				heap.Fix(&s.queue, len(s.queue)-1)
			case !m.settled && total == m.cost:
				next[v] = min(next[v], i)
			}
		}
	}
	return settled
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
