package interp

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

type logged struct{ submit, run, cores int }

func replayLog(t *testing.T, jobs []logged, farm string, options Options) *Result {
	t.Helper()
	var log strings.Builder
	for i, j := range jobs {
		fmt.Fprintf(&log, "%d %d -1 %d %d -1 -1 -1 -1\n", i, j.submit, j.run, j.cores)
	}
	path := scriptFile(t, `site s { farm f { `+farm+` } }; replay "jobs.swf"`)
	err := os.WriteFile(filepath.Join(filepath.Dir(path), "jobs.swf"), []byte(log.String()), 0o600)
	if err != nil {
		t.Fatal(err)
	}

	result, err := attempt(t.Context(), path, nil, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func randomLog(seed uint64, count, gap int) []logged {
	random, jobs, now := rand.New(rand.NewPCG(seed, 0)), make([]logged, count), 0
	for i := range jobs {
		now += random.IntN(gap)
		jobs[i] = logged{now, 1 + random.IntN(20), 1 + random.IntN(12)}
	}
	return jobs
}

// With exact estimates, each job gets the first gap that the jobs before it have left.
func TestConservativeBackfillingAgainstATable(t *testing.T) {
	for seed := range uint64(50) {
		jobs, starts := randomLog(seed, 100, 10), map[int64]float64{}
		replayLog(t, jobs, "hosts = 4, cores = 3, scheduler = conservative", Options{OnJob: func(j Job) error {
			starts[j.ID] = j.Start
			return nil
		}})
		used := make([]int, 5000)
		for i, j := range jobs {
			start := j.submit
			for slices.Max(used[start:start+j.run])+j.cores > 12 {
				start++
			}
			for second := range j.run {
				used[start+second] += j.cores
			}
			if starts[int64(i)] != float64(start) {
				t.Fatalf("seed %d: job %d starts at %v, want %d", seed, i, starts[int64(i)], start)
			}
		}
	}
}

func TestAReplayForgetsTheJobsThatHaveEnded(t *testing.T) {
	const count = 100_000
	var heaps []int64
	result := replayLog(t, randomLog(1, count, 30), "hosts = 12, scheduler = easy", Options{OnJob: func(j Job) error {
		if j.ID == 1000 || j.ID == count-1000 {
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			heaps = append(heaps, int64(memory.HeapAlloc))
		}
		return nil
	}})
	if result.Jobs.Done != count || heaps[1]-heaps[0] > count {
		t.Errorf("%d jobs are done, and the heap went from %d to %d bytes", result.Jobs.Done, heaps[0], heaps[1])
	}
}
