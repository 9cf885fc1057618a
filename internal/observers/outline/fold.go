package outline

import (
	"cmp"
	"slices"
)

// renumbered merges the places that have one number, drops those with a negative one, and keeps the busiest edge between any two.
func (o Outline) renumbered(number func(place int) int) Outline {
	made := Outline{Homes: map[string]int{}}
	index := map[int]int{}
	for i, place := range o.Places {
		at, known := index[number(i)]
		switch {
		case number(i) < 0:
			made.Omitted++
		case known:
			made.Places[at].Hosts += place.Hosts
			made.Places[at].Folded = true
		default:
			index[number(i)] = len(made.Places)
			made.Places = append(made.Places, place)
		}
	}

	for host, place := range o.Homes {
		if number(place) >= 0 {
			made.Homes[host] = index[number(place)]
		}
	}

	between := map[[2]int]int{}
	for _, e := range o.Edges {
		a, hasA := index[number(e.A)]
		b, hasB := index[number(e.B)]
		e.A, e.B = min(a, b), max(a, b)
		at, known := between[[2]int{e.A, e.B}]
		switch {
		case !hasA || !hasB || a == b:
		case !known:
			between[[2]int{e.A, e.B}] = len(made.Edges)
			made.Edges = append(made.Edges, e)
		case e.Load > made.Edges[at].Load:
			made.Edges[at] = e
		}
	}
	return made
}

// withLeavesFolded makes one place of the hosts that hang on one other place alone, or on none, where there are many.
func (o Outline) withLeavesFolded() Outline {
	degree := make([]int, len(o.Places))
	hub := make([]int, len(o.Places)) // its index plus one
	for _, e := range o.Edges {
		degree[e.A]++
		degree[e.B]++
		hub[e.A] = e.B + 1
		hub[e.B] = e.A + 1
	}
	isLeaf := func(i int) bool { return degree[i] <= 1 && !o.Places[i].Folded }

	leaves := make([]int, len(o.Places)+1) // by hub
	first := make([]int, len(o.Places)+1)
	for i := range slices.Backward(o.Places) {
		if isLeaf(i) {
			leaves[hub[i]]++
			first[hub[i]] = i
		}
	}

	places := slices.Clone(o.Places)
	for at, count := range leaves {
		if count >= leavesToFold {
			places[first[at]].Name += ", …"
		}
	}
	return Outline{Places: places, Edges: o.Edges, Homes: o.Homes}.renumbered(func(i int) int {
		if isLeaf(i) && leaves[hub[i]] >= leavesToFold {
			return first[hub[i]]
		}
		return i
	})
}

// busiest keeps the places that the busiest edges join, and a few edges for each.
func (o Outline) busiest() Outline {
	slices.SortStableFunc(o.Edges, func(a, b Edge) int { return cmp.Compare(b.Load, a.Load) })
	if len(o.Places) > full {
		kept := map[int]bool{}
		for i := 0; i < len(o.Edges) && len(kept) < full-1; i++ {
			kept[o.Edges[i].A] = true
			kept[o.Edges[i].B] = true
		}
		for i := 0; len(kept) < full; i++ {
			kept[i] = true
		}
		o = o.renumbered(func(i int) int {
			if kept[i] {
				return i
			}
			return -1
		})
	}
	o.Edges = o.Edges[:min(len(o.Edges), 4*full)]
	return o
}
