package energy

import (
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/netmodels"
)

// A reading is the power of some hosts now, and their energy since the warm-up.
type reading struct{ watts, joules float64 }

func (r reading) plus(other reading) reading {
	return reading{r.watts + other.watts, r.joules + other.joules}
}

// above returns the reading of hosts that are so far above their idle power. Rounding cannot take it below zero.
func (m *Meters) above(idle float64, excess reading) reading {
	return reading{max(0, idle+excess.watts), max(0, idle*m.elapsed()+excess.joules)}
}

func (m *Meters) readAccount(idle float64, a *account) reading {
	if a == nil {
		return m.above(idle, reading{})
	}
	return m.above(idle, reading{a.watts, a.counted.Area(m.now())})
}

func (m *Meters) readHost(node netmodels.Node, curve *power.Curve) reading {
	h := m.byNode[node]
	if h == nil {
		return m.above(curve.Idle, reading{})
	}
	own := m.above(curve.Idle, reading{joules: h.energy.Area(m.now())})
	own.watts = m.draw(h)
	return own
}

func idlePower(span power.Span) float64 { return span.Curve.Idle * float64(span.End-span.First) }

// read covers a range of nodes. The spans that lie wholly in it take one step each.
func (m *Meters) read(first, end netmodels.Node) (sum reading) {
	spans := m.spans()
	index, _ := spans.Find(first)
	for ; index < len(spans) && spans[index].First < end; index++ {
		span := spans[index]
		if m.listening && end-first > 1 && first <= span.First && span.End <= end {
			sum = sum.plus(m.readAccount(idlePower(span), m.accounts[index]))
			continue
		}
		for node := max(first, span.First); node < min(end, span.End); node++ {
			sum = sum.plus(m.readHost(node, span.Curve))
		}
	}
	return sum
}

// A Source gives the energy of all hosts, or of a cluster or a farm, since time 0.
type Source struct {
	Name   string
	Joules func() float64
}

// Sources returns that of all hosts, and then those of the first few groups. There are none without power.
func (m *Meters) Sources(groups int) []Source {
	if !m.Powered() {
		return nil
	}
	ever := func(idle float64, a *account) float64 {
		now := m.run.Clock.Now()
		if a == nil {
			return idle * now
		}
		return idle*now + a.ever.Area(now)
	}

	all := []Source{{power.TotalObject, func() float64 { return ever(m.totalIdle, &m.total) }}}
	for index, span := range m.spans() {
		if span.Group.Name != "" && len(all) <= groups {
			name := span.Group.Kind + " " + span.Group.Name
			all = append(all, Source{name, func() float64 { return ever(idlePower(span), m.accounts[index]) }})
		}
	}
	return all
}
