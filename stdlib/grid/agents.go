package grid

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/partition"
	"github.com/gsl-sim/gsl/netmodels"
)

// spread starts the copies that some places lack, and tells each waiter, if it
// is not nil, how its place has fared. Room comes first and the source after, so
// a copy that holds a replica in place never waits for one to be given up.
func (g *Grid) spread(cause Cause, f *File, places []Place, agents bool, waiters ...func(Failure)) {
	if !cause.retry().Given {
		*cause.retry() = hidden.Of(f.Set).Retry
	}

	var fresh []*replica
	for i, place := range places {
		tell := func(Failure) {}
		if i < len(waiters) && waiters[i] != nil {
			tell = waiters[i]
		}
		s := place.storeFor(f)
		if s == nil {
			f.Set.Counts.Failed++
			tell(NoSpace)
			continue
		}
		r := f.replicaFor(s)
		if len(r.suppliers) == 0 && !r.ready {
			fresh = append(fresh, r)
		}
		if !r.ready && !r.isCopied() {
			r.suppliers = append(r.suppliers, g.newCopy(cause, r))
		}
		r.await(tell)
	}
	if agents && g.network.UsesRoutes() {
		g.claimAll(cause, fresh)
		return
	}
	for _, r := range fresh {
		g.claimAll(cause, []*replica{r})
	}
}

// claimAll sends a file to several new replicas at once, when each has its room or has been refused.
func (g *Grid) claimAll(cause Cause, replicas []*replica) {
	var roomed []*replica
	undecided := len(replicas)
	for _, r := range replicas {
		r.roomed = func(failure Failure) {
			switch {
			case failure == NoFailure:
				roomed = append(roomed, r)
			case cause.retriesAfter(failure):
				g.claimLater(cause, r)
			default:
				r.settle(failure)
			}

			undecided--
			if undecided == 0 && len(roomed) > 0 {
				g.send(cause, roomed)
			}
		}
		r.store.claim(r)
	}
}

// A branch is a stretch of the tree of routes from a source to several replicas.
// Where routes part, an agent takes in the whole file and sends it on along each.
type branch struct {
	path     netmodels.Route
	end      *replica // nil where routes part
	children []*branch
	source   *Site   // of the whole tree
	arrived  float64 // by attempts that have failed
}

// send picks the source for the first target, and serves from it all that it reaches. The rest get another.
func (g *Grid) send(cause Cause, targets []*replica) {
	var stranded []*replica
	for len(targets) > 0 {
		first := targets[0]
		from := g.choose(cause, first.file, first.store.Node, g.Source)
		if from == nil {
			targets = targets[1:]
			failure := g.unreachable(first.file, first.store.Node)
			if cause.retriesAfter(failure) {
				stranded = append(stranded, first)
			} else {
				first.supplied(failure)
			}
			continue
		}
		root := new(branch)
		targets = slices.DeleteFunc(targets, func(r *replica) bool {
			if !g.reaches(from.store.Node, r.store.Node) {
				return false
			}
			leaf := &branch{end: r, arrived: r.arrived}
			if g.network.UsesRoutes() {
				_ = g.model.Route(&leaf.path, from.store.Node, r.store.Node) // reaches has found it
			}
			root.graft(leaf)
			return true
		})
		if len(root.children) == 1 {
			root = root.children[0]
		}
		root.source = from.store.Site
		from.access()
		g.follow(cause, first.file, root, from.place(), from.unpin)
	}
	g.sendLater(cause, stranded)
}

func (g *Grid) reaches(from, to netmodels.Node) bool {
	latency, _, err := g.network.Forecast(from, to)
	return err == nil && !math.IsInf(latency, 1)
}

// unreachable says why a node has been offered no replica of a file.
func (g *Grid) unreachable(f *File, reader netmodels.Node) Failure {
	partedFromReader := func(s *Store) bool { return !s.down() && hidden.Of(g.network).Separates(s.Node, reader) }
	switch {
	case len(f.Replicas) == 0:
		return NoReplica
	case g.world.Up(reader) && slices.ContainsFunc(f.Stores(), partedFromReader):
		return partition.Failure
	case g.world.Up(reader) && slices.ContainsFunc(f.Stores(), func(s *Store) bool { return g.world.Up(s.Node) }):
		return LinkDown
	}
	return HostDown
}

// graft adds a leaf below b, sharing with the others whatever its route starts with.
func (b *branch) graft(leaf *branch) {
	for i, child := range b.children {
		ours, theirs, common := leaf.path.Channels, child.path.Channels, 0
		for common < min(len(ours), len(theirs)) && ours[common] == theirs[common] {
			common++
		}
		if common == 0 {
			continue
		}

		leaf.path.Channels = ours[common:]
		if common < len(theirs) || child.end != nil {
			child.path.Channels = theirs[common:]
			child = &branch{path: netmodels.Route{Channels: slices.Clip(theirs[:common])}, children: []*branch{child}}
			b.children[i] = child
		}

		child.graft(leaf)
		return
	}
	b.children = append(b.children, leaf)
}

// follow sends a file along a branch, and then on to all below it. It calls sent when the branch's own move has ended.
func (g *Grid) follow(cause Cause, f *File, b *branch, from Place, sent func()) {
	m := &move{grid: g, cause: cause, size: max(0, f.Size-b.arrived), weight: 1, from: from, to: Place{Node: g.relay(b, from.node())}}
	if g.network.UsesRoutes() {
		m.path = &b.path
	}

	b.carriedBy(m)
	if b.end != nil {
		m.to = b.end.place()
	}

	m.done = func(failure Failure) {
		if cause.retriesAfter(failure) {
			f.Set.noteCarried(m, m.delivered())
			g.resume(m, f, b, sent)
			return
		}
		sent()
		if failure != NoFailure {
			b.fail(failure)
			return
		}

		f.Set.noteCarried(m, m.size)
		if b.end != nil {
			b.end.supplied(NoFailure)
		}
		for _, child := range b.children {
			g.follow(cause, f, child, m.to, func() {})
		}
	}
	g.startInLanes(m, b)
}

// noteCarried goes by the links on which a move ended, which are not those of its path if it was rerouted or took an equal one.
func (d *Dataset) noteCarried(m *move, bytes float64) {
	if m.transfer == nil {
		return
	}
	if d.carried == nil {
		d.carried = map[*netmodels.Link]float64{}
	}
	for _, link := range m.transfer.Links() {
		d.carried[link] += bytes
	}
}

// relay returns the node at the end of a branch, as far as its links tell.
func (g *Grid) relay(b *branch, start netmodels.Node) netmodels.Node {
	for _, c := range slices.Backward(b.path.Channels) {
		first, second, known := g.model.Ends(c.Link())
		if known && c == c.Link().Forward() {
			return second
		} else if known {
			return first
		}
	}

	site := g.SiteOf(start)
	if site != nil {
		return site.Gateway
	}
	return start
}

func (b *branch) fail(failure Failure) {
	if b.end != nil {
		b.end.supplied(failure)
	}
	for _, child := range b.children {
		child.fail(failure)
	}
}
