package interp

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/interp/internal/value"
	"github.com/gsl-sim/gsl/interp/internal/vm"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// A disk has SimGrid's three limits: on reads, on writes, and the larger of the two on both together.
type disk struct {
	*platform.Disk
	host                netmodels.Node
	reads, writes, both engine.Resource
}

func (r *Run) diskOf(v value.Value) *disk { return r.disks[int(v.Num)] }

func (r *Run) diskNatives() natives {
	field := fieldOf(r.diskOf)
	access := func(way func(*disk) *engine.Resource) vm.Native {
		return func(_ *vm.Site, args []value.Value) (value.Value, error) {
			d := r.diskOf(args[1])
			return r.work(computation{cpu: r.cpu(d.host), left: args[0].Num, weight: 1, disk: [2]*engine.Resource{way(d), &d.both}})
		}
	}
	return natives{
		"disks":                query(func(args []value.Value) value.Value { return r.disksOf(nodeOf(args[0])) }),
		"read":                 access(func(d *disk) *engine.Resource { return &d.reads }),
		"write":                access(func(d *disk) *engine.Resource { return &d.writes }),
		"property disk":        query(func(args []value.Value) value.Value { return property(r.diskOf(args[0]).Properties, args[1]) }),
		"disk.name":            field(func(d *disk) value.Value { return value.String(d.Name) }),
		"disk.host":            field(func(d *disk) value.Value { return value.Number(d.host) }),
		"disk.read_bandwidth":  field(func(d *disk) value.Value { return value.Number(d.Read) }),
		"disk.write_bandwidth": field(func(d *disk) value.Value { return value.Number(d.Write) }),
	}
}

func (r *Run) disksOf(node netmodels.Node) value.Value {
	host, specs := r.cpu(node), r.model.Hosts[node].Disks
	for i := len(host.disks); i < len(specs); i++ {
		d := &disk{Disk: &specs[i], host: node}
		r.cores.SetCapacity(&d.reads, d.Read)
		r.cores.SetCapacity(&d.writes, d.Write)
		r.cores.SetCapacity(&d.both, max(d.Read, d.Write))
		host.disks, r.disks = append(host.disks, value.Number(len(r.disks))), append(r.disks, d)
	}
	return r.newList(host.disks)
}
