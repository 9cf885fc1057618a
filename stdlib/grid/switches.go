package grid

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/batch"
)

// switchHost begins to boot a host that is off, or to shut down an idle one that is on.
func (f *Farm) switchHost(index int, on bool) bool {
	h := &f.hosts[index]
	if !f.mayDecide("switch its hosts") {
		return false
	}

	f.reboots = false
	switch {
	case on && h.Power == batch.Off:
		f.passThrough(h, batch.Booting, f.cluster.BootTime, batch.On)
	case !on && h.Power == batch.On && h.tenants.count() == 0:
		f.passThrough(h, batch.ShuttingDown, f.cluster.ShutdownTime, batch.Off)
	default:
		return false
	}
	return true
}

// bootAll is for a stock scheduler that takes over, since it would never switch a host on.
func (f *Farm) bootAll() {
	f.reboots = true
	for i := range f.hosts {
		f.reboot(&f.hosts[i])
	}
}

func (f *Farm) reboot(h *host) {
	if f.reboots && h.Power == batch.Off {
		f.passThrough(h, batch.Booting, f.cluster.BootTime, batch.On)
	}
}

func (f *Farm) passThrough(h *host, passing batch.Power, time float64, final batch.Power) {
	if time == 0 {
		f.setPower(h, final)
		return
	}

	f.setPower(h, passing)
	f.switching++
	f.grid.clock.Set(new(engine.Timer), f.Now()+time, engine.Release, action(func() {
		f.switching--
		f.setPower(h, final)
		f.reboot(h)
		f.wake()
	}))
}

func (f *Farm) setPower(h *host, power batch.Power) {
	h.Power = power
	f.refresh(h)
	if f.grid.watcher != nil {
		f.grid.watcher.HostSwitched(h.node, power)
	}
}
