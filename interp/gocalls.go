package interp

import (
	"errors"
	"io"
	"math"
	"reflect"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/interp/internal/snippet"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// goState is a run's own instance of its Go code.
type goState struct {
	code      *goCode
	snippets  *snippet.Machine // nil if there are none
	callable  map[string]reflect.Value
	linked    map[string]bool // the functions that compiled code calls
	policies  []*policySlot
	slots     map[slotKey]*policySlot
	routines  int
	draws     *engine.Stream // of all policies
	routine   *routine       // the one that may block now
	recorders map[[2]bool]*vm.Site
}

// startGo sets the package variables of some Go code, and then makes it the run's.
func (r *Run) startGo(code *goCode) (err error) {
	var machine *snippet.Machine
	if code.program != nil {
		if machine, err = code.program.Start(snippet.Hooks{Spend: r.spend, Afford: r.afford, Print: r.write}); err != nil {
			return err
		}
	}
	r.code, r.snippets, r.callable = code, machine, map[string]reflect.Value{}
	for name, f := range code.functions {
		if r.callable[name] = f.compiled; !f.compiled.IsValid() && f.Type != nil {
			r.callable[name] = machine.Func(f.Export)
		}
	}
	return nil
}

func (r *Run) spend(steps int) error {
	if r.machine.Spend(steps); r.machine.Steps > r.machine.Checkpoint {
		return r.poll()
	}
	return r.failure
}

func (r *Run) write(text string) error {
	if r.options.Print == nil {
		return nil
	}
	_, err := io.WriteString(r.options.Print, text)
	return err
}

// goFault explains a panic that has come out of a Go function.
func goFault(name string, fault any) error {
	switch fault := fault.(type) {
	case snippet.Abort:
		return fault.Err
	case *source.Diagnostic:
		return fault
	}
	return problem("panic in %s: %v", name, fault).Mendf("the fault is in the Go code")
}

// callGo is the native of every Go function. It finds the function anew each time, since a reload may have replaced it.
func (r *Run) callGo(site *vm.Site, args []value.Value) (value.Value, error) {
	f, callable := r.code.functions[site.Node.Entry.Name], r.callable[site.Node.Entry.Name]
	in := make([]reflect.Value, f.hidden+len(args))
	for i, arg := range args {
		var err error
		if in[f.hidden+i], err = r.toGo(arg, f.Type.In(f.hidden+i), site.Node.Args[i]); err != nil {
			return nothing(err)
		}
	}
	call := func() (result value.Value, err error) {
		defer func() {
			if fault := recover(); fault != nil {
				err = goFault(f.Name, fault)
			}
		}()
		for _, out := range callable.Call(in) {
			return r.fromGo(out)
		}
		return nothing(nil)
	}
	r.machine.Spend(spawnSteps)
	if f.entry.Effects&vocab.NeedsProcess != 0 {
		in[0] = reflect.ValueOf(r.publicProcess(r.current.handle()))
		return r.startRoutine(site, call)
	}
	if f.hidden > 0 {
		in[0] = reflect.ValueOf(r.grid.World())
	}
	return call()
}

func (r *Run) toGo(v value.Value, t reflect.Type, n *ir.Node) (reflect.Value, error) {
	made := reflect.New(t).Elem()
	switch {
	case t.Kind() == reflect.Bool:
		made.SetBool(v.Num != 0)
	case t.Kind() == reflect.String:
		made.SetString(v.Ref.Text)
	case made.CanFloat():
		made.SetFloat(v.Num)
	case t.Kind() == reflect.Slice:
		items, err := presentItems(v, n)
		made = reflect.MakeSlice(t, len(items), len(items))
		for i := 0; i < len(items) && err == nil; i++ {
			var item reflect.Value
			if item, err = r.toGo(items[i], t.Elem(), n); err == nil {
				made.Index(i).Set(item)
			}
		}
		r.machine.Spend(20 * len(items))
		return made, err
	case t.Kind() == reflect.Pointer:
		return reflect.ValueOf(r.publicObject(v, scriptType(t))), nil
	default:
		made = reflect.ValueOf(v.Num).Convert(t)
		if !(math.Abs(v.Num) <= 1<<53) || made.Convert(reflect.TypeFor[float64]()).Float() != v.Num {
			return made, source.Errorf(n.Span, "%s does not fit Go's %v", units.Format(v.Num, units.Dim{}, 17), t).Mendf("give a whole number in its range, or let the function take a float64")
		}
	}
	return made, nil
}

func (r *Run) publicObject(v value.Value, kind string) any {
	switch kind {
	case "host":
		return r.grid.Host(nodeOf(v))
	case "site":
		return &r.siteOf(v).Public
	case "farm":
		return r.farmOf(v).Public()
	case "file":
		return fileOf(v).Public()
	case "link":
		return r.grid.Link(r.link(v))
	case "job":
		return jobOf(v).Public()
	}
	return r.publicProcess(v)
}

func (r *Run) fromGo(v reflect.Value) (value.Value, error) {
	switch {
	case v.Kind() == reflect.Bool:
		return value.Bool(v.Bool()), nil
	case v.Kind() == reflect.String:
		return r.machine.Text(v.String())
	case v.CanFloat():
		return goNumber(v.Float()), nil
	case v.CanInt() && max(v.Int(), -(v.Int()+1)) < 1<<53, v.CanUint() && v.Uint() < 1<<53:
		return value.Number(v.Convert(reflect.TypeFor[float64]()).Float()), nil
	case v.CanInt() || v.CanUint():
		return nothing(problem("the result %v is too large for a script's numbers to hold exactly", v).Mendf("keep it below 2^53, or return a float64"))
	case v.Kind() == reflect.Slice:
		items, faults := make([]value.Value, v.Len()), vm.TooMany(float64(v.Len()))
		for i := 0; i < len(items) && faults == nil; i++ {
			if items[i], faults = r.fromGo(v.Index(i)); items[i].IsNil() {
				faults = errors.Join(faults, problem("item %d of the result is nil", i).Mendf("leave it out"))
			}
		}
		return value.ListOf(items), faults
	case v.IsNil():
		return value.Nil(), nil
	}
	switch object := v.Interface().(type) {
	case *sim.Host:
		return nodeValue(grid.NodeOf(object)), nil
	case *sim.Site:
		return r.siteValue(grid.SiteBehind(object)), nil
	case *sim.File:
		return fileValue(grid.FileOf(object)), nil
	case *sim.Link:
		return value.Number(grid.LinkOf(object).ID()), nil
	default:
		return value.Number(slices.IndexFunc(r.grid.Farms, func(f *grid.Farm) bool { return f.Public() == object })), nil
	}
}

// goNumber keeps Go code from making the NaNs that stand for nil and the like.
func goNumber(x float64) value.Value {
	if math.IsNaN(x) {
		x = math.NaN()
	}
	return value.Number(x)
}

// The part of the grid's world that only Go code uses.

func (w *world) Random() float64 { return (*Run)(w).uniform() }

func (w *world) Record(name string, x float64, isTime, gauge bool) {
	r := (*Run)(w)
	switch {
	case r.network == nil:
		panic(problem("nothing can be recorded while the declarations are being made").Mendf("record it in an activity or a policy"))
	case !vocab.Finite.Holds(x):
		panic(vocab.Finite.Explain("the value of "+name, x, units.Dim{}))
	}
	if _, err := r.feed(r.recorder(isTime, gauge), []value.Value{value.String(name), value.Number(x)}); err != nil {
		panic(source.Place(err, source.Span{}))
	}
}

// recorder returns what stands for a script's call of record or gauge.
func (r *Run) recorder(isTime, gauge bool) *vm.Site {
	kind := [2]bool{isTime, gauge}
	if r.recorders[kind] == nil {
		sample, verb := &ir.Node{Type: &ir.Type{Kind: ir.Number}}, &vocab.Entry{Name: "record"}
		if isTime {
			sample.Type.Dim.Time = 1
		}
		if gauge {
			verb.Name = "gauge"
		}
		r.recorders[kind] = &vm.Site{Node: &ir.Node{Entry: verb, Args: []*ir.Node{nil, sample}}}
	}
	return r.recorders[kind]
}
