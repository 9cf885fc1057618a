package interp

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/memory"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

const (
	defaultSeed  = 1
	defaultSteps = 1e9
	// stepsPerObject lets the budget for one instant grow with the size of the scenario.
	stepsPerObject = 2000
	pollSteps      = 1 << 17
	pollEvents     = 1 << 12
)

// A Run is one simulation of a scenario.
type Run struct {
	options  Options
	ctx      context.Context // of the call that is under way
	program  *ir.Program
	measures []*ir.Func
	machine  *vm.Machine
	clock    *engine.Clock
	model    *platform.Model
	network  *netmodels.Network
	grid     *grid.Grid

	seed       uint64
	root       engine.Stream
	stream     *engine.Stream // the one that draws come from
	mayDraw    bool           // the script has a verb that does
	chance     chance
	until      float64
	warmup     float64
	warmupEnds engine.Timer
	budget     float64 // steps at one instant
	instant    int64   // the machine's steps when this instant began
	endless    bool    // there are only services to run, so until is the one end that can be meant
	halted     bool
	failure    error
	spent      bool
	// The events at which to look again for processes that wait for each other.
	nextCycleLook int64
	linkable      natives // made once, since each measure of a study is linked on its own

	declarations
	processes
	transfers
	computations
	variations
	metrics
	centres
	buffering
	planning
	admissions admissions
	doubts     doubts
	goState
	memoryState
	series    sampler
	overview  overview
	explainer *explainer // nil unless the run is being explained
	resources []*resource
	replays   []*replay
	thinking  int // jobs of logs that wait out their think times
	expects   []expectation
	notes     []noted
}

// errReseed makes the declarations start again, since draws may have come before the script's seed.
var errReseed = errors.New("the script sets another seed")

// NewRun makes a scenario's declarations. An error means that its input was refused.
func (s *Scenario) NewRun(ctx context.Context, options Options) (*Run, error) {
	seed, fixed := uint64(defaultSeed), options.Seed != nil
	if fixed {
		seed = *options.Seed
	}
	for {
		var printed bytes.Buffer
		r := newRun(ctx, s.program, options, seed)
		r.seedFixed, r.options.Print, r.measures = fixed, &printed, s.measures
		r.doubts.script = s.reading()
		err := r.setUp(s.code)
		if errors.Is(err, errReseed) {
			seed, fixed = r.seed, true
			continue
		}
		if r.options.Print = options.Print; err == nil && options.Print != nil {
			_, err = io.Copy(options.Print, &printed)
		}
		if err != nil {
			r.Close()
			return nil, err
		}
		return r, nil
	}
}

func newRun(ctx context.Context, program *ir.Program, options Options, seed uint64) *Run {
	r := &Run{
		options: options, ctx: ctx, program: program, machine: vm.New(), clock: engine.NewClock(), model: platform.New(),
		seed: seed, root: engine.NewStream(seed), until: math.Inf(1), budget: defaultSteps,
	}
	r.stream, r.importer = r.ownStream("declarations", 0), r.importPlatform
	r.zone = &zone{Zone: r.model.Root()}
	r.cores = engine.NewSolver(r.clock, engine.MaxMin)
	r.grid = grid.New(r.clock, r.model, r.cores, (*world)(r))
	r.fileValues, r.skipped = map[*grid.Dataset][]value.Value{}, map[string]int64{}
	r.linkBuffers, r.nodeBuffers = map[*netmodels.Link][2]*netmodels.Buffer{}, map[netmodels.Node]*netmodels.Buffer{}
	r.model.OnRead = options.OnRead
	r.goState = goState{code: new(goCode), linked: map[string]bool{}, slots: map[slotKey]*policySlot{}, draws: r.ownStream("policies", 0), recorders: map[[2]bool]*vm.Site{}}
	r.setPolicy(r.grid, "source", value.String("best"), source.Span{})
	r.setPolicy(&r.admissions, "admission", value.String("if_fits"), source.Span{})
	r.config.Admit = func(t *netmodels.Transfer, b *netmodels.Booking) bool { return r.admissions.admit(t, b) }
	r.machine.Poll, r.machine.Wait, r.machine.Show = r.poll, r.sleep, r.showQuoted
	r.guard = memory.From(ctx)
	r.machine.Afford = r.afford
	r.machine.Compile(program.Setup, r.linker())
	return r
}

// ownStream returns a stream for draws that no process makes. No activity's name has a space, so none shares it.
func (r *Run) ownStream(purpose string, number int) *engine.Stream {
	family := r.root.Named("for " + purpose)
	stream := family.Numbered(uint64(number))
	return &stream
}

// evaluate calls a closure, with its draws taken from a stream.
func (r *Run) evaluate(closure value.Value, stream *engine.Stream, args ...value.Value) (value.Value, error) {
	outer := r.stream
	r.stream = stream
	result, err := r.machine.Call(closure, args...)
	r.stream = outer
	return result, err
}

// Close releases the files that the run reads, and its processes that are in Go code. Execute does so too.
func (r *Run) Close() {
	r.spent = true
	for _, replay := range r.replays {
		replay.close()
	}
	for i := 0; i < len(r.table) && r.routines > 0; i++ {
		r.stopRoutine(r.table[i])
	}
}

// Execute runs the simulation, once. There are results even with an error: a
// false expect, a deadlock, a fault in the script, or that of a cancelled context.
func (r *Run) Execute(ctx context.Context) (*Result, error) {
	if r.spent {
		return r.result(), errors.New("this run is over; make another with NewRun")
	}
	defer r.Close()
	r.ctx = ctx
	r.loop()
	if r.options.OnOverview != nil && r.clock.Now() > r.overview.time {
		r.takeOverview()
	}
	r.reportUnfinished()
	r.conclude()

	result := r.result()
	if r.failure != nil {
		result.Partial = true
		return result, r.failure
	}
	falseExpects := r.checkExpects(&result.Expects)
	var err error
	result.Measures, err = r.measure()
	if err != nil {
		result.Partial = true
		return result, err
	}
	return result, falseExpects
}

// conclude looks at what the end of the run leaves behind.
func (r *Run) conclude() {
	if !r.halted {
		r.fail(r.cycleError())
	}
	r.warnOfEnding(errors.Is(r.failure, context.Canceled) || errors.Is(r.failure, context.DeadlineExceeded))
}

func (r *Run) loop() {
	untilPoll, nextOutlook, endless := pollEvents, int64(0), r.endless
	unwatched := r.explainer == nil && r.options.OnPoint == nil && r.options.OnOverview == nil
	// leap goes on to the next instant where none of the checks below has anything to say.
	leap := func() bool {
		r.instant = r.machine.Steps
		return unwatched && (endless || r.foreground > 0 && r.clock.Events() < nextOutlook) && r.clock.Leap(r.until)
	}
	for {
		for !r.halted && (r.clock.Due() && r.clock.Step() || leap()) {
			if untilPoll--; untilPoll == 0 {
				untilPoll = pollEvents
				r.fail(r.heartbeat())
				r.fail(r.lookForCycle())
			}
		}
		if r.halted || r.foreground+r.grid.Awaited == 0 && !endless {
			return
		}
		if events := r.clock.Events(); events >= nextOutlook && !endless {
			if nextOutlook = events + r.outlookGap(); r.deadlocked() {
				break
			}
		}
		if r.clock.Idle() && !endless {
			break
		}
		if !r.advanceClock(r.until) {
			if endless || !r.deadlocked() {
				return
			}
			break
		}
	}
	r.fail(r.deadlock())
}

// fail ends the run with an error, if there is one.
func (r *Run) fail(err error) {
	if err != nil && r.failure == nil {
		r.failure, r.halted = err, true
	}
}

func (r *Run) heartbeat() error {
	if r.options.OnProgress != nil {
		r.options.OnProgress(Progress{r.clock.Now(), r.until, r.clock.Events()})
	}
	if r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	return r.checkMemory(0)
}

// poll is called by the machine from loops and calls.
func (r *Run) poll() error {
	if r.refusal != nil && r.refusedIn == r.instant {
		return r.refusal
	}
	left := r.budget + stepsPerObject*float64(r.model.Nodes()+r.declared) - float64(r.machine.Steps-r.instant)
	if left < 0 {
		return problem("endless loop: the script keeps running while the clock stays at %s", seconds(r.clock.Now())).
			Mendf("let time pass in the loop, as with wait; if all this work is meant, raise the limit with run { steps = %g }", 10*r.budget)
	}
	r.machine.Checkpoint = r.machine.Steps + int64(min(left, pollSteps))
	return r.heartbeat()
}

// problem returns an error that its caller will give a position.
func problem(format string, args ...any) *source.Diagnostic {
	return source.Errorf(source.Span{}, format, args...)
}

func seconds(t float64) string { return units.Format(t, units.Dim{Time: 1}, 10) }

func roughly(t float64) string { return units.Format(t, units.Dim{Time: 1}, 3) }

func countOf(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

func dataDim() units.Dim { return units.Dim{Data: 1} }

// An action is a function that a timer fires.
type action func()

func (a action) Fire() { a() }
