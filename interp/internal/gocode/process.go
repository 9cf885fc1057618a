package gocode

import (
	"cmp"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/retry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/interp/internal/snippet"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// A goProcess is what stands behind a sim.Process.
type goProcess struct {
	*model
	instance *Instance
	handle   value.Value
}

func (g *goProcess) process() *process.Process { return g.instance.run.Processes.Of(g.handle) }

func (g *goProcess) node() netmodels.Node { return topology.HostOf(g.process()) }

func (g *goProcess) World() *sim.World { return g.grid.World() }

func (g *goProcess) Name() string { return g.process().Name() }

func (g *goProcess) Host() *sim.Host { return g.grid.Host(g.node()) }

// do carries out a verb, and blocks the Go code for as long as that blocks the process.
func (g *goProcess) do(verb func(at source.Span) (value.Value, error)) value.Value {
	run, r := g.instance.run, g.instance.routine
	if r == nil || g.process() != run.Processes.Current {
		panic(say.Errorf("only the process %s itself can do this, and not from a policy", g.Name()).Mendf("use the first parameter of the function that the script calls"))
	}
	run.Machine.Spend(process.HeavySteps)

	result, err := verb(r.at)
	err = cmp.Or(run.Failure(), err)
	if vm.Blocked(err) {
		result, err = r.pause(result)
	}
	g.instance.raise(err)
	return result
}

// raise takes an error into the Go code that has caused it.
func (in *Instance) raise(err error) {
	switch {
	case err == nil:
		return
	case isDiagnostic(err) && in.run.Failure() == nil:
		panic(source.Place(err, source.Span{})) // a snippet gives it its own line
	}
	panic(snippet.Abort{Err: err})
}

// act is do for a verb that cannot block or fail.
func (g *goProcess) act(verb func(at source.Span)) {
	g.do(func(at source.Span) (value.Value, error) {
		verb(at)
		return value.Value{}, nil
	})
}

func amount[T ~float64](name string, x T, dim units.Dim) float64 {
	if !vocab.NotNegative.Holds(float64(x)) {
		panic(vocab.NotNegative.Explain(name, float64(x), dim))
	}
	return float64(x)
}

func seconds(name string, x sim.Time) float64 { return amount(name, x, units.Dim{Time: 1}) }

// limitOf returns a time-out as verbs take it.
func limitOf(timeout *sim.Time) value.Value {
	if timeout == nil {
		return value.Absent()
	}
	return value.Number(seconds("timeout", *timeout))
}

func data(name string, x sim.Data) float64 { return amount(name, x, units.Dim{Data: 1}) }

func ruleOf(retries int, after sim.Time) retry.Rule {
	if retries < 0 || retries > retry.Most {
		panic(say.Errorf("retries is %d", retries).Mendf("give from 0 to a million"))
	}
	return retry.Rule{Times: int32(retries), After: seconds("after", after), Given: true}
}

func filesOf(public ...*sim.File) []*grid.File {
	var all []*grid.File
	for _, f := range public {
		all = append(all, grid.FileOf(f))
	}
	if slices.Contains(all, nil) {
		panic(say.Errorf("a file is nil").Mendf("test it for nil first"))
	}
	return all
}

func (g *goProcess) Wait(duration sim.Time) bool {
	delay := seconds("time", duration)
	return g.do(func(source.Span) (value.Value, error) { return g.processes.Wait(delay) }).Num != 0
}

func (g *goProcess) Compute(work sim.Work) sim.Outcome {
	flop := amount("work", work, units.Dim{Work: 1})
	return outcomes.ForGo(g.do(func(source.Span) (value.Value, error) { return g.compute.Compute(g.node(), flop, 1, 1) }))
}

func (g *goProcess) Transfer(size sim.Data, to *sim.Host, retries int, after sim.Time) sim.Outcome {
	rule := ruleOf(retries, after)
	return outcomes.ForGo(g.do(func(at source.Span) (value.Value, error) {
		from, err := g.transfers.OwnHost()
		if err != nil {
			return value.Value{}, err
		}
		return g.transfers.Await(&transfers.Request{From: from, To: grid.NodeOf(to), Size: data("size", size), Weight: 1, Retry: rule}, at)
	}))
}

func (g *goProcess) Fetch(file *sim.File) sim.Outcome { return g.fetch(file, retry.Rule{}) }

func (g *goProcess) FetchWithRetries(file *sim.File, retries int, after sim.Time) sim.Outcome {
	return g.fetch(file, ruleOf(retries, after))
}

func (g *goProcess) fetch(file *sim.File, rule retry.Rule) sim.Outcome {
	wanted := filesOf(file)[0]
	return outcomes.ForGo(g.do(func(at source.Span) (value.Value, error) {
		return g.files.Fetch(wanted, value.Absent(), 0, rule, at)
	}))
}

func (g *goProcess) Submit(asked sim.Request) sim.Outcome {
	spec := specOf(asked)
	job := jobs.Of(g.do(func(at source.Span) (_ value.Value, err error) {
		if spec.Site == nil {
			spec.Site, err = g.jobs.DefaultSite(g.node())
		}
		if err != nil {
			return value.Value{}, err
		}
		return g.jobs.Submit(spec, at)
	}))
	return sim.Outcome{Done: job.Status == grid.Done, Reason: job.Reason, Duration: sim.Time(job.Finished - job.Submitted)}
}

func specOf(asked sim.Request) grid.JobSpec {
	return grid.JobSpec{
		Site:       grid.SiteBehind(asked.To),
		Work:       amount("Work", asked.Work, units.Dim{Work: 1}),
		Cores:      max(1, int(amount("Cores", float64(asked.Cores), units.Dim{}))),
		Spans:      asked.Spans,
		Memory:     data("Memory", asked.Memory),
		Priority:   asked.Priority,
		Weight:     1,
		Estimate:   cmp.Or(seconds("Estimate", asked.Estimate), math.NaN()),
		Retries:    asked.Retries,
		Inputs:     filesOf(asked.Inputs...),
		Outputs:    filesOf(asked.Outputs...),
		InputSize:  data("InputSize", asked.InputSize),
		OutputSize: data("OutputSize", asked.OutputSize),
	}
}
