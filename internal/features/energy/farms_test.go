package energy_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// runWithSteps runs a script, and takes a step on its one farm at each second from 1 s on.
func runWithSteps(t *testing.T, script string, steps ...func(*world.World, *grid.Farm)) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "s.gsl")
	err := os.WriteFile(path, []byte(script), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	scenario, err := interp.Load(t.Context(), path, nil)
	if err != nil {
		t.Fatal(err)
	}
	made, err := scenario.NewRun(t.Context(), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}

	run := (*kernel.Handle)(made).Run()
	w := kernel.State[world.World](run)
	for i, step := range steps {
		run.Clock.Set(new(engine.Timer), float64(i+1), engine.Act, kernel.Action(func() { step(w, w.Grid.Farms[0]) }))
	}
	_, err = made.Execute(t.Context())
	if err != nil {
		t.Fatal(err)
	}
}

func TestASwitchedHostIsIdleOnItsWayOffAndOn(t *testing.T) {
	to := func(state batch.Power) func(*world.World, *grid.Farm) {
		return func(w *world.World, farm *grid.Farm) {
			for _, tell := range w.Switches {
				tell(farm.First+1, state)
			}
		}
	}
	runWithSteps(t, `
		site s { farm f { hosts = 2, power = {0: 100W, 1: 200W}, power_off = 7W } }
		activity { wait(2.5s); record("off", s.f.power); wait(2.5s) }
		expect last("off") == 107W && s.f.hosts[1].energy == 407J && s.f.energy == 907J`,
		to(batch.ShuttingDown), to(batch.Off), to(batch.Booting), to(batch.On))
}

func TestAJobWithHostsToItselfLoadsOnlyItsOwnCores(t *testing.T) {
	job := new(grid.Job)
	job.Cores = 6
	whole := []backfill.Share{{Host: 0, Amount: backfill.Amount{Cores: 4}}, {Host: 1, Amount: backfill.Amount{Cores: 4}}}
	step := func(change batch.Change) func(*world.World, *grid.Farm) {
		return func(w *world.World, farm *grid.Farm) {
			job.Farm = farm
			for _, tell := range w.Attempts {
				tell(job, change, whole)
			}
		}
	}
	runWithSteps(t, `
		site s { farm f { hosts = 2, cores = 4, power = {0: 0W, 1: 100W} } }
		activity { wait(8s) }
		expect s.f.hosts[0].energy == 150J && s.f.energy == 300J && s.f.hosts[1].utilization == 50%`,
		step(batch.TookCores), step(batch.BeganComputing), step(batch.StoppedComputing), step(batch.BeganComputing), step(batch.GaveUpCores))
}
