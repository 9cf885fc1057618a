package netmodels

import "fmt"

// A torus corrects one coordinate after another, the short way round each ring.
// The first coordinate varies fastest with the rank. Each node owns the cable to its next neighbour in each ring.
type torus struct {
	computed
	fittings
	sizes []int
	rings []*linkSet // by dimension, then by owner
}

// MakeTorus makes z route as a torus. Its nodes must be exactly as many as the sizes multiply to.
func (z *Zone) MakeTorus(sizes []int, c Cluster) {
	t := &torus{fittings: z.platform.fit(c, 0, int(z.vertices)), sizes: sizes}
	stride := 1
	for _, size := range sizes {
		step := stride
		t.rings = append(t.rings, z.platform.cables(c, int(z.vertices), func(owner int) string {
			return fmt.Sprintf("from_%d_to_%d", owner, along(owner, step, size, 1))
		}))
		stride *= size
	}
	z.router = t
}

// along returns the rank that lies some steps further round a ring.
func along(rank, stride, size, steps int) int {
	x := rank / stride % size
	return rank + ((x+steps+size)%size-x)*stride
}

func (t *torus) cross(w *walk, _ *Zone, from, to int32) bool {
	at, goal := int(from), int(to)
	looped := t.loops(w, at, goal)
	if looped {
		return true
	}
	stride := 1
	for dimension, size := range t.sizes {
		x, y, half := at/stride%size, goal/stride%size, size/2
		// This is SimGrid's rule, which also settles the ties in a ring of even size.
		forward := x < y && y <= x+half || x > half && (x+half)%size >= y
		for at/stride%size != y {
			w.pass(t.limiters, at, true)
			if forward {
				w.pass(t.rings[dimension], at, true)
				at = along(at, stride, size, 1)
			} else {
				at = along(at, stride, size, -1)
				w.pass(t.rings[dimension], at, false)
			}
		}
		stride *= size
	}
	w.pass(t.limiters, at, true)
	return w.arrive(from, to)
}
