package energy

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/netmodels"
)

// A meter follows one host.
type meter struct {
	node    netmodels.Node
	cores   int
	curve   *power.Curve // nil if it has no power
	account *account     // of its span
	state   batch.Power

	plainCores int     // of the computations that run
	heldCores  int     // that jobs have
	jobCores   float64 // with which jobs compute
	computing  int     // jobs

	excess  float64         // over its idle power
	energy  engine.Integral // of that
	use     engine.Integral // of the share of its cores in use
	perCore engine.Integral // of its power over the cores that are claimed
}

func (m *Meters) meter(node netmodels.Node) *meter {
	found := m.byNode[node]
	if found != nil {
		return found
	}

	made := &meter{node: node, cores: m.model.Hosts.At(node).Cores}
	span, powered := m.spans().Find(node)
	if powered {
		if m.accounts[span] == nil {
			m.accounts[span] = new(account)
		}
		made.curve = m.spans()[span].Curve
		made.account = m.accounts[span]
	}
	m.byNode[node] = made
	return made
}

// update comes after any change to a host.
func (m *Meters) update(h *meter) {
	now, claimed := m.now(), h.plainCores+h.heldCores
	h.use.Set(now, float64(min(claimed, h.cores))/float64(h.cores))
	if h.curve == nil {
		return
	}

	watts := m.draw(h)
	if h.heldCores > 0 {
		h.perCore.Set(now, watts/float64(claimed))
	} else {
		h.perCore = engine.Integral{} // no bill refers to it, and a small one keeps their differences exact
	}

	excess := watts - h.curve.Idle
	if excess != h.excess {
		h.energy.Set(now, excess)
		m.change(h.account, h.excess, excess)
		m.change(&m.total, h.excess, excess)
		h.excess = excess
	}
}

func (m *Meters) draw(h *meter) float64 {
	switch {
	case h.state == batch.Off || !m.hosts.Up(h.node):
		return h.curve.Off
	case h.state != batch.On:
		return h.curve.Idle
	}
	load := min(1, (float64(h.plainCores)+h.jobCores)/float64(h.cores))
	if h.curve.FullSpeed > 0 && load > 0 {
		load = min(1, load*m.hosts.Speed(h.node)/h.curve.FullSpeed)
	}
	return h.curve.At(load)
}

func (m *Meters) utilization(node netmodels.Node) float64 {
	h := m.byNode[node]
	if h == nil || m.elapsed() == 0 {
		return 0
	}
	return h.use.Area(m.now()) / m.elapsed()
}
