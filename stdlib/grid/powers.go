package grid

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// What a scheduler may do beside starting jobs.

// mostPreemptions of one job at one instant is far more than any scheduler that comes to rest needs.
const mostPreemptions = 100

// mostHalfLives keeps a scheduler that makes a new one at each call from filling the memory.
const mostHalfLives = 16

// mostIdleAlarms in a row, with no change on the farm, show a scheduler that only keeps time. Its next is no reason to hope.
const mostIdleAlarms = 1_000_000

// powers is what a farm keeps for those.
type powers struct {
	alarm      engine.Timer
	alarms     []float64 // that are to come, latest first
	idleAlarms int       // since the farm last changed
	wakesOnEnd bool
	preempted  []*Job // in this pass
	ledgers    []*batch.Ledger
	switching  int  // hosts that are booting or shutting down
	reboots    bool // those that are shutting down are to come back
}

func (f *Farm) offerPowers() {
	known := f.known()
	known.StartOn = f.startOnHosts
	known.Preempt = f.preempt
	known.WakeAt = f.wakeAt
	known.WakeOnEnd = func() { f.wakesOnEnd = true }
	known.Ledger = f.ledger
	known.Switch = f.switchHost
	known.Slurm = f.runSlurm
	known.Misuse = func(message, mend string) { panic(misuse(message, mend)) }
}

// mayDecide blames the scheduler unless it is being asked.
func (f *Farm) mayDecide(what string) bool {
	if !f.deciding {
		f.grid.blame(f.scheduledAt, "scheduler", "of %s is the only one that may %s, and only while it is being asked", f.Name, what)
	}
	return f.deciding
}

func (f *Farm) wakeAt(time float64) {
	if !(time > f.Now()) {
		panic(misuse(fmt.Sprintf("WakeAt is given the time %v, and it is %v now", time, f.Now()), "give it a later time, such as that of the next full minute"))
	}
	at, known := slices.BinarySearchFunc(f.alarms, time, func(a, b float64) int { return cmp.Compare(b, a) })
	if known || math.IsInf(time, 1) {
		return
	}
	f.alarms = slices.Insert(f.alarms, at, time)
	f.setAlarm()
}

func (f *Farm) setAlarm() {
	if len(f.alarms) > 0 {
		f.grid.clock.Set(&f.alarm, f.alarms[len(f.alarms)-1], engine.Act, (*alarm)(f))
	}
}

// alarm is a farm as the timer of WakeAt sees it.
type alarm Farm

func (a *alarm) Fire() {
	f := (*Farm)(a)
	f.alarms = f.alarms[:len(f.alarms)-1]
	f.idleAlarms++
	f.setAlarm()
	f.callScheduler()
}

// forgetScheduler drops what the last one has asked for.
func (f *Farm) forgetScheduler() {
	f.grid.clock.Cancel(&f.alarm)
	f.alarms = nil
	f.wakesOnEnd = false
	f.reboots = false
}

// awaitsTime reports whether jobs wait here for something that time alone will bring.
func (f *Farm) awaitsTime() bool {
	awaitsAlarm := len(f.alarms) > 0 && f.idleAlarms < mostIdleAlarms
	return f.Queued() > 0 && (awaitsAlarm || f.switching > 0 || len(f.known().Closures) > 0 || f.slurm.passDue)
}

func (f *Farm) preempt(public *sim.Job) {
	j := jobBehind(public)
	if !f.mayDecide("preempt its jobs") {
		return
	}
	if j == nil || j.Farm != f || j.phase <= Queued || j.phase == Ended {
		f.grid.blame(f.scheduledAt, "scheduler", "preempted a job that is not running on %s", f.Name)
		return
	}

	j.preemptions++
	j.inARow++
	if j.Started < f.Now() {
		j.inARow = 1
	}
	if j.inARow > mostPreemptions {
		f.grid.blame(f.scheduledAt, "scheduler", "has started and preempted job %d more than %d times at one instant", j.ID, mostPreemptions)
		return
	}
	j.withdraw(Held)
	f.preempted = append(f.preempted, j)
}

// requeue waits for the end of a pass, since the scheduler may be going through the queue.
func (f *Farm) requeue() {
	for _, j := range f.preempted {
		switch {
		case j.phase != Held:
		case j.Suspended():
			j.course.parked = true
		default:
			j.queueAt(f)
		}
	}
	f.preempted = nil
}

// ledger returns the one for a half-life. A new one has the jobs that are running, from their starts.
func (f *Farm) ledger(halfLife float64) *batch.Ledger {
	for _, ledger := range f.ledgers {
		if ledger.HalfLife == halfLife {
			return ledger
		}
	}
	if !(halfLife > 0) {
		panic(misuse(fmt.Sprintf("a half-life must be more than 0, and this is %v", halfLife), "give one in seconds, or math.Inf(1) for usage that does not decay"))
	}
	if len(f.ledgers) == mostHalfLives {
		panic(misuse(fmt.Sprintf("usage is asked for with more than %d half-lives", mostHalfLives), "keep to the same few at each call"))
	}

	ledger := batch.NewLedger(halfLife)
	for _, j := range f.runningByStart() {
		ledger.Add(&j.spec.Terms, j.hosts().Cores, j.Started)
	}
	f.ledgers = append(f.ledgers, ledger)
	return ledger
}

func (f *Farm) runningByStart() []*Job {
	running := make([]*Job, len(f.Running))
	for i, public := range f.Running {
		running[i] = jobBehind(public)
	}
	slices.SortStableFunc(running, func(a, b *Job) int { return cmp.Compare(a.Started, b.Started) })
	return running
}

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
	case !on && h.Power == batch.On && len(h.jobs) == 0:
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

// Reserve keeps jobs off some of the farm's hosts for a time. No job starts on them that is due after that has begun.
func (f *Farm) Reserve(closure backfill.Closure) {
	if closure.End <= f.Now() {
		return
	}
	known := f.known()
	at := sort.Search(len(known.Closures), func(i int) bool { return known.Closures[i].Start > closure.Start })
	known.Closures = slices.Insert(known.Closures, at, closure)
	f.closuresChanged()

	f.grid.clock.Set(new(engine.Timer), closure.End, engine.Release, action(func() {
		known.Closures = slices.DeleteFunc(known.Closures, func(c backfill.Closure) bool { return c.End <= f.Now() })
		f.closuresChanged()
	}))
}

func (f *Farm) closuresChanged() {
	f.known().Changes++
	if f.slurm.Controller != nil {
		f.slurm.Touch()
	}
	f.wake()
}

func (f *Farm) noteEnd(j *Job) {
	f.known().Ended = append(f.known().Ended, &j.public)
}
