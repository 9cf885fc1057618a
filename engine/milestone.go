package engine

// A milestone is a point short of a flow's end. Until the flow has passed it, the flow's group takes it for the end.
type milestone struct {
	beyond float64 // the amount that is left there
	passed Handler // nil if there is no milestone
}

// Notify fires passed once, when a running flow has no more than left to drain. It replaces
// an earlier call, and lapses when the flow stops. Passing that point changes no rate.
func (s *Solver) Notify(f *Flow, left float64, passed Handler) {
	left = min(left, s.Remaining(f))
	f.group.postpone(f, f.extras().beyond-left)
	f.more.milestone = milestone{beyond: left, passed: passed}
}

func (f *Flow) hasMilestone() bool { return f.more != nil && f.more.passed != nil }

func (f *Flow) beyondMilestone() float64 {
	if f.more == nil {
		return 0
	}
	return f.more.beyond
}

// dropMilestone returns the milestone that the flow had.
func (f *Flow) dropMilestone() milestone {
	old := f.more.milestone
	f.more.milestone = milestone{}
	return old
}

func (g *group) passMilestone(f *Flow) {
	m := f.dropMilestone()
	g.postpone(f, m.beyond)
	m.passed.Fire()
}

// postpone moves a member's finish by an amount of its work.
func (g *group) postpone(f *Flow, amount float64) {
	moved := g.members[f.index]
	moved.finish += amount / f.weight
	g.sift(int(f.index), moved)
	if g != &g.solver.unplaced {
		g.catchUp()
		g.arm()
	}
}
