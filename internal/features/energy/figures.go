package energy

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/netmodels"
)

// A row is one object of the summary and of the REPL's table.
type row struct {
	kind, name string
	reading
}

// rows are all hosts together, each cluster and farm, and the hosts that have used most.
func (m *Meters) rows() []row {
	if !m.Powered() {
		return nil
	}
	rows := []row{{power.TotalKind, power.TotalObject, m.read(0, m.topology.End())}}
	for _, span := range m.spans() {
		if span.Group.Name != "" {
			rows = append(rows, row{span.Group.Kind, span.Group.Name, m.read(span.First, span.End)})
		}
	}
	for _, top := range m.topHosts() {
		rows = append(rows, row{"host", m.model.Name(top.node), top.reading})
	}
	return rows
}

type rankedHost struct {
	node netmodels.Node
	reading
}

// topHosts looks at those with a meter, and at only a few others of each span, since they are alike.
func (m *Meters) topHosts() (top []rankedHost) {
	offer := func(node netmodels.Node, curve *power.Curve) {
		offered := rankedHost{node, m.readHost(node, curve)}
		rank, _ := slices.BinarySearchFunc(top, offered, func(a, b rankedHost) int {
			return cmp.Or(cmp.Compare(b.joules, a.joules), cmp.Compare(a.node, b.node))
		})
		top = slices.Insert(top, rank, offered)
		top = top[:min(len(top), power.MostHosts)]
	}

	for node, h := range m.byNode {
		if h.curve != nil {
			offer(node, h.curve)
		}
	}
	for _, span := range m.spans() {
		for node, taken := span.First, 0; node < span.End && taken < power.MostHosts; node++ {
			if m.byNode[node] == nil {
				offer(node, span.Curve)
				taken++
			}
		}
	}
	return top
}

func (m *Meters) figures() (figures []kernel.Figure) {
	for _, r := range m.rows() {
		figures = append(figures,
			kernel.Figure{Kind: r.kind, Object: r.name, Name: power.EnergyFigure, Value: r.joules, Unit: "J"},
			kernel.Figure{Kind: r.kind, Object: r.name, Name: power.MeanFigure, Value: r.joules / m.elapsed(), Unit: "W"})
	}
	return figures
}

func (m *Meters) table() *kernel.Table {
	cells := func(r row) []string { return []string{r.name, r.kind, say.Power(r.watts), say.Energy(r.joules)} }
	return kernel.TableOf(m.rows(), cells, "name", "kind", "power", "energy")
}
