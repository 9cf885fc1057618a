package jobs

import (
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// readingParams say how a job reads its inputs.
type readingParams struct{ stream, share entry.Param }

func addReadingParams(params *entry.Params) readingParams {
	return readingParams{
		stream: params.Optional("stream", "bool", vocab.Unbounded, "whether it computes while it reads its inputs; it does not without it"),
		share:  params.Default("input_share", "number", "100%", vocab.Fraction, "how much it reads of each of its inputs, from the start"),
	}
}

func (j *Jobs) setReading(spec *grid.JobSpec, params readingParams, call entry.Call) error {
	more := hidden.Of(spec)
	more.InputShare = call.Number(params.share)
	if more.InputShare == 0 {
		return call.Arg(params.share).Errorf("input_share is 0, so the job would read nothing").Mendf("give more than 0, or remove its inputs")
	}
	if !call.Given(params.stream) {
		return nil
	}

	j.SetStream(spec, call.Bool(params.stream))
	return nil
}

// SetStream is for a script that says whether a job streams.
func (j *Jobs) SetStream(spec *grid.JobSpec, streams bool) {
	j.mayStream = true
	hidden.Of(spec).Stream = streams
}

// efficiencies are figures only of runs with a cache or with stream, so that the studies of other scripts keep their columns.
func (j *Jobs) efficiencies() (figures []kernel.Figure) {
	if !j.mayStream && len(j.grid.Caches) == 0 {
		return nil
	}
	for _, farm := range j.grid.Farms {
		if hidden.Of(farm).WaitedForData() {
			figures = append(figures, kernel.Figure{Kind: "farm", Object: farm.Name, Name: "cpu_efficiency", Value: farm.CPUEfficiency(), Unit: "%"})
		}
	}
	return figures
}
