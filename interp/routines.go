package interp

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/interp/internal/snippet"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// maxRoutines bounds the processes that are in Go code at once, each with a stack of its own.
const maxRoutines = 200_000

// A routine is a call of a Go function that can block. To the script it is one verb, which wakes many times before it ends.
type routine struct {
	next     func() (struct{}, bool)
	stop     func()
	yield    func(struct{}) bool
	snippets *snippet.Machine // that it began in, which a reload does not change
	site     *vm.Site         // stands for its verbs, none of whose arguments is written anywhere
	result   value.Value      // of the verb that it is blocked in, and in the end its own
	err      error
}

var errProcessEnded = errors.New("the process has ended")

func (r *Run) startRoutine(site *vm.Site, call func() (value.Value, error)) (value.Value, error) {
	if r.routines++; r.routines > maxRoutines {
		return nothing(problem("more than %d processes are in Go code at once", maxRoutines).Mendf("write their loop in the script, and call Go for its steps"))
	}
	err := r.afford(routineBytes)
	if err != nil {
		return nothing(err)
	}
	t := &routine{snippets: r.snippets, site: &vm.Site{Node: &ir.Node{Span: site.Node.Span, Args: make([]*ir.Node, 4)}}}
	t.next, t.stop = iter.Pull(func(yield func(struct{}) bool) {
		t.yield = yield
		t.result, t.err = call()
		r.routines--
	})
	r.current.extras().routine = t
	return r.continueRoutine(r.current)
}

func (r *Run) continueRoutine(p *process) (value.Value, error) {
	t := p.more.routine
	r.routine = t
	_, blocked := t.next()
	if r.routine = nil; blocked {
		return t.result, vm.ErrBlocked
	}
	p.more.routine = nil
	if d := (*source.Diagnostic)(nil); errors.As(t.err, &d) {
		return nothing(source.Place(d, t.site.Node.Span))
	}
	return t.result, t.err
}

// stopRoutine unwinds a process's Go code, if it is in any. Whatever that still tries fails.
func (r *Run) stopRoutine(p *process) {
	if p.more != nil && p.more.routine != nil {
		t, running := p.more.routine, r.routine
		p.more.routine, r.routine = nil, nil
		t.stop()
		r.routine = running
	}
}

// A goProcess is the process behind a sim.Process.
type goProcess struct {
	run    *Run
	handle value.Value
	public *sim.Process
}

func (r *Run) publicProcess(handle value.Value) *sim.Process {
	p := r.process(handle)
	if p.alive() && p.more != nil && p.more.public != nil {
		return p.more.public
	}
	own := &goProcess{run: r, handle: handle}
	if own.public = grid.NewProcess(own); p.alive() {
		p.extras().public = own.public
	}
	return own.public
}

func (g *goProcess) World() *sim.World { return g.run.grid.World() }

func (g *goProcess) Name() string { return g.run.process(g.handle).name() }

func (g *goProcess) Host() *sim.Host { return g.run.grid.Host(g.run.process(g.handle).host) }

// do carries out a verb, and blocks the Go code for as long as that blocks the process.
func (g *goProcess) do(verb vm.Native, args ...value.Value) value.Value {
	r, t := g.run, g.run.routine
	if t == nil || r.process(g.handle) != r.current {
		panic(problem("only the process %s itself can do this, and not from a policy", g.Name()).Mendf("use the first parameter of the function that the script calls"))
	}
	r.machine.Spend(spawnSteps)
	result, err := verb(t.site, args)
	if err = cmp.Or(r.failure, err); errors.Is(err, vm.ErrBlocked) {
		alive := true
		pause := func() { alive = t.yield(struct{}{}) }
		if t.result = result; t.snippets != nil {
			t.snippets.Aside(pause)
		} else {
			pause()
		}
		if result, err = t.result, nil; !alive {
			err = errProcessEnded
		}
	}
	if d := (*source.Diagnostic)(nil); errors.As(err, &d) && r.failure == nil {
		panic(d) // a snippet gives it its own line
	} else if err != nil {
		panic(snippet.Abort{Err: err})
	}
	return result
}

func amount[T ~float64](name string, x T, dim units.Dim) value.Value {
	if !vocab.NotNegative.Holds(float64(x)) {
		panic(vocab.NotNegative.Explain(name, float64(x), dim))
	}
	return value.Number(x)
}

func outcomeOf(v value.Value) sim.Outcome {
	reason := v.Ref.Items[1].Ref.Text
	return sim.Outcome{Done: reason == "", Reason: reason, Duration: sim.Time(v.Num)}
}

func (g *goProcess) Wait(time sim.Time) bool {
	return g.do(g.run.wait, amount("time", time, units.Dim{Time: 1})).Num != 0
}

func (g *goProcess) Compute(work sim.Work) sim.Outcome {
	return outcomeOf(g.do(g.run.compute, amount("work", work, units.Dim{Work: 1}), value.Number(1), value.Number(1), value.Absent()))
}

func (g *goProcess) Transfer(size sim.Data, to *sim.Host) sim.Outcome {
	return outcomeOf(g.do(func(*vm.Site, []value.Value) (value.Value, error) {
		from, err := g.run.ownHost(value.Absent(), "")
		if err != nil {
			return nothing(err)
		}
		return g.run.await(g.run.newTransfer(from, grid.NodeOf(to), amount("size", size, units.Dim{Data: 1}).Num, 1, netmodels.Service{}))
	}))
}

func (g *goProcess) Fetch(file *sim.File) sim.Outcome {
	return outcomeOf(g.do(g.run.fetch, fileValue(filesOf(file)[0]), value.Absent()))
}

func filesOf(public ...*sim.File) (files []*grid.File) {
	for _, f := range public {
		files = append(files, grid.FileOf(f))
	}
	if slices.Contains(files, nil) {
		panic(problem("a file is nil").Mendf("test it for nil first"))
	}
	return files
}

func (g *goProcess) Send(to *sim.Process, size sim.Data, x float64) sim.Outcome {
	receiver := grid.ProcessOwner[goProcess](to)
	if receiver == nil {
		panic(problem("the receiver is nil").Mendf("let the script pass it in"))
	}
	return outcomeOf(g.do(g.run.send, receiver.handle, amount("size", size, units.Dim{Data: 1}), goNumber(x), value.Number(1), value.Absent(), value.Absent()))
}

func (g *goProcess) Recv(timeout *sim.Time) (float64, bool) {
	limit := value.Absent()
	if timeout != nil {
		limit = amount("timeout", *timeout, units.Dim{Time: 1})
	}
	message := g.do(g.run.recv, limit)
	if message.Missing() {
		return 0, !message.IsNil()
	}
	return message.Num, true
}

func (g *goProcess) Submit(asked sim.Request) sim.Outcome {
	r, data := g.run, units.Dim{Data: 1}
	spec := grid.JobSpec{
		Work: amount("Work", asked.Work, units.Dim{Work: 1}).Num, Cores: max(1, int(amount("Cores", float64(asked.Cores), units.Dim{}).Num)),
		Spans: asked.Spans, Memory: amount("Memory", asked.Memory, data).Num, Priority: asked.Priority, Weight: 1,
		Estimate: cmp.Or(amount("Estimate", asked.Estimate, units.Dim{Time: 1}).Num, math.NaN()), Retries: asked.Retries,
		Inputs: filesOf(asked.Inputs...), Outputs: filesOf(asked.Outputs...),
		InputSize: amount("InputSize", asked.InputSize, data).Num, OutputSize: amount("OutputSize", asked.OutputSize, data).Num,
	}
	j := jobOf(g.do(func(site *vm.Site, _ []value.Value) (handle value.Value, err error) {
		if spec.Site = grid.SiteBehind(asked.To); spec.Site == nil {
			if spec.Site, _, err = r.target(value.Absent(), nil, r.current.host); err != nil {
				return nothing(err)
			}
		}
		return r.awaitJob(r.enter(site, spec))
	}))
	return sim.Outcome{Done: j.Status == grid.Done, Reason: j.Reason, Duration: sim.Time(j.Finished - j.Submitted)}
}
