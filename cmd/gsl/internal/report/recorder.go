package report

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/observers/recording"
	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/interp"
)

const (
	mostMetrics = 64
	mostPicks   = 60
)

// A Recorder keeps what a run's page needs, in a space that does not grow with the run.
type Recorder struct {
	// Warmup is when distributions start.
	Warmup float64
	// Recording is nil unless the run was traced.
	Recording *recording.Recording

	tracks      map[trackName]*track
	order       []trackName
	before, now float64 // the times of the last two overviews
	metrics     []*metricTrace
	byName      map[string]*metricTrace

	durations, waits, turnarounds engine.Tally
	jobs                          picks[interp.Job]
	transfers                     picks[interp.Transfer]
}

type trackName struct{ object, series string }

type metricTrace struct {
	name         string
	tally        engine.Tally
	track        track // in case it is a gauge
	since, level float64
	history      history // in case it is not
}

func (m *metricTrace) holdUntil(now float64) {
	m.track.add(m.since, now, m.level)
	m.since = now
}

// NewRecorder returns one that has seen nothing.
func NewRecorder() *Recorder {
	return &Recorder{tracks: map[trackName]*track{}, byName: map[string]*metricTrace{}}
}

// AddOverview takes a mean since the overview before.
func (r *Recorder) AddOverview(p interp.Point) {
	if p.Time > r.now {
		r.before, r.now = r.now, p.Time
	}
	name := trackName{p.Object, p.Series}
	if r.tracks[name] == nil {
		r.tracks[name], r.order = new(track), append(r.order, name)
		if p.Series == series.CoresComputing {
			r.tracks[name].add(0, r.before, 0) // a host has none until it first computes
		}
	}
	r.tracks[name].add(r.before, p.Time, p.Value)
}

// AddSample follows the first few metrics.
func (r *Recorder) AddSample(s interp.Sample) {
	m := r.byName[s.Name]
	if m == nil && len(r.metrics) == mostMetrics {
		return
	} else if m == nil {
		m = &metricTrace{name: s.Name, since: s.Time}
		r.byName[s.Name], r.metrics = m, append(r.metrics, m)
	}
	m.holdUntil(s.Time)
	m.level = s.Value
	m.history.add(s.Time, s.Value)
	r.count(&m.tally, s.Time, s.Value)
}

func (r *Recorder) count(tally *engine.Tally, at, x float64) {
	if at >= r.Warmup && math.Abs(x) <= math.MaxFloat64 {
		tally.Add(x, 1)
	}
}

// AddTransfer takes one that has ended.
func (r *Recorder) AddTransfer(t interp.Transfer) {
	r.transfers.offer(t.ID, t)
	if t.Status == "done" {
		r.count(&r.durations, t.Finish, t.Finish-t.Start)
	}
}

// AddJob takes one that has ended.
func (r *Recorder) AddJob(j interp.Job) {
	r.jobs.offer(j.Serial, j)
	if !math.IsNaN(j.Start) {
		r.count(&r.waits, j.Finish, j.Queued)
		r.count(&r.turnarounds, j.Finish, j.Finish-j.Submit)
	}
}

// picks are the things whose numbers are multiples of a stride, which grows to keep them few.
type picks[T any] struct {
	kept    []numbered[T]
	stride  int64
	offered int64
}

type numbered[T any] struct {
	number int64
	thing  T
}

func (p *picks[T]) offer(number int64, thing T) {
	p.offered++
	p.stride = max(1, p.stride)
	if number%p.stride == 0 {
		p.kept = append(p.kept, numbered[T]{number, thing})
	}

	for len(p.kept) > mostPicks && p.stride < 1<<60 {
		p.stride *= 2
		p.kept = slices.DeleteFunc(p.kept, func(n numbered[T]) bool { return n.number%p.stride != 0 })
	}
}
