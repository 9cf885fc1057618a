package resources

import (
	"strconv"

	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
)

// Resources are those of one run. A script refers to one by its index.
type Resources struct {
	run        *kernel.Run
	profiles   *profiles.Profiles
	all        []*resource
	ranked     bool                     // once a request may have preempted
	preemptors map[*process.Origin]bool // whether its code may
	cutShort   map[source.Span]bool     // the verbs that a preemption has interrupted
	doneObject *value.Object            // shared by the uses that are done
}

func start(run *kernel.Run) *Resources {
	r := &Resources{
		run:        run,
		profiles:   kernel.State[profiles.Profiles](run),
		preemptors: map[*process.Origin]bool{},
		cutShort:   map[source.Span]bool{},
		doneObject: resultObject("done", done, 0),
	}
	run.Hooks.WarmedUp.Add(r.restartStatistics)
	run.Hooks.Figures.Add(r.figures)
	run.Hooks.Waits.Add(r.waits)
	run.Hooks.Queues.Add(r.queues)
	run.Memory.Weigh(r.hog)
	return r
}

func (r *Resources) add(name string, capacities profiles.Signal) value.Value {
	capacity := int(capacities.Initial)
	one := &resource{all: r, name: name, capacity: capacity, pool: pool.Pool{Free: capacity}}
	one.course = r.profiles.FollowCourse(capacities, func(x float64) { one.setCapacity(int(x)) })
	if one.course != nil {
		one.startToVary()
	}
	r.run.Deadlocks.Powers = r.powers
	r.all = append(r.all, one)
	return value.Number(len(r.all) - 1)
}

func (r *Resources) at(v value.Value) *resource { return r.all[int(v.Num)] }

// A Request is what acquire and use ask for.
type Request struct {
	Units    int
	Priority float64
	Preempt  bool
	Timeout  value.Value // may be absent
}

// Acquire is that verb.
func (r *Resources) Acquire(resource value.Value, request Request) (value.Value, error) {
	return r.at(resource).acquire(request)
}

// Use is that verb.
func (r *Resources) Use(resource value.Value, time float64, request Request) (value.Value, error) {
	return r.at(resource).use(time, request)
}

// Release is that verb.
func (r *Resources) Release(resource value.Value, units int) error {
	return r.at(resource).release(units)
}

// Held is that verb.
func (r *Resources) Held(resource value.Value) int {
	return r.at(resource).heldBy(holderOf(r.run.Processes.Current))
}

// Name returns that of a resource.
func (r *Resources) Name(resource value.Value) string { return r.at(resource).name }

// Capacity returns its number of units.
func (r *Resources) Capacity(resource value.Value) int { return r.at(resource).capacity }

// SetCapacity assigns that.
func (r *Resources) SetCapacity(resource value.Value, units int) { r.at(resource).setCapacity(units) }

// Waiting counts the processes in its queue.
func (r *Resources) Waiting(resource value.Value) int { return r.at(resource).pool.Waiting() }

func (r *Resources) assignsCapacity() bool { return r.run.Script.Usage().Assigns("resource.capacity") }

// hasUseForNone reports whether a capacity of 0 can mean anything in this script. Where it cannot, it is refused, as release 0.1.0 promises.
func (r *Resources) hasUseForNone() bool {
	script := r.run.Script
	return script.Loading.Open || script.Loading.HasGo || r.assignsCapacity() || len(script.Usage().Calls("acquire", "use")) > 0
}

func (r *Resources) restartStatistics() {
	for _, one := range r.all {
		one.restartStatistics()
	}
}

// Summaries gives each by its name.
func (r *Resources) Summaries(yield func(string, Summary) bool) {
	for _, one := range r.all {
		if !r.run.Memory.MayTake(kernel.SummaryBytes) || !yield(one.name, one.summary()) {
			return
		}
	}
}

func (r *Resources) waits() []kernel.Wait {
	var waits []kernel.Wait
	for _, one := range r.all {
		waits = append(waits, kernel.Wait{Cause: "resource", Object: one.name, Count: one.grants, Time: one.waiting.Area(r.run.Clock.Now())})
	}
	return waits
}

func (r *Resources) queues() []kernel.Queue {
	var queues []kernel.Queue
	for _, one := range r.all {
		queue := kernel.Queue{Name: one.name, Kind: "resource", Served: one.used(), Waiting: one.pool.Waiting()}
		if one.varied != nil || one.capacity == 0 {
			queue.Policies = "capacity " + strconv.Itoa(one.capacity)
		}
		queues = append(queues, queue)
	}
	return queues
}

func (r *Resources) hog() quota.Hog {
	count := len(r.all)
	return quota.Hog{Bytes: count * kernel.ObjectBytes, What: "the script has " + say.Rounded(count) + " resources", Mend: "model a smaller system"}
}
