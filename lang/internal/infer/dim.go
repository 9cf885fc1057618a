package infer

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/lang/units"
)

// A Dim is a dimension that may depend on ones not yet known: the product of
// a known part and of unknowns raised to powers.
type Dim struct {
	known    units.Dim
	unknowns []factor
}

type factor struct {
	unknown *unknownDim
	power   float64
}

type unknownDim struct{ solved *Dim }

// Known returns a dimension with no unknowns.
func Known(d units.Dim) Dim { return Dim{known: d} }

// AnyDim returns a new unknown dimension.
func AnyDim() Dim { return Dim{unknowns: []factor{{new(unknownDim), 1}}} }

// Times returns d multiplied by other to a power.
func (d Dim) Times(other Dim, power float64) Dim {
	var product Dim
	product.multiply(d, 1)
	product.multiply(other, power)
	product.unknowns = slices.DeleteFunc(product.unknowns, func(f factor) bool { return math.Abs(f.power) < 1e-9 })
	return product
}

func (d *Dim) multiply(other Dim, power float64) {
	d.known = d.known.Times(other.known, power)
	for _, f := range other.unknowns {
		if solved := f.unknown.solved; solved != nil {
			*solved = solved.Times(Dim{}, 0) // keeps chains of solutions short
			d.multiply(*solved, f.power*power)
			continue
		}

		i := slices.IndexFunc(d.unknowns, func(g factor) bool { return g.unknown == f.unknown })
		if i >= 0 {
			d.unknowns[i].power += f.power * power
		} else {
			d.unknowns = append(d.unknowns, factor{f.unknown, f.power * power})
		}
	}
}

// Value returns the dimension with its unknowns taken as plain numbers, and whether it has none.
func (d Dim) Value() (units.Dim, bool) {
	d = d.Times(Dim{}, 0)
	return d.known, len(d.unknowns) == 0
}

// Equate makes d and other the same, by solving for an unknown if need be.
func (d Dim) Equate(other Dim) bool {
	ratio := d.Times(other, -1)
	if len(ratio.unknowns) == 0 {
		return ratio.known == units.Dim{}
	}
	first := ratio.unknowns[0]
	solution := Dim{}.Times(Dim{ratio.known, ratio.unknowns[1:]}, -1/first.power)
	first.unknown.solved = &solution
	return true
}
