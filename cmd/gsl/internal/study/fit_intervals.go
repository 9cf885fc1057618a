package study

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Why a param has no interval.
const (
	hasNoEffect  = "it has no effect near its value"
	isOnBound    = "it lies on the bound of its range"
	goesBySteps  = "it goes by steps"
	isConfounded = "the data cannot tell some params apart"
	hasFewRows   = "that takes more measurements than free params"
)

// An Interval says how well the data pin a fitted value down, with a confidence of about 95%.
type Interval struct {
	Low, High float64 // in base units; NaN if there is a Reason
	Text      string  // in the range's unit
	Reason    string  // why there is none
}

func noInterval(reason string) Interval {
	return Interval{Low: math.NaN(), High: math.NaN(), Reason: reason}
}

// intervals are those of linear least squares, with the slopes around the fitted values.
func (f *fit) intervals(best position, influences []influence, squares float64) []Interval {
	acting := withEffect(influences)
	freedom := len(f.observations) - len(acting)
	inflations := varianceInflations(acting)

	var all []Interval
	for axis, free := range f.free {
		in, value := influences[axis], free.at(best[axis])
		switch {
		case in.direction == nil:
			all = append(all, noInterval(hasNoEffect))
		case free.isBound(value):
			all = append(all, noInterval(isOnBound))
		case freedom < 1:
			all = append(all, noInterval(hasFewRows))
		case inflations == nil:
			all = append(all, noInterval(isConfounded))
		case free.step > 0:
			all = append(all, noInterval(goesBySteps))
		default:
			standardError := math.Sqrt(inflations[axis]*squares/float64(freedom)) / in.slope
			all = append(all, free.interval(value, student(usualConfidence, freedom+1)*standardError))
		}
	}
	return all
}

// varianceInflations returns, by axis, how much the other params add to each one's variance, or nil if some cannot be told apart.
func varianceInflations(acting []influence) map[int]float64 {
	squares, mixes := mixesOf(acting)
	if squares == nil || floats.Min(squares) < leastSeparation*leastSeparation {
		return nil
	}
	inflations := map[int]float64{}
	for i, in := range acting {
		for mix, square := range squares {
			inflations[in.axis] += math.Pow(mixes.At(i, mix), 2) / square
		}
	}
	return inflations
}

// mixesOf returns the eigenvalues and eigenvectors of the products of the directions, or nil if there are none.
func mixesOf(acting []influence) (squares []float64, mixes *mat.Dense) {
	if len(acting) == 0 {
		return nil, nil
	}
	products := mat.NewSymDense(len(acting), nil)
	for i, a := range acting {
		for j, b := range acting {
			products.SetSym(i, j, floats.Dot(a.direction, b.direction))
		}
	}

	var eigen mat.EigenSym
	solved := eigen.Factorize(products, true)
	if !solved {
		return nil, nil
	}
	mixes = new(mat.Dense)
	eigen.VectorsTo(mixes)
	return eigen.Values(nil), mixes
}

func (f Free) interval(value, half float64) Interval {
	inBaseUnits := func(x float64) float64 {
		quantity, _ := ParseQuantity(f.text(x))
		return quantity.Base()
	}
	// An end has digits enough to show the width, unless that is finer than the search.
	text := func(x float64) string {
		digits := 2 + math.Ceil(math.Log10(max(1, math.Abs(x)/max(half, math.SmallestNonzeroFloat64))))
		return f.text(round(x, int(min(digits, float64(f.digits())))))
	}
	low, high := value-half, value+half
	return Interval{Low: inBaseUnits(low), High: inBaseUnits(high), Text: text(low) + " to " + text(high)}
}
