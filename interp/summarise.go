package interp

import (
	"github.com/gsl-sim/gsl/internal/features/expects"
	"github.com/gsl-sim/gsl/internal/features/metrics"
	"github.com/gsl-sim/gsl/internal/features/resources"
	"github.com/gsl-sim/gsl/internal/features/settings"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/observers/measures"
	"github.com/gsl-sim/gsl/internal/warning"
)

// summarise fills the released types from those of the features. Any other feature gives its part as figures.
func summarise(run *kernel.Run) *Result {
	if run.Clock.Now() < run.Warmup {
		run.Hooks.WarmedUp.Fire()
	}
	endings := run.Processes.Endings
	result := &Result{
		Seed:      run.Draws.Seed,
		Params:    kernel.State[settings.Settings](run).Params,
		End:       run.Clock.Now(),
		Warmup:    run.Warmup,
		Events:    run.Clock.Events(),
		Processes: ProcessCounts{Done: endings[process.Done], Killed: endings[process.Killed], Failed: endings[process.Failed]},
		Random:    run.Draws.Possible,
		Warnings:  warning.Convert[Warning](run.Warnings.All()),
	}
	result.takeMetrics(run)
	result.takeSites(run)
	result.takeWaits(run)
	result.takeNetwork(run)
	result.takeResources(run)
	for _, f := range kernel.Gather(run.Hooks.Figures) {
		result.Figures = append(result.Figures, Figure{Kind: f.Kind, Object: f.Object, Name: f.Name, Value: Number(f.Value), Unit: f.Unit})
	}
	return result
}

func (result *Result) takeMetrics(run *kernel.Run) {
	result.Metrics = map[string]Metric{}
	for name, m := range kernel.State[metrics.Metrics](run).Summaries {
		result.Metrics[name] = Metric{
			Unit: m.Unit, Gauge: m.Gauge, Count: m.Count,
			Mean: Number(m.Mean), SD: Number(m.SD), Min: Number(m.Min), Max: Number(m.Max), Sum: Number(m.Sum), Last: Number(m.Last),
			P50: Number(m.P50), P95: Number(m.P95), P99: Number(m.P99),
		}
	}
}

func (result *Result) takeResources(run *kernel.Run) {
	result.Resources = map[string]Resource{}
	for name, r := range kernel.State[resources.Resources](run).Summaries {
		result.Resources[name] = Resource{Capacity: r.Capacity, Utilization: r.Utilization, QueueMean: r.QueueMean, Grants: r.Grants, WaitMean: Number(r.WaitMean)}
	}
}

func (result *Result) checkExpects(run *kernel.Run) error {
	counts, err := kernel.State[expects.Expects](run).Check()
	result.Expects = ExpectCounts(counts)
	return err
}

func (result *Result) takeMeasures(run *kernel.Run) error {
	all, err := measures.Of(run)
	for _, m := range all {
		taken := Measure{Name: m.Name, Value: m.Value, Unit: m.Unit}
		for _, clause := range m.Clauses {
			taken.Clauses = append(taken.Clauses, Clause(clause))
		}
		result.Measures = append(result.Measures, taken)
	}
	return err
}

// convert never returns nil, which JSON would write as null.
func convert[From, To any](items []From, one func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = one(item)
	}
	return converted
}
