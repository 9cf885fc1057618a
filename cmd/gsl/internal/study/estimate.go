package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const confidence = 0.95

// An Estimate is a mean over runs, with the half-width of Student's interval. Either is NaN if the runs are too few.
type Estimate struct {
	Mean, Half float64
	Runs       int
}

// estimate leaves out the samples that are NaN.
func estimate(samples []float64, level float64) Estimate {
	samples = slices.DeleteFunc(slices.Clone(samples), math.IsNaN)
	e := Estimate{math.NaN(), math.NaN(), len(samples)}
	switch {
	case e.Runs == 1:
		e.Mean = samples[0]
	case e.Runs > 1 && slices.Min(samples) == slices.Max(samples):
		e.Mean, e.Half = samples[0], 0
	case e.Runs > 1:
		mean, sd := stat.MeanStdDev(samples, nil)
		n := float64(e.Runs)
		e.Mean, e.Half = mean, distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile((1+level)/2)*stat.StdErr(sd, n)
	}
	return e
}
