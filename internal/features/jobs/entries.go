// Package jobs is the verbs that submit jobs to sites and follow them, and the account of all jobs, replayed ones too.
package jobs

import (
	"cmp"
	"math"
	"strconv"

	"github.com/gsl-sim/gsl/internal/features/files"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, submittingVerbs, joinVerb, joinAnyVerb, controlVerbs, followVerb, jobFields)
}

type entries = entry.Set[Jobs]

const (
	topic    = "Jobs"
	controls = vocab.NeedsProcess | vocab.Controls
)

func submittingVerbs(set *entries) {
	submittingVerb(set, "submit", (*Jobs).Submit, "Submits a job, and blocks until it ends. An interrupt kills the job.")
	submittingVerb(set, "launch", (*Jobs).launch, "The same, but returns at once.")
	set.Inspects(inspect)
}

func submittingVerb(set *entries, name string, submit func(*Jobs, grid.JobSpec, source.Span) (value.Value, error), help string) {
	verb := set.Verb(topic, vocab.Entry{Name: name, Result: "job", Effects: controls, Help: help})
	work := verb.Required("work", "work", vocab.NotNegative, "over all its cores")
	to := verb.Optional("to", "site or farm", vocab.Unbounded, "a site, whose broker may pass it on, or one farm; without it, the process's own site or the only one")
	cores := verb.Count("cores", "1", "how many it runs on")
	spans := verb.Flag("span", false, "whether its cores may be on several hosts of a farm")
	ram := verb.Default("memory", "data", "0B", vocab.NotNegative, "over all its cores")
	priority := verb.Default("priority", "number", "0", vocab.Finite, "for the scheduler; higher is more urgent")
	weight := verb.Default("weight", "number", "1", vocab.Weight, "its claim on time-shared cores")
	estimate := verb.Optional("estimate", "time", vocab.NotNegative, "for the scheduler; without it, the time of the work on the farm's slowest cores")
	inputs := verb.Optional("inputs", "sequence of file", vocab.Unbounded, "fetched before it runs")
	outputs := verb.Optional("outputs", "sequence of file", vocab.Unbounded, "stored at its site afterwards")
	inputSize := verb.Default("input_size", "data", "0B", vocab.NotNegative, "sent from the process's host before it runs")
	outputSize := verb.Default("output_size", "data", "0B", vocab.NotNegative, "sent back afterwards")
	after := verb.Optional("after", "sequence of job", vocab.Unbounded, "jobs that must be done first")
	retries := verb.Default("retries", "number", "0", vocab.Whole, "how often it starts again after a failure")
	retryAfter := verb.Duration("retry_after", "the pause before it does")
	terms := addTermParams(&verb.Params)
	reading := addReadingParams(&verb.Params)

	verb.Does(func(j *Jobs, call entry.Call) (value.Value, error) {
		spec := grid.JobSpec{
			Work: call.Number(work), Cores: call.Int(cores), Spans: call.Bool(spans), Memory: call.Number(ram),
			Priority: call.Number(priority), Weight: call.Number(weight), Estimate: call.Or(estimate, math.NaN()),
			InputSize: call.Number(inputSize), OutputSize: call.Number(outputSize),
			Retries: call.Int(retries), RetryAfter: call.Number(retryAfter),
		}
		hidden.Of(&spec).Terms = terms.read(call)
		var errTarget, errInputs, errOutputs, errAfter error
		spec.Site, spec.Farm, errTarget = j.Target(call.Arg(to), topology.HostOf(j.run.Processes.Current))
		spec.Inputs, errInputs = Gather(call.Arg(inputs), files.Of)
		spec.Outputs, errOutputs = Gather(call.Arg(outputs), files.Of)
		spec.After, errAfter = Gather(call.Arg(after), Of)
		err := cmp.Or(errTarget, errInputs, errOutputs, errAfter, j.setReading(&spec, reading, call))
		if err != nil {
			return value.Value{}, err
		}
		return submit(j, spec, call.Span())
	})
}

// Gather reads an optional list of objects.
func Gather[T any](list entry.Arg, of func(value.Value) T) (all []T, err error) {
	items, err := list.Items()
	for _, item := range items {
		all = append(all, of(item))
	}
	return all, err
}

func joinVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{
		Name: "join", Result: "bool", Effects: vocab.NeedsProcess,
		Help: "Waits for a job to end. Returns false after a time-out or an interrupt.",
	})
	awaited := verb.Takes("job", "job")
	timeout := verb.Timeout()

	verb.Does(func(j *Jobs, call entry.Call) (value.Value, error) {
		return heldAt(j, call.Value(awaited)).join(call.Value(timeout))
	})
}

func controlVerbs(set *entries) {
	control := func(name string, effects vocab.Effects, act func(*grid.Job), help string) {
		verb := set.Verb(topic, vocab.Entry{Name: name, Effects: effects, Help: help})
		job := verb.Takes("job", "job")
		verb.Acts(func(_ *Jobs, call entry.Call) error {
			act(Of(call.Value(job)))
			return nil
		})
	}
	control("kill", controls, func(job *grid.Job) { job.Kill("it was killed") }, "Ends a job, unless it has ended.")
	control("suspend", vocab.NeedsProcess, (*grid.Job).Suspend, "Freezes a job's computing and its limit. It keeps its cores; one that has none is held.")
	control("resume", controls, (*grid.Job).Resume, "Lets a suspended job go on.")
}

func jobFields(set *entries) {
	fields := entry.ObjectsOf(set, "job", heldAt)
	fields.Shown(func(j *held) string { return "job " + strconv.FormatInt(j.ID, 10) })
	fields.Count("id", "Its number.", func(j *held) int { return int(j.ID) })
	termFields(fields)
	fields.Text("status", "How it ended.", func(j *held) string { return j.Status.String() }).Among("unfinished", "done", "failed", "killed", "rejected")
	fields.Text("phase", "Where it is now.", func(j *held) string { return j.Phase().String() }).Among("held", "queued", "stage_in", "run", "stage_out", "ended")
	fields.Text("reason", "Why it was not done.", func(j *held) string { return j.Reason })
	fields.Field("site", "site or nil", "Where it was last queued.", func(j *held) value.Value { return j.all.sites.Value(j.Site()) })
	fields.Field("host", "host or nil", "The first host of its latest attempt.", func(j *held) value.Value { return topology.NodeValue(j.Host) })
	fields.Count("attempts", "How often it has been given cores.", func(j *held) int { return j.Attempts })
	fields.Number("duration", "time", "From its submission to its end, or to now: the sum of the five below.", (*held).duration)

	fields.Number("cpu_efficiency", "number", "The time that it has computed, over the time that it has had cores.", (*held).CPUEfficiency)

	timeIn := func(phase grid.Phase, help string) {
		fields.Number(phase.String(), "time", help, func(j *held) float64 { return j.Time(phase) })
	}
	timeIn(grid.Held, "Waiting for other jobs, for a retry or to become eligible, or suspended before it had cores.")
	timeIn(grid.Queued, "Waiting for cores.")
	timeIn(grid.StagingIn, "Fetching its input or, if it streams, waiting for it.")
	timeIn(grid.Running, "Computing, with its checkpoints and suspensions.")
	timeIn(grid.StagingOut, "Storing its output.")
}
