package main

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/gsl-sim/gsl/interp"
)

// shareOf samples an endless script until it has enough.
func shareOf(t *testing.T, script string) *goShare {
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
	run, err := scenario.NewRun(t.Context(), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}

	share := new(goShare)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	go func() {
		for share.busy.Load() < 3*leastSamples && ctx.Err() == nil {
			time.Sleep(time.Millisecond)
			share.sample()
		}
		stop()
	}()
	_, err = run.Execute(ctx)
	if ctx.Err() == nil {
		t.Fatal(err)
	}
	return share
}

func TestSamplesTellGoFromTheRest(t *testing.T) {
	const code = `go {
		func Sum(n int) (sum int) { for i := range n { sum += i % 7 }; return sum }
		func Sleep(p *sim.Process) { p.Wait(1e15) }
	}
	service sleeper[1..20] { Sleep() }
	`
	for loop, want := range map[string]bool{"sum += Sum(10000)": true, "for i in 1..10000 { sum += i }": false} {
		share := shareOf(t, code+"activity { let sum = 0; every 1s { "+loop+" } }")
		if share.isMost() != want {
			t.Errorf("%s: %d of %d samples are in Go", loop, share.inGo.Load(), share.busy.Load())
		}
	}
}
