package interp

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A Table shows part of a run's present state to a person. Its columns may change in any version.
type Table struct {
	Header []string
	Rows   int
	Row    func(int) []string
}

// Table returns "hosts", "links", "flows", "queues", "jobs" or "processes", or nil for another name.
func (s *Session) Table(name string) *Table {
	if build := map[string]func(*Run) *Table{
		"hosts": (*Run).hostTable, "links": (*Run).linkTable, "flows": (*Run).flowTable,
		"queues": (*Run).queueTable, "jobs": (*Run).jobTable, "processes": (*Run).processTable,
	}[name]; build != nil {
		return build(s.run)
	}
	return nil
}

func tableOf[T any](items []T, row func(T) []string, header ...string) *Table {
	return &Table{header, len(items), func(i int) []string { return row(items[i]) }}
}

func figure(x float64, dim units.Dim) string { return units.Format(x, dim, 6) }

func state(up bool) string {
	if up {
		return "up"
	}
	return "down"
}

func (r *Run) hostTable() *Table {
	var nodes []netmodels.Node
	for _, v := range r.nodes(true, 0, netmodels.Node(r.model.Nodes())) {
		nodes = append(nodes, nodeOf(v))
	}
	return tableOf(nodes, func(node netmodels.Node) []string {
		host, cpu := r.grid.Host(node), r.cpu(node)
		busy := len(cpu.tasks)
		if host.Farm() != nil {
			busy += int(host.Load()*float64(cpu.cores) + 0.5)
		}
		return []string{host.Name(), figure(cpu.speed, units.Dim{Time: -1, Work: 1}), strconv.Itoa(cpu.cores), strconv.Itoa(busy), state(host.Up())}
	}, "host", "speed", "cores", "load", "state")
}

func (r *Run) linkTable() *Table {
	return tableOf(r.model.Links(), func(l *netmodels.Link) []string {
		use := r.linkUse(l)
		return []string{
			l.Name(), figure(l.Spec().Bandwidth, units.Dim{Time: -1, Data: 1}), figure(l.Spec().Latency, units.Dim{Time: 1}), strconv.Itoa(r.network.Flows(l)),
			figure(use.Forward.Bytes+use.Backward.Bytes, units.Dim{Data: 1}), strconv.FormatFloat(100*r.utilization(l), 'f', 1, 64) + "%", state(l.Up()),
		}
	}, "link", "bandwidth", "latency", "flows", "carried", "used", "state")
}

func (r *Run) flowTable() *Table {
	return tableOf(r.network.Live(), func(t *netmodels.Transfer) []string {
		left, rate := r.network.Progress(t)
		data := units.Dim{Data: 1}
		return []string{r.model.Name(t.From), r.model.Name(t.To), figure(t.Size, data), figure(left, data), figure(rate, units.Dim{Time: -1, Data: 1})}
	}, "from", "to", "size", "left", "rate")
}

func (r *Run) queueTable() *Table {
	var rows [][]string
	add := func(name, kind string, served, waiting int, policies string) {
		rows = append(rows, []string{name, kind, strconv.Itoa(served), strconv.Itoa(waiting), policies})
	}
	for _, f := range r.grid.Farms {
		add(f.Name, "farm", len(f.Running), f.Queued(), r.slots[slotKey{f, "scheduler"}].name.Ref.Text+", "+r.slots[slotKey{f, "placement"}].name.Ref.Text)
	}
	for _, s := range r.grid.Stores {
		add(s.Name, map[bool]string{false: "disk", true: "tape"}[s.IsTape()], s.Serving, s.Waiting, "")
	}
	for _, res := range r.resources {
		add(res.name, "resource", res.capacity-res.pool.free, len(res.pool.queue), "")
	}
	for _, l := range r.model.Links() {
		for _, c := range []*netmodels.Channel{l.Forward(), l.Backward()} {
			if way := r.network.Way(c); way != nil && way.Senders()+way.Waiting() > 0 {
				add(c.Name(), "link", way.Senders(), way.Waiting(), "")
			}
		}
	}
	return tableOf(rows, func(row []string) []string { return row }, "queue", "kind", "served", "waiting", "policies")
}

func (r *Run) jobTable() *Table {
	jobs := slices.SortedFunc(slices.Values(r.grid.LiveJobs()), func(a, b *grid.Job) int { return cmp.Compare(a.Serial, b.Serial) })
	return tableOf(jobs, func(j *grid.Job) []string {
		where, started := "", ""
		if j.Phase() > grid.Queued {
			where, started = r.model.Name(j.Host), seconds(j.Started)
		} else if j.Phase() == grid.Queued {
			where = j.Farm.Name
		}
		return []string{strconv.FormatInt(j.ID, 10), j.Phase().String(), strconv.Itoa(j.Cores), figure(j.Estimate, units.Dim{Time: 1}), seconds(j.Submitted), started, where}
	}, "job", "phase", "cores", "estimate", "submitted", "started", "where")
}

func (r *Run) processTable() *Table {
	alive := slices.DeleteFunc(slices.Clone(r.table), func(p *process) bool { return !p.alive() })
	return tableOf(alive, func(p *process) []string {
		host := ""
		if p.host != netmodels.NoNode {
			host = r.model.Name(p.host)
		}
		doing := [...]string{"ready", "waiting", "computing", "transferring", "submitting", "receiving", "joining", "acquiring"}[p.blocked]
		if p.status == suspended {
			doing = p.status.String()
		}
		return []string{p.name(), host, doing, seconds(p.since), r.whereIs(p).String()}
	}, "process", "host", "state", "since", "at")
}
