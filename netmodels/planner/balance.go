package planner

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// equations are the balance equations of one run, with the other half's probabilities taken as given.
type equations struct {
	inflow []float64 // from other runs
	leak   []float64 // the rate of leaving for them
	down   []float64 // the rate at which transfers of the first class end
	// Scratch space.
	guaranteed, elastic, pivots []float64
}

func (c *chain) newEquations() *equations {
	vector := func() []float64 { return make([]float64, c.longest+1) }
	return &equations{vector(), vector(), vector(), vector(), vector(), vector()}
}

func (e *equations) set(c *chain, r *run, other []float64) {
	n := int(r.length)
	inflow, leak, guaranteed, elastic, down := e.inflow[:n], e.leak[:n], e.guaranteed[:n], e.elastic[:n], e.down[:n]
	for k := range inflow {
		inflow[k], leak[k], guaranteed[k], elastic[k] = 0, 0, 0, 0
	}
	for _, d := range c.downs[r.downs : r.downs+int32(r.kinds)] {
		arrivals := c.classes[d.class].Arrivals
		for k, p := range other[d.offset:][:n] {
			inflow[k] += arrivals * p
		}
	}
	for i, u := range c.ups[r.ups : r.ups+int32(r.fitting)] {
		class := &c.classes[i+1]
		ending := float64(u.count) / class.Volume
		above := other[u.offset:][:u.length]
		guaranteed, elastic, atRate := guaranteed[:len(above)], elastic[:len(above)], ending*class.Rate
		for k, p := range above {
			guaranteed[k] += atRate * p
			elastic[k] += ending * p
		}
		leak[len(above)-1] += class.Arrivals
	}
	first, arrivals := &c.classes[0], 0.0
	perVolume, perJobAbove := 1/first.Volume, 1/float64(int(r.jobs)+n)
	for k := n - 1; k >= 0; k-- {
		perJob := 1 / float64(max(1, int(r.jobs)+k))
		spare := max(0, r.spare-float64(k)*first.Rate)
		// A state above has one job more, and that job's rate less to spare.
		inflow[k] += guaranteed[k]*(1-perJobAbove) + elastic[k]*spare*perJobAbove
		arrivals += leak[k]
		leak[k] = arrivals + r.guaranteed + r.elastic*spare*perJob
		down[k] = float64(k) * perVolume * (first.Rate + spare*perJob)
		perJobAbove = perJob
	}
}

// solve eliminates along the run. Its pivots are sums of positive terms, so small probabilities keep their digits.
func (e *equations) solve(arrivals float64, p []float64) {
	n := len(p)
	inflow, leak, down, inverse := e.inflow[:n], e.leak[:n], e.down[:n], e.pivots[:n]
	lost, carried := 0.0, 0.0 // the shares of what comes down, and of what goes up, that the states below pass on
	for k := range inflow {
		leaving := leak[k] + down[k]*lost
		inflow[k] += carried
		if k == n-1 {
			inverse[k] = 1 / max(leaving, arrivals*1e-100)
			break
		}

		inverse[k] = 1 / (leaving + arrivals)
		lost, carried = leaving*inverse[k], arrivals*inflow[k]*inverse[k]
	}
	returning := 0.0
	for k := n - 1; k >= 0; k-- {
		p[k] = (inflow[k] + returning) * inverse[k]
		returning = down[k] * p[k]
	}
}

// flows calls visit with what flows into and out of each state.
func (c *chain) flows(p []float64, e *equations, visit func(state int, in, out float64)) {
	halves, arrivals, state := c.split(p), c.classes[0].Arrivals, 0
	for side, h := range c.halves {
		for i := range h.runs {
			r := &h.runs[i]
			e.set(c, r, halves[1-side])
			own := halves[side][r.offset:][:r.length]
			for k := range own {
				in, out := e.inflow[k], e.leak[k]+e.down[k]
				if k > 0 {
					in += arrivals * own[k-1]
				}
				if k+1 < len(own) {
					in, out = in+e.down[k+1]*own[k+1], out+arrivals
				}
				visit(state, in, out*own[k])
				state++
			}
		}
	}
}

func (c *chain) residual(p []float64) float64 {
	var missed, total float64
	c.flows(p, c.newEquations(), func(_ int, in, out float64) { missed, total = missed+math.Abs(in-out), total+out })
	if missed == 0 {
		return 0
	}
	return missed / total
}

// solveDirectly replaces a guess by the solution, and reports whether it could.
func (c *chain) solveDirectly(p []float64) bool {
	n, e := c.states, c.newEquations()
	generator, unit := mat.NewDense(n, n, nil), make([]float64, n)
	for from := range n {
		unit[from] = 1
		c.flows(unit, e, func(to int, in, out float64) { generator.Set(to, from, out-in) })
		unit[from] = 0
	}
	// One equation follows from the others. In its place, a likely state gets a fixed probability.
	pinned := slices.Index(p, slices.Max(p))
	unit[pinned] = generator.At(pinned, pinned)
	generator.SetRow(pinned, unit)
	var solution mat.VecDense
	if solution.SolveVec(generator, mat.NewVecDense(n, unit)) != nil {
		return false
	}
	copy(p, solution.RawVector().Data)
	return true
}
