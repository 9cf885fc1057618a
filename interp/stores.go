package interp

import (
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

const maxDrives = 100_000

func (r *Run) storeOf(v value.Value) *grid.Store { return r.grid.Stores[int(v.Num)] }

func (r *Run) storeNatives() natives {
	field := fieldOf(r.storeOf)
	number := func(get func(*grid.Store) float64) vm.Native {
		return field(func(s *grid.Store) value.Value { return value.Number(get(s)) })
	}
	local := func(writes bool) vm.Native {
		return func(site *vm.Site, args []value.Value) (value.Value, error) {
			from, to := grid.Place{Store: r.storeOf(args[1])}, grid.Place{Node: nodeOf(args[1])}
			if writes {
				from, to = to, from
			}
			return r.awaitErrand(r.grid.Move(r.cause(site), args[0].Num, 1, netmodels.Service{}, from, to, r.wakeCurrent()))
		}
	}
	table := natives{
		"declare disk": r.kind(r.declareDisk), "declare tape": r.kind(r.declareTape), "read": local(false), "write": local(true),
		"disks":                func(_ *vm.Site, args []value.Value) (value.Value, error) { return r.disksOf(nodeOf(args[0])) },
		"property disk":        query(func(args []value.Value) value.Value { return property(r.storeOf(args[0]).Properties, args[1]) }),
		"disk.host":            number(func(s *grid.Store) float64 { return float64(s.Node) }),
		"disk.read_bandwidth":  number(func(s *grid.Store) float64 { return s.Read }),
		"disk.write_bandwidth": number(func(s *grid.Store) float64 { return s.Write }),
		"disk.evictions":       number(func(s *grid.Store) float64 { return float64(s.Counts.Evictions) }),
		"tape.mounts":          number(func(s *grid.Store) float64 { return float64(s.Counts.Mounts) }),
	}
	for _, kind := range []string{"disk.", "tape."} {
		table[kind+"name"] = field(func(s *grid.Store) value.Value { return value.String(s.Name) })
		table[kind+"capacity"] = number(func(s *grid.Store) float64 { return s.Capacity })
		table[kind+"used"] = number(func(s *grid.Store) float64 { return s.Used })
		table[kind+"files"] = number(func(s *grid.Store) float64 { return float64(s.Files) })
		table[kind+"serving"] = number(func(s *grid.Store) float64 { return float64(s.Serving) })
		table[kind+"waiting"] = number(func(s *grid.Store) float64 { return float64(s.Waiting) })
	}
	return table
}

func (r *Run) addStore(site *grid.Site, spec grid.StoreSpec) value.Value {
	made := value.Value{Num: float64(r.grid.AddStore(site, spec).Index), Ref: &value.Object{Tag: int32(spec.Node)}}
	r.storeValues = append(r.storeValues, made)
	return made
}

// declareStore gives a disk or a tape a node of its own on the LAN.
func (r *Run) declareStore(d declaration, spec grid.StoreSpec) (value.Value, error) {
	site, err := r.enclosingSite(d)
	if err != nil {
		return nothing(err)
	}
	if spec.Node, err = r.model.AddHost(r.zone.Zone, d.name, &platform.Host{Fixture: true, Span: d.Span}); err != nil {
		return nothing(err)
	}
	r.joinLAN(spec.Node, d.key("lan").Or(0))
	spec.Name, spec.Capacity, spec.Both, spec.Span = d.name, d.key("capacity").Or(math.Inf(1)), math.Inf(1), d.Span
	return r.addStore(site, spec), nil
}

func (r *Run) declareDisk(d declaration) (value.Value, error) {
	made, err := r.declareStore(d, grid.StoreSpec{
		Read: d.key("read").Num, Write: d.key("write").Num, ServiceTime: d.key("service_time").Num, Requests: int(d.key("requests").Or(0)), HighWater: d.key("high_water").Num,
	})
	if err == nil {
		r.declarePolicy(r.storeOf(made), d, "eviction")
	}
	return made, err
}

func (r *Run) declareTape(d declaration) (value.Value, error) {
	if d.key("drives").Num > maxDrives {
		return nothing(problem("a tape has at most %d drives", maxDrives).Mendf("give it fewer"))
	}
	return r.declareStore(d, grid.StoreSpec{
		Read: d.key("bandwidth").Num, Write: d.key("bandwidth").Num, Drives: int(d.key("drives").Num), Mount: d.key("mount").Num,
		Seek: d.key("seek").Num, Cartridge: d.key("cartridge").Num, Grouped: d.key("grouped").Num != 0,
	})
}

// disksOf lists those of an imported host, which have SimGrid's third limit on reads and writes together.
func (r *Run) disksOf(node netmodels.Node) (value.Value, error) {
	host, specs := r.cpu(node), r.model.Hosts.At(node).Disks
	for _, d := range specs[len(host.disks):] {
		if d.Read == 0 || d.Write == 0 {
			return nothing(problem("the disk %s of %s has a bandwidth of zero, so a request to it might never end", d.Name, r.model.Name(node)).Mendf("give it one in the platform"))
		}
		host.disks = append(host.disks, r.addStore(nil, grid.StoreSpec{
			Name: d.Name, Node: node, Capacity: math.Inf(1), Read: d.Read, Write: d.Write, Both: max(d.Read, d.Write), Properties: d.Properties,
		}))
	}
	return value.SharedList(host.disks), nil
}
