package resources

import (
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
)

// Resources are those of one run. A script refers to one by its index.
type Resources struct {
	run *kernel.Run
	all []*resource
}

func start(run *kernel.Run) *Resources {
	r := &Resources{run: run}
	run.Hooks.WarmedUp.Add(r.restartStatistics)
	run.Hooks.Waits.Add(r.waits)
	run.Hooks.Queues.Add(r.queues)
	run.Memory.Weigh(r.hog)
	return r
}

func (r *Resources) add(name string, capacity int) value.Value {
	r.all = append(r.all, &resource{run: r.run, name: name, capacity: capacity, pool: pool.Pool{Free: capacity}})
	return value.Number(len(r.all) - 1)
}

func (r *Resources) at(v value.Value) *resource { return r.all[int(v.Num)] }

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
		queues = append(queues, kernel.Queue{Name: one.name, Kind: "resource", Served: one.used(), Waiting: one.pool.Waiting()})
	}
	return queues
}

func (r *Resources) hog() quota.Hog {
	count := len(r.all)
	return quota.Hog{Bytes: count * kernel.ObjectBytes, What: "the script has " + say.Rounded(count) + " resources", Mend: "model a smaller system"}
}
