package study

import (
	"context"
	"slices"
	"sync"
)

// A pool shares tasks out among workers. The other seeds of a point wait until its first run has drawn a number.
// If that run ends without one, they would all give the same, and are copied from it.
type pool struct {
	*runner
	keep func(*Record) error
	stop context.CancelCauseFunc

	loading sync.Mutex // one script is loaded at a time
	mutex   sync.Mutex
	changed *sync.Cond
	points  [][]Task // those that have not begun
	ready   []seedOf // the other seeds of those that draw
	trials  int      // first runs that may yet add to those
}

type seedOf struct {
	*loaded
	seed uint64
}

// runAll gives each record to keep, from any goroutine.
func (r *runner) runAll(ctx context.Context, tasks []Task, workers int, keep func(*Record) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	p := &pool{runner: r, keep: keep, stop: stop, points: byPoint(tasks)}
	p.changed = sync.NewCond(&p.mutex)

	var group sync.WaitGroup
	for range max(1, min(workers, len(tasks))) {
		group.Go(func() { p.work(ctx) })
	}
	group.Wait()
	return context.Cause(ctx)
}

func byPoint(tasks []Task) (points [][]Task) {
	for len(tasks) > 0 {
		count := 1
		for count < len(tasks) && slices.Equal(tasks[count].Values, tasks[0].Values) {
			count++
		}
		points = append(points, tasks[:count])
		tasks = tasks[count:]
	}
	return points
}

func (p *pool) work(ctx context.Context) {
	for ctx.Err() == nil {
		var err error
		next, point := p.take()
		switch {
		case next.loaded != nil:
			err = p.runSeed(ctx, next)
		case point != nil:
			err = p.begin(ctx, point)
		default:
			return
		}

		if err != nil {
			p.stop(err)
		}
	}
}

// take returns a seed, or else a point to begin, or neither when the work is all handed out.
func (p *pool) take() (next seedOf, point []Task) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for len(p.ready) == 0 && len(p.points) == 0 && p.trials > 0 {
		p.changed.Wait()
	}
	switch {
	case len(p.ready) > 0:
		next = p.ready[0]
		p.ready = p.ready[1:]
	case len(p.points) > 0:
		point = p.points[0]
		p.points = p.points[1:]
		p.trials++
	}
	return next, point
}

func (p *pool) endTrial(l *loaded, tasks []Task) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, task := range tasks {
		p.ready = append(p.ready, seedOf{l, task.Seed})
	}
	p.trials--
	p.changed.Broadcast()
}

func (p *pool) runSeed(ctx context.Context, next seedOf) error {
	record, err := p.runWithinMemory(ctx, next.loaded, next.seed, func() {})
	if err != nil {
		return err
	}
	return p.keep(record)
}

func (p *pool) begin(ctx context.Context, tasks []Task) error {
	var trial sync.Once
	defer trial.Do(func() { p.endTrial(nil, nil) })

	key := p.point(tasks[0].Values...).key
	known, _ := p.fixed.Load(key)
	fixed, isFixed := known.(*Record)
	if isFixed {
		return p.copy(ctx, fixed, tasks)
	}

	p.loading.Lock()
	l, err := p.load(ctx, tasks[0].Values)
	p.loading.Unlock()
	if err != nil {
		return err
	}

	share := func() { trial.Do(func() { p.endTrial(l, tasks[1:]) }) }
	record, err := p.runWithinMemory(ctx, l, tasks[0].Seed, share)
	if err != nil {
		return err
	}
	if record.Fixed {
		p.fixed.Store(key, record)
		return p.copy(ctx, record, tasks)
	}
	share()
	return p.keep(record)
}

func (p *pool) copy(ctx context.Context, record *Record, tasks []Task) error {
	for i := 0; i < len(tasks) && ctx.Err() == nil; i++ {
		twin := *record
		twin.Seed = tasks[i].Seed
		err := p.keep(&twin)
		if err != nil {
			return err
		}
	}
	return nil
}
