package facts

import "math"

// A Range sums up some consecutive hosts by the best that any of them offers.
type Range struct {
	Cores               int // that a job could have
	Memory, Speed, Load float64
}

// RangeOf returns that of one host.
func RangeOf[Farm any](h *Host[Farm], timeShared bool) Range {
	r := Range{h.Cores, h.FreeMemory, h.Speed, float64(h.Used) / float64(h.Cores)}
	if !timeShared {
		r.Cores -= h.Used
	}
	if h.Down || r.Cores <= 0 {
		return Range{Load: math.Inf(1)}
	}
	return r
}

// A Tree finds a farm's best host without looking at most of them. The second half holds the hosts, and i sums up 2i and 2i + 1.
type Tree []Range

// NewTree returns a tree for so many hosts, none of which has room.
func NewTree(hosts int) Tree {
	size := 1
	for size < hosts {
		size *= 2
	}
	t := make(Tree, 2*size)
	for i := range t {
		t[i].Load = math.Inf(1)
	}
	return t
}

// Set changes one host.
func (t Tree) Set(host int, r Range) {
	for i := len(t)/2 + host; i > 0 && t[i] != r; i /= 2 {
		other := t[i^1]
		t[i], r = r, Range{max(r.Cores, other.Cores), max(r.Memory, other.Memory), max(r.Speed, other.Speed), min(r.Load, other.Load)}
	}
}

// Least returns the first host, from an index on, that has the least cost among those with room that suit, or -1.
// The cost of a range must be no more than that of any host in it.
func (t Tree) Least(from, cores int, memory float64, cost func(Range) float64, suits func(host int) bool) (best int) {
	best, lowest := -1, math.Inf(1)
	var visit func(i, first, width int)
	visit = func(i, first, width int) {
		if t[i].Cores < cores || t[i].Memory < memory || first+width <= from {
			return
		}

		c := cost(t[i])
		half := width / 2
		switch {
		case best >= 0 && (c > lowest || c == lowest && first > best):
		case width == 1:
			if suits(first) {
				best, lowest = first, c
			}
		case cost(t[2*i+1]) < cost(t[2*i]):
			visit(2*i+1, first+half, half)
			visit(2*i, first, half)
		default:
			visit(2*i, first, half)
			visit(2*i+1, first+half, half)
		}
	}
	visit(1, 0, len(t)/2)
	return best
}
