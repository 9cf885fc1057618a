package line

import "cmp"

// The places of a class are a treap: a search tree in the order of the line, and a heap by weight. Nil is the empty one.

// weight scrambles the serial number, which keeps the tree shallow with no random stream.
func (p *Place) weight() uint64 {
	const odd = 0x9e3779b97f4a7c15
	x := p.serial * odd
	return (x ^ x>>32) * odd
}

func (p *Place) isBefore(other *Place) bool {
	order := cmp.Compare(p.key, other.key)
	return order < 0 || order == 0 && p.serial < other.serial
}

// summed returns a place whose children have changed, with its shortest estimate right again.
func (p *Place) summed() *Place {
	p.shortest = p.estimate
	if p.shortest == 0 {
		return p // as in every line by key, which need not fetch the children
	}
	if p.left != nil {
		p.shortest = min(p.shortest, p.left.shortest)
	}
	if p.right != nil {
		p.shortest = min(p.shortest, p.right.shortest)
	}
	return p
}

func (p *Place) with(added *Place) *Place {
	switch {
	case p == nil || added.weight() > p.weight():
		added.left, added.right = p.split(added)
		return added.summed()
	case added.isBefore(p):
		p.left = p.left.with(added)
	default:
		p.right = p.right.with(added)
	}
	return p.summed()
}

func (p *Place) without(removed *Place) *Place {
	switch {
	case p == removed:
		return join(p.left, p.right)
	case removed.isBefore(p):
		p.left = p.left.without(removed)
	default:
		p.right = p.right.without(removed)
	}
	return p.summed()
}

func (p *Place) split(at *Place) (before, after *Place) {
	switch {
	case p == nil:
		return nil, nil
	case p.isBefore(at):
		p.right, after = p.right.split(at)
		return p.summed(), after
	}
	before, p.left = p.left.split(at)
	return before, p.summed()
}

func join(before, after *Place) *Place {
	switch {
	case before == nil:
		return after
	case after == nil:
		return before
	case before.weight() > after.weight():
		before.right = join(before.right, after)
		return before.summed()
	}
	after.left = join(before, after.left)
	return after.summed()
}

// lastUpTo returns the last place whose key is no greater than one, or nil.
func (p *Place) lastUpTo(key float64) (last *Place) {
	for p != nil {
		if cmp.Less(key, p.key) {
			p = p.left
		} else {
			last, p = p, p.right
		}
	}
	return last
}

// firstAfter returns the first place with a greater serial number that passes a test, or nil.
func (p *Place) firstAfter(serial uint64, size Size, passes Test) *Place {
	if p == nil || !passes(size, p.shortest) {
		return nil
	}
	if p.serial > serial {
		first := p.left.firstAfter(serial, size, passes)
		if first != nil {
			return first
		}
		if passes(size, p.estimate) {
			return p
		}
	}
	return p.right.firstAfter(serial, size, passes)
}
