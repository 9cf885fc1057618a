package engine

// A group holds flows that the solver cannot tell apart: they cross the same
// active resources at the same costs, and have the same guarantee. Each runs at its weight times the group's
// level, so one virtual clock, the integral of the level, measures the progress
// of all. A new level then costs the same for one flow as for a million.
type group struct {
	// What a solve reads of every group that it passes comes first, to share a line of the cache.
	weight   sum
	level    float64
	next     float64   // the level that a rule has worked out
	full     *Resource // that holds it at that level; nil if its cap does
	visit    uint64
	standing standing
	dirty    bool
	lone     bool // one flow with its resources to itself

	restsSince uint64 // numbers its present rest, and is 0 while it is awake

	terms   []term
	members []member // a heap, by finish
	cap     float64  // the level that its members' own limits allow
	ceiling float64  // up to this level, nothing outside terms and cap is overrun
	base    float64  // what its members have beside their level
	peak    float64  // the highest level since the virtual clock was last zeroed
	virtual float64  // the virtual clock, at the time since
	since   float64
	solver  *Solver
	timer   Timer // for the member that ends first

	restingRate float64          // of all its members, as it went to rest
	ceilings    levelHeap[*Flow] // if not empty, it has one for each member that is no higher than the member's own
}

// A term is an active resource that a group crosses.
type term struct {
	node  *node
	cost  float64
	index int // of the group in node.groups
}

type member struct {
	finish float64 // on the virtual clock
	serial uint64  // its flow's, which breaks ties
	flow   *Flow
}

// A node is what the solver keeps for an active resource.
type node struct {
	// For a solve afresh: its capacity less what the fixed groups take, and the weight of the others.
	left, weight, coarseBelow float64
	highest                   float64 // of its groups' levels

	resource *Resource
	groups   []crossing // but for those that rest
	resting  *resting   // nil until it is packed
	visit    uint64
	dirty    bool

	// For max-min: whether it is among Solver.unseen, whether fill may have risen, and the level of its entry in Solver.levels.
	unseen, risen  bool
	looks          int32
	fill, old, due float64

	index int     // in Solver.active
	price float64 // proportional fairness: the dual variable
	row   int
}

type crossing struct {
	group *group
	cost  float64
	term  int
}

func (g *group) catchUp() {
	now := g.solver.clock.now
	g.virtual += (g.level + g.base) * (now - g.since)
	g.since = now
}

func (g *group) remaining(f *Flow) float64 {
	virtual := g.virtual + (g.level+g.base)*(g.solver.clock.now-g.since)
	return max(0, g.members[f.index].finish-virtual+g.lag(f)) * f.weight
}

func (g *group) setLevel(level float64) {
	g.catchUp()
	// A clock wound up at a high level is too coarse for a much lower one.
	if level+g.base < g.peak/1024 {
		for i := range g.members {
			g.members[i].finish -= g.virtual
		}
		g.virtual, g.peak = 0, 0
	}
	g.level, g.peak = level, max(g.peak, level)
	g.arm()
}

// arm sets the timer. The virtual clock must have caught up.
func (g *group) arm() {
	at := g.since
	if left := g.members[0].finish - g.virtual; left > 0 {
		at += left / (g.level + g.base)
	}
	if !g.timer.Pending() || g.timer.When() != at {
		g.solver.clock.Set(&g.timer, at, Release, g)
	}
}

// Fire ends the first member without asking whether its work is used up: late
// in a run, a tiny amount takes less time than the clock can show.
func (g *group) Fire() {
	g.catchUp()
	first := g.members[0]
	g.virtual = max(g.virtual, first.finish)
	if g.base > first.flow.base {
		g.endEarly(first.flow)
		return
	}
	if first.flow.hasMilestone() {
		g.passMilestone(first.flow)
		return
	}
	if g.solver.tolerance > 0 {
		g.solver.end(first.flow)
	} else {
		g.solver.Stop(first.flow)
	}
	first.flow.done.Fire()
}

func (g *group) add(f *Flow, amount float64) {
	g.catchUp()
	f.group = g
	if g.base > f.base {
		f.extras().joined = g.since
	}
	g.weight.add(f.weight)
	g.members = Append(g.members, member{})
	g.sift(len(g.members)-1, member{g.virtual + amount/f.weight, f.serial, f})
}

func (g *group) remove(f *Flow) {
	f.group = nil
	last := len(g.members) - 1
	moved := g.members[last]
	g.members = g.members[:last]
	if int(f.index) != last {
		g.sift(int(f.index), moved)
	}
	if last == 0 {
		g.weight = sum{}
	} else {
		g.weight.add(-f.weight)
	}
}

func (m member) before(other member) bool {
	return m.finish < other.finish || m.finish == other.finish && m.serial < other.serial
}

// sift puts m into the heap, starting from the hole at i.
func (g *group) sift(i int, m member) {
	const branches = 4 // each move writes to a flow, so a shallow heap is quicker
	heap := g.members
	put := func(at int, m member) { heap[at], m.flow.index = m, int32(at) }
	for i > 0 && m.before(heap[(i-1)/branches]) {
		put(i, heap[(i-1)/branches])
		i = (i - 1) / branches
	}
	for first := branches*i + 1; first < len(heap); first = branches*i + 1 {
		child := first
		for other := first + 1; other < min(first+branches, len(heap)); other++ {
			if heap[other].before(heap[child]) {
				child = other
			}
		}
		if !heap[child].before(m) {
			break
		}
		put(i, heap[child])
		i = child
	}
	put(i, m)
}

func (g *group) link(terms []term) {
	g.terms = append(g.terms, terms...)
	g.solver.linked += min(1, len(terms))
	for i, t := range terms {
		g.joinNode(i)
		if len(t.node.groups) > g.solver.packedAt && !t.node.packed() {
			t.node.resting = new(resting)
		}
	}
}

func (g *group) unlink() {
	g.rouse()
	g.solver.linked -= min(1, len(g.terms))
	for i := range g.terms {
		g.terms[i].leaveNode()
	}
	g.terms, g.ceilings = g.terms[:0], g.ceilings[:0]
}

// joinNode enters g among the groups of its i-th term's node.
func (g *group) joinNode(i int) {
	t := &g.terms[i]
	t.index = len(t.node.groups)
	t.node.groups = append(t.node.groups, crossing{g, t.cost, i})
}

func (t *term) leaveNode() {
	groups := t.node.groups
	moved := groups[len(groups)-1]
	groups[t.index] = moved
	moved.group.terms[moved.term].index = t.index
	t.node.groups = groups[:len(groups)-1]
}

func (g *group) matches(terms []term, capLevel, base float64) bool {
	if g.cap != capLevel || g.base != base || len(g.terms) != len(terms) {
		return false
	}
	for i, t := range terms {
		if g.terms[i].node != t.node || g.terms[i].cost != t.cost {
			return false
		}
	}
	return true
}
