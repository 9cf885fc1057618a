package interp

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/simgrid"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/netmodels"
)

// A networkChoice is how much the script has said about its network. A platform's settings fill in the rest.
type networkChoice uint8

const (
	choseNothing networkChoice = iota
	choseFlows
	choseModel
)

func (r *Run) declareNetwork(d declaration) (value.Value, error) {
	err := r.once(d)
	if err != nil {
		return nothing(err)
	}
	r.declarePolicy(&r.admissions, d, "admission")
	r.config.Enforce = d.key("enforce").Num != 0
	r.networkChoice = choseModel

	switch d.subject.Ref.Text {
	case "packet":
		return nothing(r.configurePackets(d))
	case "flow":
		r.configureFlows(d)
	default:
		r.configureDelays(d)
	}
	return nothing(nil)
}

func (r *Run) configureFlows(d declaration) {
	models := map[string]netmodels.Model{
		"maxmin": netmodels.MaxMin, "equal": netmodels.Equal, "proportional": netmodels.Proportional, "cm02": netmodels.CM02, "lv08": netmodels.LV08,
	}
	r.config.Model = models[d.key("sharing").Ref.Text]
	r.config.Window = d.key("window").Or(0)
	if d.leavesToDefault("sharing") {
		r.networkChoice = choseFlows
	}
	r.watchWindows(d)
}

func (r *Run) configureDelays(d declaration) {
	r.config.Model = netmodels.Delay
	delay := d.key("delay")
	if delay.Given() {
		stream := r.ownStream("delays", 0)
		r.config.Delay = func() float64 { return r.afresh(delay, stream) }
	}
	overhead, gap := d.key("overhead"), d.key("gap")
	if overhead.Given() || gap.Given() {
		r.config.LogP = &netmodels.LogP{Overhead: overhead.Or(0), Gap: gap.Or(0), Message: d.key("message").Or(0)}
	}
}

// adoptPlatformSettings puts a platform's <config> in force. The script stands where SimGrid's flags do, and so has the last word.
func (r *Run) adoptPlatformSettings() {
	settings := r.model.Network
	model := settings.Model
	switch {
	case model == "":
		return
	case r.networkChoice == choseNothing && model == simgrid.ModelConstant:
		delay := settings.Factors(model).Latency
		r.config.Model = netmodels.Delay
		r.config.Delay = func() float64 { return delay }
		return
	case model == simgrid.ModelConstant:
		return
	case r.networkChoice != choseModel:
	case r.config.Model == netmodels.LV08:
		model = simgrid.ModelLV08
	case r.config.Model == netmodels.CM02: // which says that there is no window and no cross traffic
		model = simgrid.ModelCM02
		settings.Window = new(0.0)
		settings.CrossTraffic = new(false)
	default:
		return
	}

	r.config.Model = netmodels.LV08
	if model == simgrid.ModelCM02 {
		r.config.Model = netmodels.CM02
	}
	r.config.Factors = new(settings.Factors(model))
	r.config.Window = cmp.Or(r.config.Window, *cmp.Or(settings.Window, new(float64(simgrid.DefaultWindow))))
	r.doubts.windows = windowWatch{} // the file asks for SimGrid's answer, defaults and all
}
