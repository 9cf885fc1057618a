package study

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/gsl-sim/gsl/internal/memory"
)

// A company is the runs that share the memory of this process.
type company struct {
	turns        sync.RWMutex
	begun, ended atomic.Int64
}

// runWithinMemory is run, but one that runs out of memory beside others is done again alone. If that
// fails too, the study stops. Such a run is never stored, since it may succeed on another machine.
func (r *runner) runWithinMemory(ctx context.Context, l *loaded, seed uint64, onDraw func()) (*Record, error) {
	guard := memory.From(ctx).Fork()
	r.company.turns.RLock()
	serial := r.company.begun.Add(1)
	alone := r.company.ended.Load() == serial-1
	record, err := r.run(memory.With(ctx, guard), l, seed, onDraw)
	alone = alone && r.company.begun.Load() == serial
	r.company.ended.Add(1)
	r.company.turns.RUnlock()

	if err == nil && guard.Refused() && !alone {
		guard = guard.Fork()
		r.company.turns.Lock()
		record, err = r.run(memory.With(ctx, guard), l, seed, onDraw)
		r.company.turns.Unlock()
	}
	if err != nil || !guard.Refused() {
		return record, err
	}

	which := fmt.Sprint("seed ", seed)
	if len(l.Values) > 0 {
		which = r.Label(l.Point) + ", " + which
	}
	return nil, fmt.Errorf("%s\nthe study stopped at the run with %s, which does not fit even alone\n  with --out, finished runs are kept for next time", record.Error, which)
}
