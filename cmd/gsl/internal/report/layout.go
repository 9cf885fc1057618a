package report

import (
	"math"
	"math/cmplx"

	"github.com/gsl-sim/gsl/interp"
)

// layout gives each place a position, as a complex number, so that distances on the page follow those in hops.
// It lowers the stress of Kamada and Kawai one place at a time. Gonum's layouts are random, or fail on a graph in pieces.
func layout(o interp.Outline) []complex128 {
	const rounds = 300
	hops, order := distances(o)
	at := make([]complex128, len(o.Places))
	for turn, place := range order {
		at[place] = cmplx.Rect(math.Sqrt(float64(len(at))), 2*math.Pi*float64(turn)/float64(len(at)))
	}
	for range rounds {
		for i := range at {
			var sum, weights complex128
			for j, d := range hops[i] {
				if gap := at[i] - at[j]; gap != 0 {
					weight := complex(1/(d*d), 0)
					sum, weights = sum+weight*(at[j]+gap*complex(d/math.Sqrt(real(gap)*real(gap)+imag(gap)*imag(gap)), 0)), weights+weight
				}
			}
			if weights != 0 {
				at[i] = sum / weights
			}
		}
	}
	return levelled(at)
}

// distances also lists the places depth first, an order in which a tree has no crossings on a circle.
func distances(o interp.Outline) (hops [][]float64, order []int) {
	n := len(o.Places)
	neighbours, visited := make([][]int, n), make([]bool, n)
	for _, e := range o.Edges {
		neighbours[e.A], neighbours[e.B] = append(neighbours[e.A], e.B), append(neighbours[e.B], e.A)
	}
	var visit func(int)
	visit = func(place int) {
		if !visited[place] {
			visited[place], order = true, append(order, place)
			for _, next := range neighbours[place] {
				visit(next)
			}
		}
	}
	longest := 1.0
	for from := range n {
		visit(from)
		row := make([]float64, n)
		for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if row[next] == 0 && next != from {
					row[next], queue = row[queue[0]]+1, append(queue, next)
					longest = max(longest, row[next])
				}
			}
		}
		hops = append(hops, row)
	}
	for _, row := range hops {
		for i := range row {
			if row[i] == 0 {
				row[i] = longest/2 + 1
			}
		}
	}
	return hops, order
}

// levelled centres the positions, and turns their longest extent along the page, with the first place on the left.
func levelled(at []complex128) []complex128 {
	var centre, moment complex128
	for _, p := range at {
		centre += p / complex(float64(len(at)), 0)
	}
	for _, p := range at {
		moment += (p - centre) * (p - centre)
	}
	turn := cmplx.Rect(1, -cmplx.Phase(moment)/2)
	if real((at[0]-centre)*turn) > 0 {
		turn = -turn
	}
	for i := range at {
		at[i] = (at[i] - centre) * turn
	}
	return at
}
