// Package partition says which nodes of a network cannot reach each other.
package partition

import "slices"

// Failure is that of what a partition stops, as a netmodels.Failure and as a grid.Failure. It comes after those that they export.
const Failure = 10

// Reason is how an outcome names it.
const Reason = "partition"

// A Set is the partitions that stand. It takes room for each node of a group, and none for a pair. The zero Set has none.
type Set[Node comparable] struct {
	count int
	// groups lists those that a node is in, rising. The two of partition i are 2i and 2i + 1.
	groups map[Node][]int
}

// Add adds one between two groups that have no node in common.
func (s *Set[Node]) Add(groups [2][]Node) {
	if s.groups == nil {
		s.groups = map[Node][]int{}
	}
	for side, nodes := range groups {
		for _, node := range nodes {
			s.groups[node] = append(s.groups[node], 2*s.count+side)
		}
	}
	s.count++
}

// Separates reports whether any partition has two nodes on its two sides.
func (s *Set[Node]) Separates(a, b Node) bool {
	if s.count == 0 {
		return false
	}
	few, many := s.groups[a], s.groups[b]
	if len(few) > len(many) {
		few, many = many, few
	}
	return slices.ContainsFunc(few, func(group int) bool {
		_, opposed := slices.BinarySearch(many, group^1)
		return opposed
	})
}
