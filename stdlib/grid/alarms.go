package grid

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/engine"
)

// mostIdleAlarms in a row, with no change on the farm, show a scheduler that only keeps time. Its next is no reason to hope.
const mostIdleAlarms = 1_000_000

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
