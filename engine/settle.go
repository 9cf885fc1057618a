package engine

// crowd is the number of flows above which a passive resource promises less
// than its share, so that not every newcomer has to be told to all the others.
const crowd = 8

// settle brings every rate up to date. Each round solves what has changed and
// activates the resources that the answer overruns. Idle ones go back to being
// passive once only, so the rounds come to an end.
func (s *Solver) settle() {
	relaxed := false
	s.placeAll()
	for found := s.solveFirst(); found; found = s.solve() {
		s.strained = s.strained[:0]
		for _, g := range s.groups {
			if g.next != g.level || !g.timer.Pending() || g.dirty {
				g.setLevel(g.next)
			}
			g.dirty = false
			if g.level > g.ceiling {
				s.audit(g)
			}
		}
		for _, f := range s.strained {
			if f.group != &s.unplaced {
				s.constrain(f)
			}
		}
		if len(s.strained) == 0 && !relaxed {
			relaxed = true
			s.relax()
		}
		s.placeAll()
	}
	s.clock.Cancel(&s.timer)
}

// solve applies the rule as far as the changes reach, and reports whether they reach anything.
func (s *Solver) solve() bool {
	if s.wide() && len(s.dirtyGroups)*dirtyPart > s.linked {
		return s.fillAfresh()
	}
	if s.rule == MaxMin {
		return s.fillMaxMin()
	}
	s.beginVisit(s.reachGroup, s.reachNode)
	for i := 0; i < len(s.nodes); i++ {
		for _, c := range s.nodes[i].groups {
			s.reachGroup(c.group)
		}
	}
	switch {
	case len(s.groups) == 0:
		return false
	case s.rule == Equal:
		s.fillEqual()
	default:
		s.fillProportional()
	}
	return true
}

// beginVisit hands over the groups and nodes that have changed.
func (s *Solver) beginVisit(takeGroup func(*group), takeNode func(*node)) {
	s.visit++
	s.groups, s.nodes = s.groups[:0], s.nodes[:0]
	for _, g := range s.dirtyGroups {
		if len(g.members) > 0 && !g.lone {
			takeGroup(g)
		} else {
			g.dirty = false
		}
	}
	for _, n := range s.dirtyNodes {
		n.dirty = false
		if n.resource != nil {
			takeNode(n)
		}
	}
	s.dirtyGroups, s.dirtyNodes = s.dirtyGroups[:0], s.dirtyNodes[:0]
}

func (s *Solver) reachGroup(g *group) {
	if g.visit == s.visit {
		return
	}
	g.visit = s.visit
	s.groups = append(s.groups, g)
	for _, t := range g.terms {
		s.reachNode(t.node)
	}
}

func (s *Solver) reachNode(n *node) {
	if n.visit != s.visit {
		n.visit = s.visit
		s.nodes = append(s.nodes, n)
	}
}

func (s *Solver) placeAll() {
	for len(s.unplaced.members) > 0 {
		s.place(s.unplaced.members[len(s.unplaced.members)-1].flow)
	}
}

// place moves f into the group for its active resources, or gives it a bound if it has none.
func (s *Solver) place(f *Flow) {
	capLevel, ceiling := unlimited, min(f.limit/f.weight, unlimited)
	if f.capped {
		capLevel, ceiling = ceiling, capLevel
	}
	s.terms = s.terms[:0]
	var quietest *node
	for i := range f.uses {
		r := f.uses[i].resource
		if r.node == nil {
			s.tighten(r)
			ceiling = min(ceiling, r.promise)
			continue
		}
		s.terms = append(s.terms, term{node: r.node, cost: f.uses[i].cost})
		if quietest == nil || len(r.node.groups) < len(quietest.groups) {
			quietest = r.node
		}
	}
	if quietest == nil && !f.capped {
		s.constrain(f)
		return
	}
	g := s.groupFor(quietest, capLevel, f.baseAt(quietest))
	if !f.capped && len(g.members) > costlyAudit && f.limit/f.weight < g.level {
		f.capped = true
		s.place(f)
		return
	}
	g.add(f, s.leave(f))
	g.ceiling = min(g.ceiling, ceiling)
	g.watch(f, ceiling)
	s.touchGroup(g)
}

// A flow whose limit is below a group's level would cause an audit of all its members. Beyond costlyAudit of them, it is capped at once.
const costlyAudit = 256

// groupFor finds the group with s.terms among those that cross n, or makes it.
func (s *Solver) groupFor(n *node, capLevel, base float64) *group {
	if n != nil {
		// Flows that start together tend to be alike, so the newest group comes first.
		for i := len(n.groups) - 1; i >= max(0, len(n.groups)-searchedGroups); i-- {
			if g := n.groups[i].group; g.matches(s.terms, capLevel, base) {
				return g
			}
		}
	}
	g := s.newGroup(capLevel, base)
	g.link(s.terms)
	return g
}

// searchedGroups bounds the search for a flow's group. Missing it costs a
// second group with the same terms, never a wrong rate.
const searchedGroups = 64

// tighten lowers the promise of a passive resource whose share has fallen below it.
func (s *Solver) tighten(r *Resource) {
	share := r.share()
	if share >= r.promise {
		return
	}
	r.promise = share
	if r.flows > crowd {
		r.promise *= 0.75
	}
	for u := r.first; u != nil; u = u.next {
		g := u.flow.group
		g.watch(u.flow, r.promise)
		if g != &s.unplaced && g.ceiling > r.promise {
			g.ceiling = r.promise
			if g.level > g.ceiling {
				s.touchGroup(g)
			}
		}
	}
}

// audit looks behind a ceiling that g's level has passed. It notes the members
// that really overrun something, and works out a new ceiling for the rest.
func (s *Solver) audit(g *group) {
	g.ceiling = unlimited
	if len(g.ceilings) == 0 {
		keep := g.heldInPack()
		for _, m := range g.members {
			s.auditMember(m.flow, keep)
		}
		return
	}

	for g.ceilings.holdsBelow(g.level) {
		_, f := g.ceilings.pop()
		if f.group == g {
			s.auditMember(f, true)
		}
	}
	if len(g.ceilings) > 0 {
		g.ceiling = g.ceilings[0].level
	}
}

// auditMember may keep the flow's new ceiling in its group's heap.
func (s *Solver) auditMember(f *Flow, keep bool) {
	g, ceiling := f.group, unlimited
	if !f.capped {
		ceiling = min(ceiling, f.limit/f.weight)
	}
	for i := range f.uses {
		if r := f.uses[i].resource; r.node == nil {
			share := r.share()
			if r.flows > crowd && share > g.level {
				share = g.level + (share-g.level)/2
			}
			r.promise = max(r.promise, share)
			ceiling = min(ceiling, r.promise)
		}
	}
	if g.level > ceiling {
		s.strained = append(s.strained, f)
		return
	}
	g.ceiling = min(g.ceiling, ceiling)
	if keep {
		g.ceilings.push(ceiling, f)
	}
}

// constrain adds to the problem the tightest bound on f that is not yet in it.
func (s *Solver) constrain(f *Flow) {
	var tightest *Resource
	least := f.limit / f.weight
	for i := range f.uses {
		r := f.uses[i].resource
		if r.node == nil && (r.share() < least || f.capped && tightest == nil) {
			tightest, least = r, r.share()
		}
	}
	if tightest == nil {
		f.capped = true
		s.unplace(f)
		return
	}
	s.unplaceUsers(tightest)
	s.addNode(tightest)
}

func (s *Solver) unplaceUsers(r *Resource) {
	for u := r.first; u != nil; u = u.next {
		s.unplace(u.flow)
	}
}

// relax takes out of the problem the bounds that are far from binding, so that groups can merge again.
func (s *Solver) relax() {
	for _, n := range s.nodes {
		n.highest = 0
		for _, c := range n.groups {
			n.highest = max(n.highest, c.group.level)
		}
		if n.packed() && s.rule == MaxMin {
			s.restStill(n)
			top := n.resting.highest()
			if top != nil {
				n.highest = max(n.highest, top.level)
			}
		}
	}
	for _, g := range s.groups {
		for g.cap < unlimited && g.level < g.cap*g.slack(len(g.members)) && len(g.members) > 0 {
			f := g.members[len(g.members)-1].flow
			f.capped = false
			s.unplace(f)
		}
	}
	for _, n := range s.nodes {
		r := n.resource
		if n.highest < r.share()*r.first.flow.group.slack(r.Flows()) {
			s.unplaceUsers(r)
			s.dropNode(r)
		}
	}
}

// slack returns the part of a bound on some flows below which g's level must be for that bound to be taken out.
// At a packed node a group costs a visit in every solve, and a few flows are soon bound again.
func (g *group) slack(flows int) float64 {
	if flows <= crowd && g.heldInPack() {
		return 1 - tieTolerance
	}
	return 0.5
}

// fillEqual gives each group the least share among its resources.
func (s *Solver) fillEqual() {
	for _, g := range s.groups {
		g.next, g.full = g.cap, nil
		for _, t := range g.terms {
			share := t.node.resource.share()
			if share < g.next {
				g.next, g.full = share, t.node.resource
			}
		}
	}
}
