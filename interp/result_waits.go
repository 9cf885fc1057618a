package interp

import (
	"github.com/gsl-sim/gsl/internal/features/accounts"
	"github.com/gsl-sim/gsl/internal/kernel"
)

// Waits cover the same jobs as the figures of the farms.
type Waits struct {
	All    WaitFigures            `json:"all"`
	Users  map[string]WaitFigures `json:"users"`
	Groups map[string]WaitFigures `json:"groups"`
	Sizes  []WaitFigures          `json:"sizes"`
	// Tolerance is the share by which a percentile of a user or a group may be off. For the rest it is 1/128.
	Tolerance float64 `json:"tolerance"`
}

// WaitFigures are the times that some jobs spent in the queue.
type WaitFigures struct {
	// Cores are the least and the most, if the jobs are a class of sizes.
	Cores    [2]int  `json:"cores,omitzero"`
	Jobs     int64   `json:"jobs"`
	CoreTime float64 `json:"core_time"`
	Mean     Number  `json:"mean"`
	Median   Number  `json:"median"`
	P95      Number  `json:"p95"`
	Max      Number  `json:"max"`
	Slowdown Number  `json:"slowdown"`
}

// RealWaits cover the jobs that have a wait in their log, and have first started since the warm-up.
type RealWaits struct {
	All   WaitComparison   `json:"all"`
	Sizes []WaitComparison `json:"sizes"`
	// NotStarted counts the jobs that are left out since they still wait.
	NotStarted int64 `json:"not_started"`
}

// A WaitComparison has the times from submission to first start of some jobs, in their log and in the run.
type WaitComparison struct {
	// Cores are the least and the most, if the jobs are a class of sizes.
	Cores           [2]int `json:"cores,omitzero"`
	Jobs            int64  `json:"jobs"`
	RealMean        Number `json:"real_mean"`
	SimulatedMean   Number `json:"simulated_mean"`
	RealMedian      Number `json:"real_median"`
	SimulatedMedian Number `json:"simulated_median"`
	RealP95         Number `json:"real_p95"`
	SimulatedP95    Number `json:"simulated_p95"`
	// StartError is the median of how far apart a job's two starts are.
	StartError Number `json:"start_error"`
}

func (result *Result) takeWaits(run *kernel.Run) {
	all := kernel.State[accounts.Accounts](run)
	if len(result.Farms) > 0 {
		result.Waits = waitsOf(all)
	}
	result.RealWaits = realWaitsOf(all)
}

func waitsOf(all *accounts.Accounts) *Waits {
	waits := &Waits{
		All: waitFiguresOf(all.All()), Users: waitsByName(all.Users()), Groups: waitsByName(all.Groups()),
		Sizes: []WaitFigures{}, Tolerance: all.Tolerance(),
	}
	for size, figures := range all.Sizes {
		class := waitFiguresOf(figures)
		class.Cores = [2]int{size.Least(), size.Most()}
		waits.Sizes = append(waits.Sizes, class)
	}
	return waits
}

func waitsByName(all map[string]accounts.Figures) map[string]WaitFigures {
	byName := make(map[string]WaitFigures, len(all))
	for name, figures := range all {
		byName[name] = waitFiguresOf(figures)
	}
	return byName
}

func waitFiguresOf(f accounts.Figures) WaitFigures {
	return WaitFigures{
		Jobs: f.Jobs, CoreTime: f.CoreTime, Slowdown: Number(f.Slowdown),
		Mean: Number(f.Mean), Median: Number(f.Median), P95: Number(f.P95), Max: Number(f.Max),
	}
}

// realWaitsOf returns nil if no job has one.
func realWaitsOf(all *accounts.Accounts) *RealWaits {
	waits := &RealWaits{All: comparisonOf(&all.Real.All), Sizes: []WaitComparison{}, NotStarted: all.NotStarted()}
	if waits.All.Jobs+waits.NotStarted == 0 {
		return nil
	}
	for i := range all.Real.Sizes {
		class, size := comparisonOf(&all.Real.Sizes[i]), accounts.Size(i)
		class.Cores = [2]int{size.Least(), size.Most()}
		if class.Jobs > 0 {
			waits.Sizes = append(waits.Sizes, class)
		}
	}
	return waits
}

func comparisonOf(c *accounts.Comparison) WaitComparison {
	return WaitComparison{
		Jobs: int64(c.Real.Weight()), StartError: Number(c.Errors.Quantile(0.5)),
		RealMean: Number(c.Real.Mean()), SimulatedMean: Number(c.Simulated.Mean()),
		RealMedian: Number(c.Real.Quantile(0.5)), SimulatedMedian: Number(c.Simulated.Quantile(0.5)),
		RealP95: Number(c.Real.Quantile(0.95)), SimulatedP95: Number(c.Simulated.Quantile(0.95)),
	}
}
