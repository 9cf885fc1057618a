package congestion

import (
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/tcp"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// Controls are those that a run has named so far, one for each name.
type Controls struct {
	// FirstNamed is told where the run first names one.
	FirstNamed kernel.Hook[func(at source.Span)]

	run    *kernel.Run
	config *netmodels.Config
	byName map[string]*tcp.Control
}

func start(run *kernel.Run) *Controls {
	return &Controls{run: run, config: &kernel.State[topology.Topology](run).Config, byName: map[string]*tcp.Control{}}
}

// Any reports whether the run has named one.
func (c *Controls) Any() bool { return len(c.byName) > 0 }

// Of returns the control that an argument of Key names, or nil if that is absent or nil.
func (c *Controls) Of(call entry.Call, key entry.Param) (*tcp.Control, error) {
	name := call.Text(key)
	if name == "" {
		return nil, nil
	}
	known := c.byName[name]
	if known != nil {
		return known, nil
	}
	return c.add(name, call.Arg(key))
}

func (c *Controls) add(name string, named entry.Arg) (*tcp.Control, error) {
	control, at := &tcp.Control{Law: lawOf(name)}, named.Node.Span
	check := func() error { return c.check(name, control.Law, at) }
	if c.run.Setup.Stage() == kernel.Declaring { // the model is not settled yet
		c.run.Setup.At(kernel.Joining, check)
	} else {
		err := check()
		if err != nil {
			return nil, err
		}
	}

	slot := c.run.Policies.New(keyName, func(slot *policy.Slot) { c.install(control, slot) })
	slot.Set(named.Value, at)
	if !c.Any() {
		for _, tell := range c.FirstNamed {
			tell(at)
		}
	}
	c.byName[name] = control
	return control, nil
}

// install gives a control what its slot names, at first and after each reload of the Go code.
func (c *Controls) install(control *tcp.Control, slot *policy.Slot) {
	control.Law = lawOf(slot.Name())
	control.Replace(c.startOf(slot))
}

func lawOf(name string) tcp.Law {
	law, isStock := map[string]tcp.Law{"reno": tcp.Reno, "cubic": tcp.Cubic, "bbr": tcp.BBR, "dctcp": tcp.DCTCP}[name]
	if !isStock {
		return tcp.Custom
	}
	return law
}

// check refuses a control that the run's network cannot have.
func (c *Controls) check(name string, law tcp.Law, at source.Span) error {
	model, mtu := c.config.Model, hidden.Of(c.config).TCP.MTU
	switch {
	case model == netmodels.Delay:
	case model != netmodels.Packet && model != netmodels.MaxMin:
		return source.Errorf(at, "flows with a congestion control need sharing = maxmin, and %s", c.otherSharing()).
			Mendf("write network flow { sharing = maxmin }, or leave congestion out")
	case model == netmodels.MaxMin && (law == tcp.DCTCP || law == tcp.Custom):
		return source.Errorf(at, "network flow has no model of the congestion control %s", name).
			Mendf("use network packet, or choose reno, cubic or bbr")
	case mtu <= tcp.Header:
		return source.Errorf(at, "an mtu of %s leaves no room beside the %d B of headers that TCP has with congestion", say.Data(mtu), tcp.Header).
			Mendf("give the network a larger one; Ethernet's is 1500B")
	}
	return nil
}

func (c *Controls) otherSharing() string {
	if hidden.Of(c.config).Factors != nil {
		return "the platform's <config> chooses SimGrid's model"
	}
	return "the network has another"
}
