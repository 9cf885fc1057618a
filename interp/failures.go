package interp

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gsl-sim/gsl/interp/internal/value"
	"github.com/gsl-sim/gsl/netmodels"
)

func (r *Run) hostUp(node netmodels.Node) bool {
	return node == netmodels.NoNode || int(node) >= len(r.cpus) || r.cpus[node] == nil || !r.cpus[node].down
}

// settle notes that a process lives on its host. Until a host fails, no one needs to know.
func (r *Run) settle(p *process) {
	if r.residents == nil || p.host == netmodels.NoNode {
		return
	}
	if r.residents[p.host] == nil {
		r.residents[p.host] = map[*process]struct{}{}
	}
	r.residents[p.host][p] = struct{}{}
}

func (r *Run) unsettle(p *process) {
	if r.residents != nil {
		delete(r.residents[p.host], p)
	}
}

func (r *Run) residentsOf(node netmodels.Node) []*process {
	if r.residents == nil {
		r.residents = map[netmodels.Node]map[*process]struct{}{}
		for _, p := range r.table {
			if p.alive() {
				r.settle(p)
			}
		}
	}
	return slices.SortedFunc(maps.Keys(r.residents[node]), func(a, b *process) int { return cmp.Compare(a.id, b.id) })
}

func (r *Run) setHostUp(node netmodels.Node, up bool) {
	host := r.cpu(node)
	if host.down != up {
		return
	}
	host.down = !up
	r.network.SetNodeUp(node, up)
	if up {
		for _, p := range host.restarts {
			var captured []value.Value
			if p.more != nil {
				captured = p.more.captured
			}
			r.start(p, p.origin.code, captured)
		}
		host.restarts = host.restarts[:0]
		return
	}
	for _, p := range r.residentsOf(node) {
		if r.end(p, failed); p.isService() && !p.spawned {
			host.restarts = append(host.restarts, p)
		}
	}
	for len(host.tasks) > 0 {
		host.tasks[len(host.tasks)-1].finish(hostDown)
	}
}
