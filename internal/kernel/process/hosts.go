package process

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
)

// The live processes of a host form a list, newest first. Its links are ids plus one, so that zero ends it.

func (t *Table) enterHost(p *Process) {
	if p.host == NoHost {
		return
	}
	missing := int(p.host) + 1 - len(t.newestOn)
	if missing > 0 {
		t.newestOn = append(t.newestOn, make([]int32, missing)...)
	}

	p.older = t.newestOn[p.host]
	p.newer = 0
	t.newestOn[p.host] = p.id + 1
	if p.older != 0 {
		t.all[p.older-1].newer = p.id + 1
	}
}

func (t *Table) leaveHost(p *Process) {
	switch {
	case p.host == NoHost:
		return
	case p.newer != 0:
		t.all[p.newer-1].older = p.older
	default:
		t.newestOn[p.host] = p.older
	}
	if p.older != 0 {
		t.all[p.older-1].newer = p.newer
	}
}

// MayRestart reports whether a process that has ended comes back with its host.
func (p *Process) MayRestart() bool { return p.status == Failed && p.IsService() && !p.spawned }

// FailHost ends the processes of a host.
func (t *Table) FailHost(host Host) {
	for int(host) < len(t.newestOn) && t.newestOn[host] != 0 {
		p := t.all[t.newestOn[host]-1]
		p.End(Failed)
		if p.MayRestart() {
			t.restarts[host] = append(t.restarts[host], p)
		}
	}
}

// RestoreHost starts afresh the services that its failure ended, but for those that were killed since.
func (t *Table) RestoreHost(host Host) {
	services := t.restarts[host]
	for _, p := range slices.Backward(services) {
		if p.status == Killed {
			continue
		}
		var captured []value.Value
		if p.more != nil {
			captured = p.more.captured
		}
		t.start(p, p.origin.Code, captured)
	}
	if len(services) > 0 {
		t.restarts[host] = services[:0]
	}
}
