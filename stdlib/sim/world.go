package sim

import "github.com/gsl-sim/gsl/stdlib/internal/facts"

// A World is the run that a policy is part of. Every object that a policy is given leads to it.
type World facts.Handle[struct{}]

type world interface {
	Now() float64
	Sites() []*Site
	Hosts() []*Host
	Host(name string) *Host
	FarmHost(farm, index int) *Host
	Link(name string) *Link
	File(name string) *File
	Files(dataset string) []*File
	Route(from, to *Host) []*Link
	Forecast(from, to *Host) (latency, bandwidth float64)
	Random() float64
	Record(name string, value float64, isTime, gauge bool)
	Replicate(*File, []*Site)
}

// behind returns the run's own object for a handle.
func behind[Own, Facts any](h *facts.Handle[Facts]) Own {
	own, made := facts.Owner(h).(Own)
	if !made {
		panic("this object of package sim was not made by a run")
	}
	return own
}

type inhabitant interface{ World() *World }

func (w *World) own() world { return behind[world]((*facts.Handle[struct{}])(w)) }

// Now returns the simulated time.
func (w *World) Now() Time { return Time(w.own().Now()) }

// Sites returns the directory of sites.
func (w *World) Sites() []*Site { return w.own().Sites() }

// Hosts returns all hosts, in farms or not.
func (w *World) Hosts() []*Host { return w.own().Hosts() }

// Host returns the host or router with a name, or nil.
func (w *World) Host(name string) *Host { return w.own().Host(name) }

// Link returns the link with a name, or nil.
func (w *World) Link(name string) *Link { return w.own().Link(name) }

// File returns the file with a name, or nil.
func (w *World) File(name string) *File { return w.own().File(name) }

// Files returns the files of a dataset, in order.
func (w *World) Files(dataset string) []*File { return w.own().Files(dataset) }

// Route returns the links between two hosts. If there is no way, the run fails.
func (w *World) Route(from, to *Host) []*Link { return w.own().Route(from, to) }

// Latency returns that of the route between two hosts. It is infinite if there is no way, or if that is down.
func (w *World) Latency(from, to *Host) Time {
	latency, _ := w.own().Forecast(from, to)
	return Time(latency)
}

// TransferTime predicts a transfer that starts now, as if each link were split evenly between it and the flows that it has.
func (w *World) TransferTime(size Data, from, to *Host) Time {
	latency, bandwidth := w.own().Forecast(from, to)
	if size == 0 {
		return Time(latency)
	}
	return Time(latency + float64(size)/bandwidth)
}

// Random draws a number above 0 and below 1. A process draws from its own stream, and the policies share another.
func (w *World) Random() float64 { return w.own().Random() }

// IntN draws a whole number from 0 to n - 1.
func (w *World) IntN(n int) int {
	if n <= 0 {
		panic("IntN needs a number above 0")
	}
	return min(n-1, int(w.Random()*float64(n)))
}

// Record adds a sample with no unit to a metric.
func (w *World) Record(name string, value float64) { w.own().Record(name, value, false, false) }

// RecordTime adds a time to a metric.
func (w *World) RecordTime(name string, value Time) {
	w.own().Record(name, float64(value), true, false)
}

// Gauge sets a level with no unit, whose statistics are weighted by time.
func (w *World) Gauge(name string, value float64) { w.own().Record(name, value, false, true) }

// Replicate starts copying a file to the sites that lack it, later in this instant, and does not wait for that.
// The copies have the retries of the file's dataset.
func (w *World) Replicate(file *File, to ...*Site) { w.own().Replicate(file, to) }

// A Link is a link of the network.
type Link facts.Handle[struct{}]

type link interface {
	Name() string
	Up() bool
	Figures() (bandwidth, latency float64)
	Flows() int
	Utilization() float64
}

func (l *Link) own() link { return behind[link]((*facts.Handle[struct{}])(l)) }

// Name returns the link's name.
func (l *Link) Name() string { return l.own().Name() }

func (l *Link) String() string { return l.Name() }

// Up reports whether it works.
func (l *Link) Up() bool { return l.own().Up() }

// Bandwidth returns its present bandwidth.
func (l *Link) Bandwidth() Bandwidth {
	bandwidth, _ := l.own().Figures()
	return Bandwidth(bandwidth)
}

// Latency returns its present latency.
func (l *Link) Latency() Time {
	_, latency := l.own().Figures()
	return Time(latency)
}

// Flows returns how many flows share it now, in both directions.
func (l *Link) Flows() int { return l.own().Flows() }

// Utilization returns the share of its bandwidth that has been used since the warm-up, in the busier direction.
func (l *Link) Utilization() float64 { return l.own().Utilization() }
