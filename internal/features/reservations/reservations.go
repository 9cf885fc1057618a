// Package reservations is the kind reservation: hosts of a farm that jobs may not use for a time.
package reservations

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/features/sites"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, reservationKind, reservationFields) }

type entries = entry.Set[Reservations]

// Reservations are those of one run.
type Reservations struct {
	run    *kernel.Run
	sites  *sites.Sites
	all    []*reservation
	byFarm map[*grid.Farm][]*reservation
}

type reservation struct {
	backfill.Closure
	name  string
	hosts value.Value
}

func start(run *kernel.Run) *Reservations {
	return &Reservations{run: run, sites: kernel.State[sites.Sites](run), byFarm: map[*grid.Farm][]*reservation{}}
}

func reservationKind(set *entries) {
	kind := set.Kind(vocab.Entry{
		Name: "reservation", Form: vocab.Named, Result: "reservation",
		Help: "Hosts of a farm that jobs may not use for a time. No job starts on them that is due after it has begun.",
	})
	farm := kind.Required("farm", "farm", vocab.Unbounded, "whose hosts")
	count := kind.Optional("hosts", "number", vocab.Count, "how many: the last that no other reservation has then; all without it")
	chosen := kind.Optional("on_hosts", "sequence of host", vocab.Unbounded, "which ones, in place of hosts")
	begin := kind.Required("start", "time", vocab.NotNegative, "when it begins")
	duration := kind.Required("duration", "time", vocab.Positive, "how long it lasts")

	kind.Declares(func(r *Reservations, d entry.Declaration) (value.Value, error) {
		on := r.sites.Farm(d.Value(farm))
		made := &reservation{name: d.Name, Closure: backfill.Closure{Start: d.Number(begin), End: d.Number(begin) + d.Number(duration)}}

		var err error
		switch {
		case d.Given(chosen) && d.Given(count):
			err = d.Arg(count).Errorf("this reservation has both hosts and on_hosts").Mendf("remove one of the two")
		case d.Given(chosen):
			made.Hosts, err = listed(on, d.Arg(chosen))
		case d.Given(count):
			made.Hosts, err = r.lastFree(on, made, d.Arg(count))
		default:
			made.Hosts = new(backfill.AllHosts(len(on.Hosts)))
		}
		if err != nil {
			return value.Value{}, err
		}
		return r.add(on, made), nil
	})
}

func listed(farm *grid.Farm, list entry.Arg) (*backfill.HostSet, error) {
	set := backfill.NoHosts(len(farm.Hosts))
	items, err := list.Items()
	for _, item := range items {
		index := int(topology.NodeOf(item) - farm.First)
		if index < 0 || index >= len(farm.Hosts) {
			return nil, list.Errorf("one of these is not a host of %s", farm.Name).Mendf("choose among %s.hosts", farm.Name)
		}
		set.Add(index)
	}
	return &set, err
}

// lastFree takes hosts from the end, since placements fill a farm from its start.
func (r *Reservations) lastFree(farm *grid.Farm, made *reservation, count entry.Arg) (*backfill.HostSet, error) {
	wanted := int(count.Num)
	if wanted > len(farm.Hosts) {
		return nil, count.Errorf("%s has only %s", farm.Name, say.Count(len(farm.Hosts), "host", "hosts")).Mendf("reserve no more than those")
	}

	free := backfill.AllHosts(len(farm.Hosts))
	for _, other := range r.byFarm[farm] {
		if other.Start < made.End && made.Start < other.End {
			free.Drop(other.Hosts)
		}
	}
	spare := free.Count() - wanted
	if spare < 0 {
		return nil, count.Errorf("other reservations leave only %d of the hosts of %s at that time", free.Count(), farm.Name).
			Mendf("reserve fewer, or name them with on_hosts")
	}

	for _, host := range slices.Collect(free.All())[:spare] {
		free.Remove(host)
	}
	return &free, nil
}

func (r *Reservations) add(farm *grid.Farm, made *reservation) value.Value {
	var nodes []value.Value
	for host := range made.Hosts.All() {
		nodes = append(nodes, topology.NodeValue(farm.First+netmodels.Node(host)))
	}
	made.hosts = value.SharedList(nodes)

	hidden.Of(farm).Reserve(made.Closure)
	r.byFarm[farm] = append(r.byFarm[farm], made)
	r.all = append(r.all, made)
	return value.Number(len(r.all) - 1)
}

func reservationFields(set *entries) {
	fields := entry.ObjectsOf(set, "reservation", func(r *Reservations, v value.Value) *reservation { return r.all[int(v.Num)] })
	fields.Named(func(r *reservation) string { return r.name })
	fields.Field("hosts", "list of host", "Those that it has.", func(r *reservation) value.Value { return r.hosts })
	fields.Number("start", "time", "When it begins.", func(r *reservation) float64 { return r.Start })
	fields.Number("end", "time", "When it is over.", func(r *reservation) float64 { return r.End })
}
