package interp

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

const (
	maxProcesses = 50_000_000 // alive at once
	spawnSteps   = 500        // what a spawn counts for, so that a loop of them is stopped before memory is
)

// processes is a run's table of processes. A script refers to one by its index.
type processes struct {
	table      []*process
	spare      []*process // spawned ones that have ended
	origins    []*origin
	newestOn   []int32 // by node, the head of the list of its processes
	current    *process
	ended      process           // stands in for a spawned process whose slot has been given back
	foreground int               // processes and replays that the run waits for
	warmth     float64           // of no use; see Warm
	endings    [failed + 1]int64 // by status
}

// An origin is an activity or a service. Its processes, and all that they spawn, point to it.
type origin struct {
	run    *Run
	node   *ir.Node
	zone   *zone
	code   *vm.Code
	number int
	stream engine.Stream
	made   uint64
}

// A process has what each of its turns needs first.
type process struct {
	timer  engine.Timer // for its next turn, or its time-out
	thread vm.Thread
	origin *origin
	task   task // what it is blocked in, if that is more than a timer
	more   *extras
	since  float64 // when it blocked

	status       status
	blocked      blockage
	spawned      bool
	started      bool
	interrupted  bool
	effects      vocab.Effects // of its code
	id           int32
	host         netmodels.Node
	older, newer int32 // on its host
	stream       engine.Stream
	index        value.Value
}

// extras holds what most processes never need.
type extras struct {
	spawns      uint64
	mail        []value.Value
	read        int        // messages at the front of mail that are gone
	joiners     []*process // nil where one has left
	left        int        // how many have
	slot        int        // its own place among the joiners of another
	holdings    holdings
	claim       claim
	ticket      *value.Object // tells a spawned process's handles from those of its slot's next user
	captured    []value.Value // to restart a service with
	routine     *routine
	public      *sim.Process
	rest        float64 // of its timer while it is suspended; negative if there is none
	suspendedAt float64
}

type status uint8

const (
	running status = iota
	suspended
	done
	killed
	failed
)

func (s status) String() string {
	return [...]string{"running", "suspended", "done", "killed", "failed"}[s]
}

type blockage uint8

const (
	ready blockage = iota
	sleeping
	computing
	transferring
	submitting
	// Only another process or a time-out ends these.
	receiving
	joining
	acquiring
)

// A task is something that a process is blocked in.
type task interface {
	// abandon ends it early, without waking the process.
	abandon(p *process)
	setPaused(paused bool)
}

func (p *process) extras() *extras {
	if p.more == nil {
		p.more = new(extras)
	}
	return p.more
}

func (p *process) alive() bool { return p.status <= suspended }

func (p *process) isService() bool { return p.origin.node.Op == ir.Service }

func (p *process) name() string {
	name := p.origin.zone.prefix + p.origin.run.indexedName(p.origin.node, p.index)
	if p.spawned {
		return "spawned by " + name
	}
	return name
}

func (p *process) handle() value.Value {
	if !p.spawned {
		return value.Number(p.id)
	}
	if p.extras().ticket == nil {
		p.more.ticket = new(value.Object)
	}
	return value.Value{Num: float64(p.id), Ref: p.more.ticket}
}

// process returns what a handle refers to. For a spawned one that has ended, the result is good until the next call.
func (r *Run) process(handle value.Value) *process {
	if handle.Ref == nil || handle.Ref.Items == nil {
		return r.table[int(handle.Num)]
	}
	remains, p := handle.Ref.Items, &r.ended
	p.spawned, p.status = true, status(handle.Ref.Tag)
	p.origin, p.index, p.host = r.origins[int(remains[0].Num)], remains[1], netmodels.Node(remains[2].Num)
	return p
}

// Warm keeps something of what it reads, or the compiler would not read it.
func (p *process) Warm() { p.origin.run.warmth = p.thread.Touch() + p.since + p.index.Num }

// Fire gives the process its turn. If it is still blocked, its time is up, and it already has the result for that.
func (p *process) Fire() {
	r := p.origin.run
	switch _, err := r.turn(p); {
	case err == nil:
		r.end(p, done)
	case !vm.Blocked(err):
		r.failIn(p.name(), source.Span{}, err)
	}
}

func (r *Run) turn(p *process) (value.Value, error) {
	if p.blocked != sleeping && p.blocked != ready {
		p.abandon()
	}
	p.blocked, p.started = ready, true
	r.current, r.stream = p, &p.stream
	if p.more != nil && p.more.routine != nil {
		p.more.routine.result = r.machine.Delivered(&p.thread)
		result, err := r.continueRoutine(p)
		if r.machine.Deliver(&p.thread, result); err != nil {
			return result, err
		}
	}
	return r.machine.Run(&p.thread)
}

// block stops the running process. It will see result unless wake gives it another.
func (r *Run) block(why blockage, t task, timeout, result value.Value) (value.Value, error) {
	p := r.current
	p.blocked, p.task, p.since, p.interrupted = why, t, r.clock.Now(), false
	if timeout.Given() {
		r.setTimer(p, timeout.Num)
	}
	return result, vm.ErrBlocked
}

func (r *Run) setTimer(p *process, delay float64) {
	phase := engine.Act
	if p.blocked >= receiving {
		phase = engine.Timeout
	}
	r.clock.Set(&p.timer, r.clock.Now()+delay, phase, p)
}

// wake gives a blocked process its result, and a turn at this instant.
func (r *Run) wake(p *process, result value.Value) {
	r.machine.Deliver(&p.thread, result)
	p.blocked, p.task = ready, nil
	if p.status == suspended {
		p.more.rest = 0
		return
	}
	r.setTimer(p, 0)
}

func (p *process) abandon() {
	if p.task != nil {
		p.task.abandon(p)
	}
	p.blocked, p.task = ready, nil
}

func (r *Run) end(p *process, how status) {
	p.abandon()
	r.clock.Cancel(&p.timer)
	p.status = how
	r.unsettle(p)
	r.endings[how]++
	if !p.isService() {
		r.foreground--
	}
	if more := p.more; more != nil {
		r.stopRoutine(p)
		for _, joiner := range more.joiners {
			if joiner != nil {
				r.wake(joiner, value.Bool(true))
			}
		}
		for _, h := range more.holdings.list {
			h.resource.give(h.units)
		}
		if more.ticket != nil {
			more.ticket.Tag = int32(how)
			more.ticket.Items = []value.Value{value.Number(p.origin.number), p.index, value.Number(p.host)}
		}
		clear(more.mail)
		more.mail, more.read, more.joiners, more.holdings, more.ticket = more.mail[:0], 0, more.joiners[:0], holdings{list: more.holdings.list[:0]}, nil
		if more.left = 0; p.spawned {
			more.spawns, more.public = 0, nil
		}
	}
	if p.spawned {
		r.spare = append(r.spare, p)
	} else {
		p.thread = vm.Thread{}
	}
}
