package interp

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func fileOf(v value.Value) *grid.File { return value.Owner[grid.File](v) }

func fileValue(f *grid.File) value.Value {
	v, _ := f.Owner.(value.Value)
	return v
}

func (r *Run) datasetOf(v value.Value) *grid.Dataset { return r.grid.Datasets[int(v.Num)] }

func (r *Run) fileNatives() natives {
	file, set := fieldOf(fileOf), fieldOf(r.datasetOf)
	return natives{
		"declare dataset": r.kind(r.declareDataset), "declare file": r.kind(r.declareFile), "declare catalogue": r.kind(r.declareCatalogue),
		"new_file": r.newFile, "store": r.store, "fetch": r.fetch, "replicate": r.replicate, "erase": r.erase, "file": r.findFile,
		"files": query(r.listFiles), "holders": file(r.holders), "closest_holder": r.holder(sim.Closest), "best_holder": r.holder(sim.Best),
		"carried": query(func(args []value.Value) value.Value {
			return value.Number(r.datasetOf(args[0]).Carried(r.link(args[1])))
		}),

		"dataset.name":      set(func(d *grid.Dataset) value.Value { return value.String(d.Name) }),
		"dataset.size":      set(func(d *grid.Dataset) value.Value { return value.Number(d.Size) }),
		"dataset.events":    set(func(d *grid.Dataset) value.Value { return value.Number(d.Events) }),
		"dataset.copies":    set(func(d *grid.Dataset) value.Value { return value.Number(d.Counts.Copies) }),
		"dataset.copy_time": set(func(d *grid.Dataset) value.Value { return value.Number(d.Counts.CopyTime / float64(d.Counts.Copies)) }),
		"file.name":         file(func(f *grid.File) value.Value { return value.String(f.Name) }),
		"file.size":         file(func(f *grid.File) value.Value { return value.Number(f.Size) }),
		"file.first_event":  file(func(f *grid.File) value.Value { return value.Number(f.FirstEvent) }),
		"file.events":       file(func(f *grid.File) value.Value { return value.Number(f.Events) }),
		"file.replicas":     file(func(f *grid.File) value.Value { return value.Number(len(f.Replicas)) }),
		"file.on_disk": file(func(f *grid.File) value.Value {
			return value.Bool(slices.ContainsFunc(f.Replicas, func(r *sim.Replica) bool { return !r.OnTape() }))
		}),
	}
}

func (r *Run) declareCatalogue(d declaration) (value.Value, error) {
	r.declarePolicy(r.grid, d, "source")
	return nothing(r.once(d))
}

func (r *Run) declareDataset(d declaration) (value.Value, error) {
	set := &grid.Dataset{Name: d.name, Agents: d.key("agents").Num != 0}
	r.declarePolicy(set, d, "replication")
	if to := d.key("to"); to.Given() {
		places, err := r.places(to.Value, to.node)
		if err != nil {
			return nothing(err)
		}
		set.To = make([]*grid.Site, len(places))
		for i, place := range places {
			set.To[i] = place.Site
		}
	}
	r.grid.Datasets = append(r.grid.Datasets, set)
	return value.Number(len(r.grid.Datasets) - 1), r.countDeclared()
}

// placeFrom reads a host, a site, a disk or a tape, whichever the checker found.
func (r *Run) placeFrom(v value.Value, t *ir.Type) grid.Place {
	switch t.Name {
	case "site":
		return grid.Place{Site: r.siteOf(v)}
	case "disk", "tape":
		return grid.Place{Store: r.storeOf(v)}
	}
	return grid.Place{Node: nodeOf(v)}
}

// places reads one place to keep a file, or a list of them.
func (r *Run) places(v value.Value, n *ir.Node) (places []grid.Place, err error) {
	items, t := []value.Value{v}, n.Type
	if t.Kind != ir.Object {
		if items, err = presentItems(v, n); err != nil {
			return nil, err
		}
		t = t.Elem
	}
	for _, item := range items {
		place := r.placeFrom(item, t)
		if place.Store != nil && place.Store.Site == nil {
			return nil, source.Errorf(n.Span, "the disk %s is in no site, so it cannot hold files", place.Store.Name).Mendf("use read and write, or declare a disk in a site")
		}
		places = append(places, place)
	}
	return places, nil
}

func (r *Run) addFile(name string, size, dataset, events value.Value, at source.Span) (value.Value, error) {
	set := r.grid.Loose
	if dataset.Given() {
		set = r.datasetOf(dataset)
	}
	if err := vm.TooMany(float64(len(set.Files) + 1)); err != nil {
		return nothing(err)
	}
	r.machine.Spend(spawnSteps)
	f, err := r.grid.AddFile(name, size.Num, set, int64(events.Num), at)
	if err != nil {
		return nothing(err)
	}
	made := value.Handle(f)
	f.Owner, r.fileValues[set] = made, append(r.fileValues[set], made)
	return made, nil
}

func (r *Run) declareFile(d declaration) (value.Value, error) {
	made, err := r.addFile(d.name, d.key("size").Value, d.key("dataset").Value, d.key("events").Value, d.Span)
	at := d.key("at")
	if err != nil || !at.Given() {
		return made, cmp.Or(err, r.countDeclared())
	}
	places, err := r.places(at.Value, at.node)
	r.later(linkStage, func() error {
		for _, place := range places {
			if f := fileOf(made); !r.grid.Put(f, place) {
				return source.Errorf(at.node.Span, "there is no room here for %s", f.Name).Mendf("give the site a disk or a tape, or those more capacity")
			}
		}
		return nil
	})
	return made, cmp.Or(err, r.countDeclared())
}

func (r *Run) newFile(site *vm.Site, args []value.Value) (value.Value, error) {
	name := ""
	if args[3].Given() {
		name = args[3].Ref.Text
	}
	return r.addFile(name, args[0], args[1], args[2], site.Node.Span)
}

func (r *Run) findFile(_ *vm.Site, args []value.Value) (value.Value, error) {
	if f := r.grid.FileCalled(args[0].Ref.Text); f != nil {
		return fileValue(f), nil
	}
	return nothing(problem("there is no file called %q", args[0].Ref.Text).Mendf("declare it, or make it with new_file(size, name = ...)"))
}

func (r *Run) listFiles(args []value.Value) value.Value {
	set := r.datasetOf(args[0])
	if len(args) == 1 {
		return value.SharedList(r.fileValues[set])
	}
	var items []value.Value
	for _, f := range set.Holding(int64(args[1].Num), int64(args[2].Num)) {
		items = append(items, fileValue(f))
	}
	r.machine.Spend(len(items))
	return value.ListOf(items)
}

func (r *Run) holders(f *grid.File) value.Value {
	var items []value.Value
	for _, store := range f.Stores() {
		if site := r.siteValue(store.Site); !slices.Contains(items, site) {
			items = append(items, site)
		}
	}
	return value.ListOf(items)
}

func (r *Run) holder(policy sim.Source) vm.Native {
	return func(site *vm.Site, args []value.Value) (value.Value, error) {
		if store := r.grid.Holder(grid.Cause{At: site.Node.Span}, fileOf(args[0]), nodeOf(args[1]), policy); store != nil {
			return r.siteValue(store.Site), nil
		}
		return value.Nil(), r.failure
	}
}

// ownHost returns the node that an optional argument names, or else that of the running process.
func (r *Run) ownHost(given value.Value, parameter string) (netmodels.Node, error) {
	if given.Given() {
		return nodeOf(given), nil
	}
	if r.current.host == netmodels.NoNode {
		d := problem("this process has no host for the data to travel from or to").Mendf("place it with on HOST")
		if parameter != "" {
			d.Mend += ", or give " + parameter + " = HOST"
		}
		return netmodels.NoNode, d
	}
	return r.current.host, nil
}

func (r *Run) store(site *vm.Site, args []value.Value) (value.Value, error) {
	from, homeless := r.ownHost(value.Absent(), "")
	to, err := r.places(args[1], site.Node.Args[1])
	if err := cmp.Or(homeless, err); err != nil {
		return nothing(err)
	}
	return r.awaitErrand(r.grid.Store(r.cause(site), fileOf(args[0]), from, to[0], r.wakeCurrent()))
}

func (r *Run) fetch(site *vm.Site, args []value.Value) (value.Value, error) {
	to, err := r.ownHost(args[1], "to")
	if err != nil {
		return nothing(err)
	}
	return r.awaitErrand(r.grid.Fetch(r.cause(site), fileOf(args[0]), to, r.wakeCurrent()))
}

func (r *Run) replicate(site *vm.Site, args []value.Value) (value.Value, error) {
	to, err := r.places(args[1], site.Node.Args[1])
	if err != nil {
		return nothing(err)
	}
	return r.awaitErrand(r.grid.Replicate(r.cause(site), fileOf(args[0]), to, args[2].Num != 0, r.wakeCurrent()))
}

func (r *Run) erase(site *vm.Site, args []value.Value) (value.Value, error) {
	var at *grid.Place
	if args[1].Given() {
		place := r.placeFrom(args[1], site.Node.Args[1].Type)
		at = &place
	}
	r.grid.Erase(fileOf(args[0]), at)
	return nothing(nil)
}
