package summary

import (
	"cmp"
	"strings"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
)

// Route returns a table of a route's links, with its zones, latency and bottleneck.
func Route(r *interp.Route) string {
	text := "From " + source.Printable(r.From) + " to " + source.Printable(r.To) + "\n\n"
	if len(r.Links) > 0 {
		lines := "link\tdirection\tzone\tbandwidth\tlatency\n"
		for _, hop := range r.Links {
			cells := []string{source.Printable(hop.Link), hop.Direction, cmp.Or(source.Printable(hop.Zone), "-"), quantity(hop.Bandwidth, "B/s"), quantity(hop.Latency, "s")}
			lines += strings.Join(cells, "\t") + "\n"
		}
		text += align(lines) + "\n"
	}
	if len(r.Zones) > 0 {
		text += "Zones: " + source.Printable(strings.Join(r.Zones, ", ")) + "\n"
	}

	text += "Latency: " + quantity(r.Latency, "s")
	if r.Distance > 0 {
		text += ", of which " + quantity(r.Distance, "s") + " from coordinates"
	}

	if len(r.Links) == 0 {
		return text + "\nBottleneck: none, since the route has no links\n"
	}
	return text + "\nBottleneck: " + source.Printable(r.Bottleneck) + ", " + quantity(float64(r.Bandwidth), "B/s") + "\n"
}
