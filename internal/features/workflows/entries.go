package workflows

import (
	"cmp"
	"fmt"
	"math"

	"github.com/gsl-sim/gsl/internal/features/files"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

type entries = entry.Set[Workflows]

const topic = "Jobs"

func workflowKind(set *entries) {
	set.Choice("broker", "Mapping: each task goes to the broker of its workflow's site.")
	set.Choice("heft", "Mapping: Heterogeneous Earliest Finish Time plans a farm and a turn for each task.")

	kind := set.Kind(vocab.Entry{
		Name: "workflow", Form: vocab.Named, Result: "workflow",
		Help: "A graph of tasks, each of which runs as a job once its parents are done. The run waits for them.",
	})
	file := kind.Optional("file", "string", vocab.Unbounded, "the path of its tasks, in WfFormat 1.0 to 1.5; without it, new_task adds them")
	to := kind.Optional("to", "site or farm", vocab.Unbounded, "a site, from which a broker or the mapping may pass tasks on, or one farm; without it, the only site")
	delay := kind.Duration("delay", "from a task's being ready until it comes to the dispatcher")
	gap := kind.Duration("gap", "what the one dispatcher spends on each task in turn")
	movesData := kind.Flag("move_data", true, "whether tasks fetch their inputs and store their outputs")
	stream := kind.Optional("stream", "bool", vocab.Unbounded, "whether tasks compute while they read their inputs; they do not without it")
	inputsAt := kind.Optional("inputs_at", "site", vocab.Unbounded, "where the file's first inputs lie; that of to without it")
	speed := kind.Optional("speed", "speed", vocab.Positive, "of the cores on which the file was recorded; without it, a task takes its time on any")
	retries := kind.Default("retries", "number", "0", vocab.Whole, "how often a task starts again after a failure")
	retryAfter := kind.Duration("retry_after", "the pause before it does")
	mapping := kind.Param(mappingKey())

	kind.Declares(func(all *Workflows, d entry.Declaration) (value.Value, error) {
		w := &workflow{
			Workflows: all, name: d.Name, at: d.Span(), delay: d.Number(delay), gap: d.Number(gap), movesData: d.Bool(movesData), writers: map[*grid.File]*task{},
			like: grid.JobSpec{From: netmodels.NoNode, Weight: 1, Estimate: math.NaN(), Retries: d.Int(retries), RetryAfter: d.Number(retryAfter)},
		}
		if d.Given(stream) {
			all.jobs.SetStream(&w.like, d.Bool(stream))
		}
		w.mapping = all.run.Policies.New("mapping", w.installMapping)
		w.mapping.Set(d.Value(mapping), d.Node(mapping).Span)
		w.mapping.Refuse = w.refuseMapping
		w.aimLater(d.Arg(to))

		if d.Given(file) {
			from := recording{path: all.run.Path(d.Value(file), d.Use()), speed: d.Or(speed, 0)}
			if d.Given(inputsAt) {
				from.inputsAt = all.sites.Site(d.Value(inputsAt))
			}
			w.loadLater(from, d.Node(file).Span)
		}

		if len(all.all) == 0 {
			all.hook()
		}
		all.all = append(all.all, w)
		return value.Number(len(all.all) - 1), nil
	})
	set.Inspects(inspect)
}

// aimLater waits until all sites exist.
func (w *workflow) aimLater(to entry.Arg) {
	w.run.Setup.At(kernel.Joining, func() (err error) {
		w.like.Site, w.like.Farm, err = w.jobs.Target(to, netmodels.NoNode)
		if err != nil {
			return source.Place(err, w.at)
		}
		return nil
	})
}

func (w *workflow) loadLater(from recording, at source.Span) {
	w.run.Setup.At(kernel.Loading, func() error {
		from.inputsAt = cmp.Or(from.inputsAt, w.like.Site)
		err := w.load(from)
		if err != nil {
			return source.Place(err, at)
		}
		return nil
	})
}

func inspect(in *usage.Inspection) {
	for _, declared := range in.Declarations("workflow") {
		if !declared.Gives("file") {
			in.Ignore(declared, "without file", "remove it; it is for recorded tasks", "inputs_at", "speed")
		}
		movesData := declared.Given("move_data")
		if movesData != nil && movesData.Span.Text() == "false" {
			in.Ignore(declared, "with move_data = false", "remove one of the two", "stream")
		}
		if !declared.Gives("retries") {
			in.Ignore(declared, "without retries", "say how often a task may start again, as with retries = 3", "retry_after")
		}
	}
}

func newTaskVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{
		Name: "new_task", Result: "task", Effects: vocab.NeedsProcess | vocab.Controls | vocab.Alters,
		Help: "Adds a task to a workflow, and returns at once. It runs when its parents are done.",
	})
	owner := verb.Takes("workflow", "workflow")
	work := verb.Required("work", "work", vocab.NotNegative, "over all its cores")
	after := verb.Optional("after", "sequence of task", vocab.Unbounded, "its parents, beside the tasks so far that write its inputs")
	inputs := verb.Optional("inputs", "sequence of file", vocab.Unbounded, "fetched before it runs")
	outputs := verb.Optional("outputs", "sequence of file", vocab.Unbounded, "stored at its site afterwards")
	cores := verb.Count("cores", "1", "how many it runs on, all of one host")
	name := verb.Optional("name", "string", vocab.Unbounded, "for the results; its workflow's and a number without it")

	verb.Does(func(all *Workflows, call entry.Call) (value.Value, error) {
		w := all.workflowAt(call.Value(owner))
		t := &task{name: call.Text(name), cause: all.world.Cause(call.Span()), work: call.Number(work), cores: call.Int(cores)}
		var errAfter, errInputs, errOutputs error
		t.parents, errAfter = jobs.Gather(call.Arg(after), value.Owner[task])
		t.inputs, errInputs = jobs.Gather(call.Arg(inputs), files.Of)
		t.outputs, errOutputs = jobs.Gather(call.Arg(outputs), files.Of)
		err := cmp.Or(errAfter, errInputs, errOutputs, vm.TooMany(float64(len(w.tasks)+1)))
		if err != nil {
			return value.Value{}, err
		}
		return value.Handle(t), w.addScripted(t)
	})
}

func (w *workflow) addScripted(t *task) error {
	named := t.parents
	for _, file := range t.inputs {
		if w.writers[file] != nil {
			named = append(named, w.writers[file])
		}
	}
	t.parents = nil
	seen := map[*task]bool{}
	for _, parent := range named {
		if parent.workflow != w {
			return say.Errorf("the task %q is of the workflow %s, not of %s", parent.name, parent.workflow.name, w.name).Mendf("put both tasks in one, or join the other workflow first")
		}
		if !seen[parent] {
			t.parents = append(t.parents, parent)
		}
		seen[parent] = true
	}

	if t.name == "" {
		t.name = fmt.Sprintf("%s#%d", w.name, len(w.tasks))
	}
	w.noteOutputs(t, t.outputs)
	if !w.movesData {
		t.inputs = nil
		t.outputs = nil
	}
	w.add(t)
	return nil
}

func joinVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{
		Name: "join", Result: "bool", Effects: vocab.NeedsProcess,
		Help: "Waits until all tasks of a workflow have ended, in whatever way. Returns false after a time-out or an interrupt.",
	})
	awaited := verb.Takes("workflow", "workflow")
	timeout := verb.Timeout()

	verb.Does(func(all *Workflows, call entry.Call) (value.Value, error) {
		return all.workflowAt(call.Value(awaited)).join(call.Value(timeout))
	})
}

func workflowFields(set *entries) {
	fields := entry.ObjectsOf(set, "workflow", (*Workflows).workflowAt)
	fields.Named(func(w *workflow) string { return w.name })
	fields.Number("makespan", "time", "From its first task's being added to its last one's end; NaN while any is unfinished.", (*workflow).makespan)
	fields.Count("tasks", "How many it has: the sum of the four below.", func(w *workflow) int { return len(w.tasks) })

	count := func(how status, help string) {
		fields.Count(how.String(), help, func(w *workflow) int { return w.counts[how] })
	}
	count(done, "Its tasks whose jobs are done.")
	count(failed, "Those whose jobs failed, or were killed or rejected.")
	count(skipped, "Those that come after one that failed.")
	count(unfinished, "Those that have not ended.")
	fields.Policy(mappingKey(), func(w *workflow) *policy.Slot { return w.mapping })
}

func taskFields(set *entries) {
	fields := entry.ObjectsOf(set, "task", func(_ *Workflows, v value.Value) *task { return value.Owner[task](v) })
	fields.Named(func(t *task) string { return t.name })
	fields.Text("status", "How it ended.", func(t *task) string { return t.status.String() }).Among("unfinished", "done", "failed", "skipped")
}
