package main

import (
	"context"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gsl-sim/gsl/internal/native"
)

const (
	longRun        = 5 * time.Second // of CPU
	samplePace     = 100 * time.Millisecond
	restPerSample  = 200 // times what it took, which grows with the processes in Go
	leastSamples   = 10
	mostGoroutines = 20_000
)

// A goShare finds how much of a command's time goes into interpreted Go. It looks at the stacks now and then, so a call pays nothing.
type goShare struct {
	once       sync.Once
	busy, inGo atomic.Int64 // samples
}

// watch starts only once a script has Go.
func (s *goShare) watch(ctx context.Context) context.Context {
	return native.WithOnCore(ctx, func(native.Core) {
		s.once.Do(func() { go s.sampleUntil(ctx) })
	})
}

func (s *goShare) sampleUntil(ctx context.Context) {
	for rest := time.Second; ctx.Err() == nil; {
		time.Sleep(rest)
		began := cpuTime()
		s.sample()
		rest = max(samplePace, restPerSample*(cpuTime()-began))
	}
}

func (s *goShare) sample() {
	stacks := make([]runtime.StackRecord, min(runtime.NumGoroutine()+16, mostGoroutines))
	count, complete := runtime.GoroutineProfile(stacks)
	if !complete {
		return
	}
	for _, stack := range stacks[:count] {
		frames := runtime.CallersFrames(stack.Stack())
		for more := true; more; {
			var frame runtime.Frame
			frame, more = frames.Next()
			more = !s.count(frame.Function) && more
		}
	}
}

// count takes the functions of a stack from the innermost, and reports whether this one tells what the goroutine is doing.
func (s *goShare) count(function string) bool {
	switch {
	case function == "runtime.gopark" || function == "runtime.coroswitch": // it waits
	case strings.Contains(function, "(*goShare)"):
	case strings.HasPrefix(function, "github.com/traefik/yaegi/"):
		s.inGo.Add(1)
		s.busy.Add(1)
	case strings.HasPrefix(function, native.Module):
		s.busy.Add(1)
	default:
		return false
	}
	return true
}

func (s *goShare) isMost() bool {
	busy := s.busy.Load()
	return busy >= leastSamples && 2*s.inGo.Load() > busy
}

// mentionNative gives no warning, since this depends on the machine. A run that has failed, as in an endless loop, needs other advice.
func (c *console) mentionNative(err error) {
	hasFailed := err != nil && c.ctx.Err() == nil
	if !hasFailed && c.goShare.isMost() && cpuTime() >= longRun {
		c.warn("Most of this time went into interpreting Go. With --native, gsl compiles that and gives the same results sooner.")
	}
}
