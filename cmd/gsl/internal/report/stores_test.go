package report

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/interp"
)

func recordScript(t *testing.T, script string) *Recorder {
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
	r := NewRecorder()
	run, err := scenario.NewRun(t.Context(), interp.Options{OnOverview: r.AddOverview})
	if err != nil {
		t.Fatal(err)
	}
	_, err = run.Execute(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// One drive mounts for 30 s, and then reads each of two files for 10 s. The second waits for the first 40 s.
func TestStoresAreFollowedOverTime(t *testing.T) {
	const script = `site a { tape cellar { mount = 30s, bandwidth = 100MB/s } }
site b { disk shelf }
link a -- b { bandwidth = 100Gbps, latency = 0s }
file raw[1..2] { size = 1GB, at = a.cellar }
activity copier[i in 1..2] { replicate(raw[i], to = b.shelf) }`
	r := recordScript(t, script)

	for name, want := range map[string]float64{series.RequestsServed: 50, series.RequestsWaiting: 40, series.BytesHeld: 2e9 * 50} {
		got := r.tracks[trackName{"a.cellar", name}].area()
		if math.Abs(got/want-1) > 1e-6 {
			t.Errorf("the integral of %s is %g, want %g", name, got, want)
		}
	}
}

// Only the first of five reads misses, and the warm-up ends after the second.
func TestHitsAreFollowedThroughTheWarmUp(t *testing.T) {
	const script = `run { warmup = 15s }
site a { disk shelf }
site b { farm nodes; cache near_by { capacity = 1GB } }
link a -- b { bandwidth = 1Gbps }
file raw { size = 1MB, at = a }
activity { for _ in 1..5 { fetch(raw, to = b); wait(10s) } }`
	r := recordScript(t, script)

	for name, want := range map[string]float64{series.CacheHits: 4, series.CacheMisses: 1} {
		got := r.tracks[trackName{"b.near_by", name}].area()
		if math.Abs(got/want-1) > 1e-6 {
			t.Errorf("the %s add up to %g, want %g", name, got, want)
		}
	}
}
