package interp

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

func (r *Run) hostUp(node netmodels.Node) bool {
	return node == netmodels.NoNode || int(node) >= len(r.cpus) || r.cpus[node] == nil || !r.cpus[node].down
}

// The live processes of a host form a list, newest first. Its links are ids plus one, so that zero ends it.

func (r *Run) settle(p *process) {
	if p.host == netmodels.NoNode {
		return
	}
	if missing := r.model.Nodes() - len(r.newestOn); missing > 0 {
		r.newestOn = append(r.newestOn, make([]int32, missing)...)
	}
	p.older, p.newer, r.newestOn[p.host] = r.newestOn[p.host], 0, p.id+1
	if p.older != 0 {
		r.table[p.older-1].newer = p.id + 1
	}
}

func (r *Run) unsettle(p *process) {
	switch {
	case p.host == netmodels.NoNode:
		return
	case p.newer != 0:
		r.table[p.newer-1].older = p.older
	default:
		r.newestOn[p.host] = p.older
	}
	if p.older != 0 {
		r.table[p.older-1].newer = p.newer
	}
}

func (r *Run) setHostUp(node netmodels.Node, up bool) {
	host := r.cpu(node)
	if host.down != up {
		return
	}
	host.down = !up
	r.network.SetNodeUp(node, up)
	if up {
		for _, p := range slices.Backward(host.restarts) {
			if p.status == killed {
				continue
			}
			var captured []value.Value
			if p.more != nil {
				captured = p.more.captured
			}
			r.start(p, p.origin.code, captured)
		}
		host.restarts = host.restarts[:0]
		return
	}
	for int(node) < len(r.newestOn) && r.newestOn[node] != 0 {
		p := r.table[r.newestOn[node]-1]
		if r.end(p, failed); p.isService() && !p.spawned {
			host.restarts = append(host.restarts, p)
		}
	}
	for len(host.tasks) > 0 {
		host.tasks[len(host.tasks)-1].finish(grid.HostDown)
	}
}
