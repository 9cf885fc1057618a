package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// The confidence of intervals, and of a search's verdicts, unless the design gives another.
const (
	usualConfidence = 0.95
	usualSureness   = 0.99
)

// An Estimate is a mean over runs, with the half-width of Student's interval. Either is NaN if the runs are too few.
type Estimate struct {
	Mean, Half float64
	Half95     float64 // whatever the confidence of Half
	Runs       int
}

// rounding is the share of a figure by which its runs may differ with no chance at work, as when it is a difference of two times.
const rounding = 1e-9

// Varies reports whether the interval is more than rounding.
func (e Estimate) Varies() bool { return e.Half > rounding*math.Abs(e.Mean) }

func (e Estimate) isConstant() bool { return e.Half <= rounding*math.Abs(e.Mean) }

// estimate leaves out the samples that are NaN.
func estimate(samples []float64, level float64) Estimate {
	samples = defined(samples)
	e := Estimate{Mean: math.NaN(), Half: math.NaN(), Half95: math.NaN(), Runs: len(samples)}
	switch {
	case e.Runs == 1:
		e.Mean = samples[0]
	case e.Runs > 1 && slices.Min(samples) == slices.Max(samples):
		e.Mean, e.Half, e.Half95 = samples[0], 0, 0
	case e.Runs > 1:
		mean, sd := stat.MeanStdDev(samples, nil)
		standardError := stat.StdErr(sd, float64(e.Runs))
		e.Mean = mean
		e.Half = student(level, e.Runs) * standardError
		e.Half95 = e.Half
		if level != usualConfidence {
			e.Half95 = student(usualConfidence, e.Runs) * standardError
		}
	}
	return e
}

func defined(samples []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(samples), math.IsNaN)
}

// student returns how many standard errors an interval reaches to each side.
func student(level float64, runs int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(runs) - 1}.Quantile((1 + level) / 2)
}

// lowerBound returns the lower end of an interval for the mean that allows for skew, where Student's is too short on the side of the tail.
//
// It is Gaffke's bound: the samples and one more, the worst that the next could be, get weights drawn evenly from all that add up to 1.
// No worst is known here, so it is put half as far beyond the least sample as that is from the mean.
// The quantile of the weighted mean comes from its first three moments, by Wilson and Hilferty's form of Pearson's type III.
func lowerBound(samples []float64, level float64) float64 {
	least := slices.Min(samples)
	points := append(slices.Clone(samples), least-(stat.Mean(samples, nil)-least)/2)

	n := float64(len(points))
	variance := stat.Moment(2, points, nil) / (n + 1)
	if !(variance > 0) {
		return least
	}
	skew := 2 * stat.Moment(3, points, nil) / ((n + 1) * (n + 2)) / math.Pow(variance, 1.5)

	deviations := -student(level, len(samples))
	if skew < -1e-6 { // a tail on the other side does not shorten this one
		root := 1 + skew*deviations/6 - skew*skew/36
		deviations = 2 / skew * (root*root*root - 1)
	}
	return stat.Mean(points, nil) + deviations*math.Sqrt(variance)
}

// tooSkewed reports whether samples are plainly skewed, and too few for Student's interval by Cochran's rule of 25 times the square of the skew.
func tooSkewed(samples []float64) bool {
	const plainly = 3.5 // standard errors, so that a table of normal figures seldom has one
	samples = defined(samples)
	n := float64(len(samples))
	if n < 3 || estimate(samples, usualConfidence).isConstant() {
		return false
	}
	skew := math.Abs(stat.Skew(samples, nil))
	standardError := math.Sqrt(6 * n * (n - 1) / ((n - 2) * (n + 1) * (n + 3)))
	return skew > plainly*standardError && n < 25*skew*skew
}

// rarestSeen returns the chance, in each run, of the rarest event that so many runs are sure to show.
func rarestSeen(runs int, level float64) float64 { return 1 - math.Pow(1-level, 1/float64(runs)) }

// RunsToBeSure returns how many a sure verdict takes at least: enough to show an event of one run in ten.
func RunsToBeSure(level float64) int { return int(math.Ceil(math.Log(1-level) / math.Log(0.9))) }
