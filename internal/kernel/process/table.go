package process

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/kernel/draws"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

const (
	maxAlive = 50_000_000
	// HeavySteps is what a spawn counts for, or anything else that takes memory, so that a loop of them is stopped before the memory is full.
	HeavySteps = 500
)

// A Config is the rest of the run, as its processes need it.
type Config struct {
	Clock   *engine.Clock
	Machine *vm.Machine
	Draws   *draws.Source
	Memory  *quota.Quota
	// Fail ends the run with an error in something.
	Fail func(in string, at source.Span, err error)
	// IndexedName returns the name of one object of a declaration.
	IndexedName func(declared *ir.Node, index value.Value) string
}

// A Table is the processes of one run.
type Table struct {
	Config
	// Current is the one that is running.
	Current *Process
	// Foreground counts the processes that the run waits for, and whatever else a feature adds to that.
	Foreground int
	// Endings counts those that have ended, by status.
	Endings [Statuses]int64
	// Gained are the effects that reloads have added to Go code in use. Any process may have them.
	Gained vocab.Effects
	// Watcher is nil unless the run is traced.
	Watcher Watcher

	all      []*Process
	spare    []*Process // spawned ones that have ended
	origins  []*Origin
	newestOn []int32 // by host, the head of the list of its processes
	restarts map[Host][]*Process
	ended    Process // stands in for a spawned process whose place has been given back
	warmth   float64 // of no use; see Warm
}

// An Origin is an activity or a service. Its processes, and all that they spawn, point to it.
type Origin struct {
	table  *Table
	Node   *ir.Node
	Code   *vm.Code
	Prefix string // of the names in its zone
	number int
	stream engine.Stream
	made   uint64
}

// NewTable returns one with no processes.
func NewTable(config Config) *Table {
	t := &Table{Config: config, restarts: map[Host][]*Process{}}
	config.Memory.Weigh(t.hog)
	return t
}

// All returns the processes by their ids, those that have ended included.
func (t *Table) All() []*Process { return t.all }

// Origins returns those that have been declared.
func (t *Table) Origins() []*Origin { return t.origins }

// NewOrigin returns one with no processes yet.
func (t *Table) NewOrigin(prefix string, node *ir.Node, code *vm.Code) *Origin {
	o := &Origin{table: t, Node: node, Code: code, Prefix: prefix, number: len(t.origins), stream: t.Draws.Named(prefix + node.Text)}
	unnamed := node.Text == "activity" || node.Text == "service"
	if unnamed {
		o.stream = o.stream.Numbered(uint64(o.number))
	}
	t.origins = append(t.origins, o)
	return o
}

// Start starts one of an origin's processes. Its index may be absent.
func (o *Origin) Start(index value.Value, host Host, captured []value.Value) (*Process, error) {
	err := o.table.affordProcess()
	if err != nil {
		return nil, err
	}
	p := o.table.newProcess()
	p.origin = o
	p.index = index
	p.host = host

	o.made++
	switch {
	case !index.Given():
		p.stream = o.stream.Numbered(o.made)
	case o.Node.Args[0].Type.Kind == ir.Number:
		p.stream = o.stream.Numbered(math.Float64bits(index.Num))
	default:
		p.stream = o.stream.Named(p.Name())
	}

	if p.IsService() && len(captured) > 0 {
		p.extras().captured = slices.Clone(captured)
	}
	o.table.start(p, o.Code, captured)
	return p, nil
}

// Spawn starts a child of the running process.
func (t *Table) Spawn(code *vm.Code, host Host, captured []value.Value) (*Process, error) {
	if len(t.all)-len(t.spare) >= maxAlive {
		return nil, say.Errorf("more than %d processes are alive", maxAlive).Mendf("spawn them no faster than they end")
	}
	err := t.affordProcess()
	if err != nil {
		return nil, err
	}
	t.Machine.Spend(HeavySteps)

	parent := t.Current
	parent.extras().spawns++

	p := t.newProcess()
	p.origin = parent.origin
	p.index = parent.index
	p.host = host
	p.spawned = true
	p.stream = parent.stream.Numbered(parent.more.spawns)
	t.start(p, code, captured)
	return p, nil
}

// RunAtOnce runs some code as an activity with no host, which no count includes. If it blocks, it stays in the run.
func (t *Table) RunAtOnce(name string, code *vm.Code) (value.Value, error) {
	p := t.newProcess()
	p.origin = t.NewOrigin("", &ir.Node{Op: ir.Activity, Text: name, Span: code.Func.Span}, code)
	p.index = value.Absent()
	p.host = NoHost
	p.spawned = false
	p.stream = p.origin.stream.Numbered(uint64(p.origin.number))
	t.start(p, code, nil)
	t.Clock.Cancel(&p.timer)

	result, err := p.turn()
	if !vm.Blocked(err) {
		p.End(Done)
		t.Endings[Done]--
	} else if t.Watcher != nil {
		t.Watcher.TurnEnded(p)
	}
	return result, err
}

func (t *Table) newProcess() *Process {
	last := len(t.spare) - 1
	if last >= 0 {
		p := t.spare[last]
		t.spare = t.spare[:last]
		return p
	}
	p := &Process{id: int32(len(t.all))}
	t.all = engine.Append(t.all, p)
	return p
}

func (t *Table) start(p *Process, code *vm.Code, args []value.Value) {
	p.thread.Start(code, args)
	p.status = Running
	p.started = false
	p.interrupted = false
	p.effects = code.Func.Effects
	if !p.IsService() {
		t.Foreground++
	}
	t.enterHost(p)
	t.Clock.Set(&p.timer, t.Clock.Now(), engine.Act, p)
}
