package gocode

import (
	"math"
	"reflect"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/files"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func (in *Instance) link(n *ir.Node) vm.Native {
	in.linked[n.Entry.Name] = true
	return in.call
}

// call finds its function anew each time, since a reload may have replaced it.
func (in *Instance) call(site *vm.Site, args []value.Value) (value.Value, error) {
	name := site.Node.Entry.Name
	f, callable := in.Code.functions[name], in.callable[name]
	passed := make([]reflect.Value, f.hidden+len(args))
	for i, arg := range args {
		var err error
		passed[f.hidden+i], err = in.toGo(entry.Arg{Value: arg, Node: site.Node.Args[i]}, f.Type.In(f.hidden+i))
		if err != nil {
			return value.Value{}, err
		}
	}

	in.run.Machine.Spend(process.HeavySteps)
	if f.entry.Effects&vocab.NeedsProcess != 0 {
		passed[0] = reflect.ValueOf(in.publicProcess(in.run.Processes.Current.Handle()))
		return in.startRoutine(site.Node.Span, func() (value.Value, error) { return in.invoke(name, callable, passed) })
	}
	if f.hidden > 0 {
		passed[0] = reflect.ValueOf(in.model.grid.World())
	}
	return in.invoke(name, callable, passed)
}

func (in *Instance) invoke(name string, callable reflect.Value, passed []reflect.Value) (_ value.Value, err error) {
	defer func() {
		fault := recover()
		if fault != nil {
			err = explainPanic(name, fault)
		}
	}()
	results := callable.Call(passed)
	if len(results) == 0 {
		return value.Value{}, nil
	}
	return in.fromGo(results[0])
}

func (in *Instance) toGo(arg entry.Arg, t reflect.Type) (reflect.Value, error) {
	made := reflect.New(t).Elem()
	switch {
	case t.Kind() == reflect.Bool:
		made.SetBool(arg.Num != 0)
	case t.Kind() == reflect.String:
		made.SetString(arg.Ref.Text)
	case made.CanFloat():
		made.SetFloat(arg.Num)
	case t.Kind() == reflect.Slice:
		return in.sliceToGo(arg, t)
	case t.Kind() == reflect.Pointer:
		return reflect.ValueOf(in.objectToGo(arg.Value, scriptType(t))), nil
	default:
		return wholeToGo(arg, t)
	}
	return made, nil
}

func (in *Instance) sliceToGo(list entry.Arg, t reflect.Type) (reflect.Value, error) {
	items, err := list.Items()
	if err != nil {
		return reflect.Value{}, err
	}
	in.run.Machine.Spend(20 * len(items))

	made := reflect.MakeSlice(t, len(items), len(items))
	for i, item := range items {
		converted, err := in.toGo(entry.Arg{Value: item, Node: list.Node}, t.Elem())
		if err != nil {
			return reflect.Value{}, err
		}
		made.Index(i).Set(converted)
	}
	return made, nil
}

func wholeToGo(arg entry.Arg, t reflect.Type) (reflect.Value, error) {
	made := reflect.ValueOf(arg.Num).Convert(t)
	if !(math.Abs(arg.Num) <= 1<<53) || made.Convert(reflect.TypeFor[float64]()).Float() != arg.Num {
		return made, arg.Errorf("%s does not fit Go's %v", units.Format(arg.Num, units.Dim{}, 17), t).
			Mendf("give a whole number in its range, or let the Go code take a float64")
	}
	return made, nil
}

func (in *Instance) objectToGo(v value.Value, typeName string) any {
	m := &in.model
	switch typeName {
	case "host":
		return m.grid.Host(topology.NodeOf(v))
	case "site":
		return &m.sites.Site(v).Public
	case "farm":
		return m.sites.Farm(v).Public()
	case "file":
		return files.Of(v).Public()
	case "link":
		return m.grid.Link(m.topology.Link(v))
	case "job":
		return jobs.Of(v).Public()
	case "resource":
		return (*sim.Resource)(in.publicObject(v, typeName))
	case "channel of number":
		return (*sim.Channel)(in.publicObject(v, typeName))
	case "stock of anything":
		return (*sim.Stock)(in.publicObject(v, typeName))
	}
	return in.publicProcess(v)
}

func (in *Instance) fromGo(v reflect.Value) (value.Value, error) {
	switch {
	case v.Kind() == reflect.Bool:
		return value.Bool(v.Bool()), nil
	case v.Kind() == reflect.String:
		return in.run.Machine.Text(v.String())
	case v.CanFloat():
		return value.Number(v.Float()), nil
	case v.CanInt() && max(v.Int(), -(v.Int()+1)) < 1<<53, v.CanUint() && v.Uint() < 1<<53:
		return value.Number(v.Convert(reflect.TypeFor[float64]()).Float()), nil
	case v.CanInt() || v.CanUint():
		return value.Value{}, say.Errorf("the value %v is too large for a script's numbers to hold exactly", v).Mendf("keep it below 2^53, or use a float64")
	case v.Kind() == reflect.Slice:
		return in.sliceFromGo(v)
	case v.IsNil():
		return value.Nil(), nil
	}
	return in.objectFromGo(v.Interface()), nil
}

func (in *Instance) sliceFromGo(v reflect.Value) (value.Value, error) {
	err := vm.TooMany(float64(v.Len()))
	if err != nil {
		return value.Value{}, err
	}
	items := make([]value.Value, v.Len())
	for i := range items {
		items[i], err = in.fromGo(v.Index(i))
		if err != nil {
			return value.Value{}, err
		}
		if items[i].IsNil() {
			return value.Value{}, say.Errorf("item %d of the result is nil", i).Mendf("leave it out")
		}
	}
	return value.ListOf(items), nil
}

func (in *Instance) objectFromGo(object any) value.Value {
	switch object := object.(type) {
	case *sim.Host:
		return topology.NodeValue(grid.NodeOf(object))
	case *sim.Site:
		return in.model.sites.Value(grid.SiteBehind(object))
	case *sim.File:
		return files.Value(grid.FileOf(object))
	case *sim.Link:
		return value.Number(grid.LinkOf(object).ID())
	case *sim.Process:
		return handleOf(object)
	case *sim.Resource:
		return indexOf("resource", (*sim.Process)(object))
	case *sim.Channel:
		return indexOf("channel", (*sim.Process)(object))
	}
	return value.Number(slices.IndexFunc(in.model.grid.Farms, func(f *grid.Farm) bool { return f.Public() == object }))
}
