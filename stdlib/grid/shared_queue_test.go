package grid_test

import (
	"testing"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/internal/gridtest"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func TestASharedQueueIsNotCopiedUntilTheSchedulerChanges(t *testing.T) {
	w := gridtest.New()
	site := w.AddSite("s")
	farm := w.AddFarm(site, 1, 1)
	w.Connect(netmodels.Config{})

	var tail **sim.Job
	var inPlace []bool // whether each pass finds the last job where the one before did
	head := grid.Policy[sim.Scheduler]{Custom: true, Decide: func(farm *sim.Farm, queue []*sim.Job) {
		inPlace = append(inPlace, tail == &queue[len(queue)-1])
		tail = &queue[len(queue)-1]
		farm.Start(queue[0])
	}}
	farm.SetScheduler(head)
	hidden.Of(farm).ShareQueue()
	w.At(2.5, func() { farm.SetScheduler(head) })
	for range 4 {
		w.Submit(grid.JobSpec{Site: site, Work: 1})
	}
	run(t, w)

	check(t, "passes at 0, 1, 2, 2.5 and 3 s", inPlace, []bool{false, true, true, false, false})
}
