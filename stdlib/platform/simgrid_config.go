package platform

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/simgrid"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A setting is a <prop> of a <config>.
type setting struct {
	value string
	span  source.Span
}

// configure reads every <config> first, since the settings bear on all that the file declares.
func (r *simgridReader) configure(root *element) error {
	for _, config := range root.children {
		if config.name != "config" {
			continue
		}
		for _, prop := range config.children {
			t := &tag{element: prop}
			r.set(t)
			if t.err != nil {
				return t.err
			}
		}
	}
	return nil
}

func (r *simgridReader) set(t *tag) {
	// Earlier versions of SimGrid wrote network/TCP_gamma.
	id := strings.ToLower(strings.ReplaceAll(strings.TrimSpace(t.get("id")), "_", "-"))
	value := strings.TrimSpace(t.get("value"))

	first, repeated := r.settings[id]
	switch {
	case id == "path":
		r.folders = append(r.folders, value)
	case repeated && first.value != value:
		message := fmt.Sprintf("%s is set to %s at %s, and the first holds, as in SimGrid", t.get("id"), first.value, first.span)
		r.warn(t.span, message, "remove one of the two")
	case strings.HasPrefix(id, "network/") && id != "network/optim" && id != "network/maxmin-selective-update":
		hidden.Of(r.Model).Network.Model = cmp.Or(hidden.Of(r.Model).Network.Model, simgrid.ModelLV08)
		r.setNetwork(t, id, value)
	case id == "cpu/model" && value == "Cas01", id == "host/model" && (value == "default" || value == "compound"):
	default:
		r.passOver(t)
	}
	if !repeated {
		r.settings[id] = setting{value, t.span}
	}
}

func (r *simgridReader) passOver(t *tag) {
	message := fmt.Sprintf("gsl does not model the setting %s = %s, so it has no effect", t.get("id"), t.get("value"))
	r.warn(t.span, message, "expect other answers than SimGrid's where it matters, or remove it")
}

func (r *simgridReader) setNetwork(t *tag, id, value string) {
	read := func(dim units.Dim, bound vocab.Bound) *float64 { return new(t.parse("value", value, dim, bound)) }
	models := []simgrid.Model{simgrid.ModelLV08, simgrid.ModelCM02, simgrid.ModelConstant}
	model := slices.IndexFunc(models, func(m simgrid.Model) bool { return strings.EqualFold(string(m), value) })
	network := &hidden.Of(r.Model).Network

	name := strings.TrimPrefix(id, "network/")
	switch {
	case strings.Contains(value, ":"): // later versions let a factor depend on the size
		r.passOver(t)
	case name == "model" && model >= 0:
		network.Model = models[model]
	case name == "latency-factor":
		network.Latency = read(units.Dim{}, vocab.NotNegative)
	case name == "bandwidth-factor":
		network.Efficiency = read(units.Dim{}, vocab.Positive)
	case name == "weight-s":
		network.PenaltyBytes = new(max(0, *read(units.Dim{Data: 1}, vocab.Finite)))
	case name == "tcp-gamma":
		network.Window = new(max(0, *read(units.Dim{Data: 1}, vocab.Finite)))
	case name == "crosstraffic":
		network.CrossTraffic = new(t.truth("value"))
	case name == "loopback-bw":
		r.loopbackSpec.Bandwidth = *read(units.Dim{Time: -1, Data: 1}, vocab.NotNegative)
	case name == "loopback-lat":
		r.loopbackSpec.Latency = *read(units.Dim{Time: 1}, vocab.NotNegative)
	case name == "solver" && value == "maxmin":
	default:
		r.passOver(t)
	}
}

func (t *tag) truth(attribute string) bool {
	word := t.choice(attribute, "1", "yes", "on", "true", "0", "no", "off", "false")
	return slices.Contains([]string{"1", "YES", "ON", "TRUE"}, word)
}
