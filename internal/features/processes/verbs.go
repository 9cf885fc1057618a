package processes

import (
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel/deadlock"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/vocab"
)

const (
	topic    = "Processes"
	controls = vocab.NeedsProcess | vocab.Controls
	aborts   = controls | deadlock.Aborts
)

func timeVerbs(set *entries) {
	now := set.Verb("Work", vocab.Entry{Name: "now", Form: vocab.Bare, Result: "time", Effects: vocab.NeedsRun, Help: "The simulated time."})
	now.Answers(func(p *Processes, _ entry.Call) value.Value { return value.Number(p.run.Clock.Now()) })

	// The machine has an instruction that does the same.
	wait := set.Verb("Work", vocab.Entry{Name: "wait", Result: "bool", Effects: vocab.NeedsProcess, Help: "Lets time pass. Returns false if it is interrupted."})
	delay := wait.Required("time", "time", vocab.NotNegative, "how long")
	wait.Does(func(p *Processes, call entry.Call) (value.Value, error) { return p.Wait(call.Number(delay)) })
}

// Wait is that verb.
func (p *Processes) Wait(delay float64) (value.Value, error) {
	p.table.Sleep(delay)
	return value.Bool(true), vm.ErrBlocked
}

func selfVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "self", Form: vocab.Bare, Result: "process of message", Effects: vocab.NeedsProcess, Help: "The running process."})
	verb.Answers(func(p *Processes, _ entry.Call) value.Value { return p.table.Current.Handle() })
}

func joinVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{
		Name: "join", Result: "bool", Effects: vocab.NeedsProcess,
		Help: "Waits for a process to end. Returns false after a time-out or an interrupt.",
	})
	other := verb.Takes("process", "process")
	timeout := verb.Timeout()

	verb.Does(func(p *Processes, call entry.Call) (value.Value, error) {
		return p.Join(call.Value(other), call.Value(timeout))
	})
}

// Join is that verb. Its time-out may be absent.
func (p *Processes) Join(other, timeout value.Value) (value.Value, error) {
	target := p.table.Of(other)
	if target == p.table.Current {
		return value.Value{}, say.Errorf("a process cannot join itself").Mendf("join the process that spawn returned")
	}
	return p.table.Current.Join(target, timeout)
}

func interruptVerbs(set *entries) {
	interrupt := set.Verb(topic, vocab.Entry{
		Name: "interrupt", Result: "bool", Effects: aborts,
		Help: "Ends early what a process is blocked in. Returns false, and does nothing, if it is not blocked.",
	})
	target := interrupt.Takes("process", "process")
	interrupt.Answers(func(p *Processes, call entry.Call) value.Value {
		return value.Bool(p.table.Of(call.Value(target)).Interrupt())
	})

	interrupted := set.Verb(topic, vocab.Entry{
		Name: "interrupted", Result: "bool", Effects: vocab.NeedsProcess,
		Help: "Whether an interrupt ended the running process's last wait, computation, transfer, recv, acquire, use, put, take or join.",
	})
	interrupted.Answers(func(p *Processes, _ entry.Call) value.Value { return value.Bool(p.table.Current.Interrupted()) })
}

func controlVerbs(set *entries) {
	control := func(name string, effects vocab.Effects, do func(*process.Process), help string) {
		verb := set.Verb(topic, vocab.Entry{Name: name, Effects: effects, Help: help})
		target := verb.Takes("process", "process")
		verb.Acts(func(p *Processes, call entry.Call) error {
			do(p.table.Of(call.Value(target)))
			return p.table.CarryOn()
		})
	}
	control("suspend", vocab.NeedsProcess, (*process.Process).Suspend, "Freezes a process, with its wait, time-out, use, computation or transfer.")
	control("resume", controls, (*process.Process).Resume, "Lets a suspended process go on from where it was.")
	control("kill", aborts, (*process.Process).Kill, "Ends a process and what it is blocked in. The processes that it spawned go on.")
}

func stopVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "stop", Effects: aborts, Help: "Ends the run at once, as a success."})
	verb.Acts(func(p *Processes, _ entry.Call) error {
		p.run.Halt()
		return vm.ErrBlocked
	})
}

// A handle is the object of a process's fields.
type handle struct {
	*process.Process
	all *Processes
}

func processFields(set *entries) {
	fields := entry.ObjectsOf(set, "process", func(p *Processes, v value.Value) handle { return handle{p.table.Of(v), p} })
	fields.Text("name", "Its name, such as \"worker[3]\".", handle.Name)
	fields.Field("host", "host or nil", "Where it runs.", func(h handle) value.Value { return topology.NodeValue(topology.HostOf(h.Process)) })
	status := fields.Field("status", "string", "Its state; it has failed if its host did.", func(h handle) value.Value { return h.all.statuses[h.Status()] })
	status.Among("running", "suspended", "done", "killed", "failed")
}
