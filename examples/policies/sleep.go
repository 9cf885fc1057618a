package policies

import "github.com/gsl-sim/gsl/stdlib/sim"

const idleLimit sim.Time = 10 * 60

// idleSince has the hosts that are up and have no job.
var idleSince = map[*sim.Host]sim.Time{}

// Sleepy is a scheduler. It starts jobs in order, boots hosts for those that are left,
// and switches a host off when it has been idle for a while.
func Sleepy(farm *sim.Farm, queue []*sim.Job) {
	farm.WakeOnEnd()
	for len(queue) > 0 && farm.Start(queue[0]) {
		queue = queue[1:]
	}
	bootFor(farm, queue)

	for _, host := range farm.Hosts() {
		since, wasIdle := idleSince[host]
		switch {
		case len(queue) > 0 || !host.Up() || host.Load() > 0:
			delete(idleSince, host)
		case !wasIdle:
			idleSince[host] = farm.Now()
			farm.WakeAt(farm.Now() + idleLimit)
		case farm.Now() >= since+idleLimit:
			host.SwitchOff()
			delete(idleSince, host)
		}
	}
}

// bootFor switches hosts on until the queue will have its cores.
func bootFor(farm *sim.Farm, queue []*sim.Job) {
	lacking := -farm.FreeCores()
	for _, job := range queue {
		lacking += job.Cores()
	}
	for _, host := range farm.Hosts() {
		if host.Booting() {
			lacking -= host.Cores()
		}
	}
	for _, host := range farm.Hosts() {
		if lacking > 0 && host.SwitchOn() {
			lacking -= host.Cores()
		}
	}
}
