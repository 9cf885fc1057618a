// Package dag orders the nodes of a directed graph, which are numbered from 0.
package dag

import "slices"

// Sort puts each node after its parents. If that cannot be done, it returns a cycle, in which each node has the next as a parent.
func Sort(parents [][]int) (order, cycle []int) {
	children := roomForChildren(parents)
	order = make([]int, 0, len(parents))
	missing := make([]int, len(parents))
	for node, own := range parents {
		missing[node] = len(own)
		for _, parent := range own {
			children[parent] = append(children[parent], node)
		}
		if len(own) == 0 {
			order = append(order, node)
		}
	}

	for next := 0; next < len(order); next++ {
		for _, child := range children[order[next]] {
			missing[child]--
			if missing[child] == 0 {
				order = append(order, child)
			}
		}
	}
	if len(order) < len(parents) {
		return nil, findCycle(parents, missing)
	}
	return order, nil
}

// roomForChildren cuts an empty list for each node from one array.
func roomForChildren(parents [][]int) [][]int {
	counts := make([]int, len(parents))
	edges := 0
	for _, own := range parents {
		edges += len(own)
		for _, parent := range own {
			counts[parent]++
		}
	}

	room := make([]int, edges)
	children := make([][]int, len(parents))
	for node, count := range counts {
		children[node] = room[:0:count]
		room = room[count:]
	}
	return children
}

// findCycle walks up from a node that was left over. Each such has a parent that was too.
func findCycle(parents [][]int, missing []int) []int {
	isLeft := func(node int) bool { return missing[node] > 0 }
	node := slices.IndexFunc(missing, func(count int) bool { return count > 0 })
	var walk []int
	seen := map[int]bool{}
	for !seen[node] {
		seen[node] = true
		walk = append(walk, node)
		node = parents[node][slices.IndexFunc(parents[node], isLeft)]
	}
	return walk[slices.Index(walk, node):]
}
