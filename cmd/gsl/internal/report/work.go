package report

import (
	"slices"

	platform "github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/netmodels"
)

// work is the section of jobs and transfers, named for what it has.
func (r *Recorder) work(run *kernel.Run, result *interp.Result) section {
	jobs, transfers := withoutNil(r.jobFigures(result.End)), withoutNil(r.transferFigures(result.End))
	if onlyPosts(result) && kernel.State[platform.Topology](run).Network.Model == netmodels.Delay {
		transfers = nil // they would only give back the delay that the script set
	}

	s := section{Title: "Jobs and transfers", Figures: slices.Concat(jobs, transfers)}
	if len(jobs) == 0 {
		s.Title = "Transfers"
	} else if len(transfers) == 0 {
		s.Title = "Jobs"
	}
	return s
}

func (r *Recorder) jobFigures(end float64) []*figure {
	traces := append(r.named("running", "jobs", "running"), r.named("queued", "jobs", "queued")...)
	return []*figure{
		r.overTime("Jobs over time", "On all farms together, averaged over short steps of time.", axis{name: "jobs"}, nil, traces...),
		jobBars(r.jobs, end),
		distribution("Jobs' time in the queue", "wait", "s", &r.waits),
		distribution("Jobs' time from submission to end", "turnaround", "s", &r.turnarounds),
	}
}

func (r *Recorder) transferFigures(end float64) []*figure {
	const rarely = 0.1
	traces := r.reaching(rarely, r.named("", "transfers", "under way"))
	return []*figure{
		r.overTime("Transfers over time", "Averaged over short steps of time, with messages and copies of files.", axis{name: "transfers under way"}, nil, traces...),
		transferBars(r.transfers, end),
		distribution("Durations of the transfers that were done", "duration", "s", &r.durations),
	}
}
