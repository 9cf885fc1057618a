package interp

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/platform"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

// variations holds the values that change with time.
type variations struct {
	players  []*player
	profiles []*scriptProfile
	files    map[profileFile]*trace.Profile
	sampled  int // the keys that follow a func
}

type profileFile struct {
	path string
	dim  units.Dim
}

// A scriptProfile is what the verb profile returns: points, or a func and a step.
type scriptProfile struct {
	points  *trace.Profile
	initial value.Value
	fn      value.Value
	step    float64
	node    *ir.Node
	checked []*vocab.Param // the keys whose bounds its points are known to meet
}

func (r *Run) addProfile(p *scriptProfile) value.Value {
	r.profiles = append(r.profiles, p)
	return value.Number(len(r.profiles) - 1)
}

func (r *Run) profileOfPoints(site *vm.Site, args []value.Value) (value.Value, error) {
	at, keys, values := site.Node.Args[0].Span, args[0].Ref.Keys(), args[0].Ref.Values()
	if len(keys) == 0 {
		return nothing(source.Errorf(at, "this profile has no points").Mendf("write them like {0s: 10MB/s, 1h: 2MB/s}"))
	}
	points := make([]trace.Point, len(keys))
	for i := range keys {
		if values[i].Missing() {
			return nothing(vm.Missing(values[i], site.Node.Args[0]))
		}
		points[i] = trace.Point{Time: keys[i].Num, Value: values[i].Num, Span: at}
	}
	slices.SortFunc(points, func(a, b trace.Point) int { return cmp.Compare(a.Time, b.Time) })
	if first := points[0].Time; first < 0 {
		return nothing(source.Place(vocab.NotNegative.Explain("the time of a point", first, units.Dim{Time: 1}), at))
	}
	return r.profileOf(&trace.Profile{Points: points}, site, args)
}

func (r *Run) profileOfFile(site *vm.Site, args []value.Value) (value.Value, error) {
	file := profileFile{r.path(args[0], site.Node), site.Node.Type.Elem.Dim}
	if r.files[file] == nil {
		points, err := trace.ReadProfile(file.path, file.dim)
		if err != nil {
			return nothing(err)
		}
		if r.files == nil {
			r.files = map[profileFile]*trace.Profile{}
		}
		r.files[file] = points
	}
	return r.profileOf(r.files[file], site, args)
}

func (r *Run) profileOf(points *trace.Profile, site *vm.Site, args []value.Value) (_ value.Value, err error) {
	if period := args[1]; period.Given() {
		points, err = points.Repeated(period.Num, site.Node.Args[1].Span)
	}
	return r.addProfile(&scriptProfile{points: points, initial: args[2], node: site.Node}), err
}

func (r *Run) profileOfFunc(site *vm.Site, args []value.Value) (value.Value, error) {
	return r.addProfile(&scriptProfile{fn: args[0], step: args[1].Num, node: site.Node}), nil
}

// A signal is a key's value at the start, with the player that changes it, if any.
type signal struct {
	initial float64
	player  *player
}

// signalOf checks a key that may hold a profile. An absent key is true.
func (r *Run) signalOf(k key) (signal, error) {
	if !k.Given() || k.node.Type.Kind != ir.Profile {
		return signal{initial: k.Or(1)}, nil
	}
	p := r.profiles[int(k.Num)]
	if p.points != nil {
		initial, err := p.start(k)
		return signal{initial, &player{profile: p.points, scale: 1}}, err
	}
	r.sampled++
	stream := r.ownStream("profiles", r.sampled)
	sample := func(time float64) (float64, error) {
		v, err := r.evaluate(p.fn, stream, value.Number(time))
		if err == nil && v.Missing() {
			err = vm.Missing(v, p.node.Args[0])
		} else if err == nil && !k.varyingBound().Holds(v.Num) {
			err = source.Place(k.varyingBound().Explain(k.param.Name+" at "+seconds(time), v.Num, k.node.Type.Elem.Dim), p.node.Span)
		}
		return v.Num, err
	}
	initial, err := sample(0)
	return signal{initial, &player{sample: sample, step: p.step, next: 1}}, err
}

// varyingBound lets a speed or a bandwidth be 0 for a while, though not for good.
func (k key) varyingBound() vocab.Bound {
	if k.param.Bound == vocab.Positive {
		return vocab.NotNegative
	}
	return k.param.Bound
}

// start holds the points to a key's bound, and returns the value at time 0.
func (p *scriptProfile) start(k key) (float64, error) {
	dim := k.node.Type.Elem.Dim
	if !slices.Contains(p.checked, k.param) {
		if err := platform.CheckProfile(p.points, k.param.Name, dim, k.varyingBound()); err != nil {
			return 0, err
		}
		p.checked = append(p.checked, k.param)
	}
	switch first := p.points.Points[0]; {
	case first.Time == 0:
		return first.Value, nil
	case p.initial.Given() && !k.varyingBound().Holds(p.initial.Num):
		return 0, source.Place(k.varyingBound().Explain(k.param.Name, p.initial.Num, dim), p.node.Args[2].Span)
	case p.initial.Given() || k.node.Type.Elem.Kind == ir.Bool:
		return p.initial.Or(1), nil
	default:
		return 0, source.Errorf(p.node.Span, "this profile gives no %s before %s", k.param.Name, seconds(first.Time)).Mendf("add a point at 0s, or initial = ...")
	}
}
