package profiles

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

// Profiles are those of one run. A script refers to one by its index.
type Profiles struct {
	run       *kernel.Run
	all       []*profile
	files     map[file]*trace.Profile
	sampled   int // the keys that follow a func
	playbacks []*playback
	ahead     *Changes
}

// A profile has points, or else a func and a step.
type profile struct {
	at       source.Span
	points   *trace.Profile
	initial  entry.Arg
	checked  []*vocab.Param // the keys whose bounds its points are known to meet
	function entry.Arg
	step     float64
}

type file struct {
	path string
	dim  units.Dim
}

func start(run *kernel.Run) *Profiles {
	p := &Profiles{run: run, files: map[file]*trace.Profile{}}
	run.Deadlocks.AddCost(func() int { return len(p.playbacks) })
	return p
}

func (p *Profiles) add(made *profile) value.Value {
	p.all = append(p.all, made)
	return value.Number(len(p.all) - 1)
}

func pointsOf(given entry.Arg) (*trace.Profile, error) {
	times, values := given.Ref.Keys(), given.Ref.Values()
	if len(times) == 0 {
		return nil, given.Errorf("this profile has no points").Mendf("write them like {0s: 10MB/s, 1h: 2MB/s}")
	}

	points := make([]trace.Point, len(times))
	for i := range times {
		if values[i].Missing() {
			return nil, vm.Missing(values[i], given.Node)
		}
		points[i] = trace.Point{Time: times[i].Num, Value: values[i].Num, Span: given.Node.Span}
	}
	slices.SortFunc(points, func(a, b trace.Point) int { return cmp.Compare(a.Time, b.Time) })

	if points[0].Time < 0 {
		return nil, source.Place(vocab.NotNegative.Explain("the time of a point", points[0].Time, units.Dim{Time: 1}), given.Node.Span)
	}
	return &trace.Profile{Points: points}, nil
}

// read reads a file only once.
func (p *Profiles) read(path string, dim units.Dim) (*trace.Profile, error) {
	key := file{path, dim}
	if p.files[key] == nil {
		points, err := trace.ReadProfile(path, dim)
		if err != nil {
			return nil, err
		}
		p.files[key] = points
	}
	return p.files[key], nil
}
