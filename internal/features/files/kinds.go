package files

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func agentsParam(params *entry.Params) entry.Param {
	return params.Flag("agents", true, "whether a file for several sites crosses each link once, or goes to each on its own")
}

func datasetKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "dataset", Form: vocab.Named, Result: "dataset",
		Help: "A run of files with one replication policy. Their physics events are numbered through them from 0.",
	})
	replication := kind.Param(replicationKey())
	to := kind.Optional("to", "sequence of site", vocab.Unbounded, "the sites that the policy may choose; all that can store without it")
	agents := agentsParam(&kind.Params)
	retries := transfers.AddRetryParams(&kind.Params, "how often a copy of one of its files goes on from where a failure stopped it; never without it")

	kind.Declares(func(f *Files, d entry.Declaration) (value.Value, error) {
		added := &dataset{Dataset: &grid.Dataset{Name: d.Name, Agents: d.Bool(agents)}}
		added.replication = f.run.Policies.New("replication", added.installReplication)
		added.replication.Set(d.Value(replication), d.Node(replication).Span)

		chosen, err := d.Arg(to).Items()
		if err != nil {
			return value.Value{}, err
		}
		hidden.Of(added).Retry, err = retries.Read(d.Call)
		if err != nil {
			return value.Value{}, err
		}
		if d.Given(to) {
			added.To = []*grid.Site{}
		}
		for _, site := range chosen {
			added.To = append(added.To, f.sites.Site(site))
		}

		f.grid.Datasets = append(f.grid.Datasets, added.Dataset)
		f.datasets = append(f.datasets, added)
		return value.Number(len(f.datasets) - 1), nil
	})
	set.Inspects(inspect)
}

func inspect(in *usage.Inspection) {
	for _, declared := range in.Declarations("dataset") {
		if in.FixedChoice(declared, "replication") == "none" {
			in.Ignore(declared, "with no replication", "add a policy, such as replication = everywhere", "to")
		}
	}
}

func fileKind(set *entries) {
	kind := set.Kind(vocab.Entry{Name: "file", Form: vocab.Named, Result: "file", Help: "A file that the catalogue has from the start."})
	described := addFileParams(&kind.Params)
	at := kind.Optional("at", storage+" or sequence of site", vocab.Unbounded, "where its replicas are; without it, it has yet to be stored")

	kind.Declares(func(f *Files, d entry.Declaration) (value.Value, error) {
		made, err := f.add(d.Name, d.Call, described)
		if err != nil || !d.Given(at) {
			return made, err
		}
		where := d.Arg(at)
		places, err := f.places(where)
		f.run.Setup.At(kernel.Joining, func() error { return f.put(Of(made), places, where) })
		return made, err
	})
}

func (f *Files) put(file *grid.File, places []grid.Place, written entry.Arg) error {
	for _, place := range places {
		fits := f.grid.Put(file, place)
		if !fits {
			return written.Errorf("there is no room here for %s", file.Name).Mendf("give the site a disk or a tape, or those more capacity")
		}
	}
	return nil
}

func catalogueKind(set *entries) {
	kind := set.Kind(vocab.Entry{Name: "catalogue", Form: vocab.Plain, Help: "Settings of the catalogue of files."})
	chooser := kind.Param(sourceKey())
	maxCopies := kind.Optional("max_copies", "number", vocab.Count, "how many copies run at once from one site to another, while the rest queue; any number without it")

	kind.Configures(func(f *Files, d entry.Declaration) error {
		f.source.Set(d.Value(chooser), d.Node(chooser).Span)
		hidden.Of(f.grid).MaxCopies = int(min(d.Or(maxCopies, 0), math.MaxInt32))
		return f.run.Setup.Once(d)
	})
}

func datasetFields(set *entries) {
	fields := entry.ObjectsOf(set, "dataset", (*Files).datasetAt)
	fields.Named(func(d *dataset) string { return d.Name })
	fields.Number("size", "data", "Of all its files.", func(d *dataset) float64 { return d.Size })
	fields.Count("events", "In all its files.", func(d *dataset) int { return int(d.Events) })
	fields.Count("copies", "The copies made since the warm-up.", func(d *dataset) int { return int(d.Counts.Copies) })
	fields.Number("copy_time", "time", "Their mean time, from the request on.", func(d *dataset) float64 { return d.Counts.CopyTime / float64(d.Counts.Copies) })
	fields.Policy(replicationKey(), func(d *dataset) *policy.Slot { return d.replication })
}

func fileFields(set *entries) {
	fields := entry.ObjectsOf(set, "file", func(_ *Files, v value.Value) *grid.File { return Of(v) })
	fields.Named(func(f *grid.File) string { return f.Name })
	fields.Number("size", "data", "Its size.", func(f *grid.File) float64 { return f.Size })
	fields.Count("first_event", "The number of its first event.", func(f *grid.File) int { return int(f.FirstEvent) })
	fields.Count("events", "How many it holds.", func(f *grid.File) int { return int(f.Events) })
	fields.Count("replicas", "Its complete replicas.", func(f *grid.File) int { return len(f.Replicas) })
	fields.Bool("on_disk", "Whether any of them is on a disk.", func(f *grid.File) bool {
		return slices.ContainsFunc(f.Replicas, func(r *sim.Replica) bool { return !r.OnTape() })
	})

	catalogue := entry.ObjectsOf(set, "catalogue", func(f *Files, _ value.Value) *Files { return f })
	catalogue.Shown(func(*Files) string { return "catalogue" })
	catalogue.Policy(sourceKey(), func(f *Files) *policy.Slot { return f.source })
}
