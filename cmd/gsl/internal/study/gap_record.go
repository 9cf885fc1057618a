package study

import (
	"cmp"
	"maps"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/gsl-sim/gsl/internal/features/links"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/netmodels"
)

// What a gap keeps of a run, beyond what every study does.

const (
	tailSuffix  = ".p95"
	countSuffix = ".count"
	mostLinks   = 200 // in a record
)

// An effort is what a run has cost, and what its traffic comes to as packets.
type effort struct {
	CPU float64 `json:"cpu"` // seconds
	// Packets counts those with data, and Crossings each of them once for every link on its way.
	Packets   float64 `json:"packets"`
	Crossings float64 `json:"crossings"`
	// NewReno says that a transfer went by TCP with no congestion control.
	NewReno bool `json:"newreno,omitempty"`
}

// A meter follows one run, on the goroutine that makes it.
type meter struct {
	effort
	began     time.Duration
	run       *kernel.Run
	topology  *topology.Topology
	durations float64 // of the transfers that were done after the warm-up
	done      float64
}

func startMeter() *meter {
	runtime.LockOSThread() // so that the thread's time is the run's
	return &meter{began: threadTime()}
}

func (m *meter) stop(record *Record) {
	m.CPU = (threadTime() - m.began).Seconds()
	runtime.UnlockOSThread()
	record.Effort = new(m.effort)
}

func (m *meter) follow(run *kernel.Run) {
	m.run = run
	m.topology = kernel.State[topology.Topology](run)
	kernel.State[transfers.Transfers](run).Ended.Add(m.noteTransfer)
}

func (m *meter) payload() float64 { return max(1, hidden.Of(&m.topology.Config).TCP.Payload()) }

func (m *meter) noteTransfer(t *transfers.Transfer, status transfers.Status) {
	now := m.run.Clock.Now()
	if status == transfers.Done && now >= m.run.Warmup {
		m.durations += now - t.Begins()
		m.done++
	}
	if t.From == t.To || status == transfers.Rejected {
		return
	}

	m.Packets += max(1, math.Ceil(t.Delivered()/m.payload()))
	config, service := &m.topology.Config, t.Service()
	isTCP := cmp.Or(service.Transport, config.Packets.Transport) == netmodels.TCP
	m.NewReno = m.NewReno || isTCP && !hidden.Of(m.topology.Network).HasControl(&t.Transfer)
}

// takeFigures adds those in which the models may differ though the means agree.
func (m *meter) takeFigures(record *Record, result *interp.Result) {
	for _, name := range slices.Sorted(maps.Keys(result.Metrics)) {
		metric := result.Metrics[name]
		record.add(name+tailSuffix, ofTail, metric.Unit, float64(metric.P95))
		if !metric.Gauge {
			record.add(name+countSuffix, ofCount, "", float64(metric.Count))
		}
	}
	record.add("transfers.duration", ofRun, "s", m.durations/m.done)

	uses := kernel.State[links.Links](m.run)
	shown := m.topology.Model.Links()
	if len(shown) > mostLinks {
		shown = m.topology.NamedLinks
	}
	for _, link := range shown[:min(len(shown), mostLinks)] {
		record.add(link.Name()+".utilization", ofLink, "", uses.Utilization(link))
	}

	// The links count background traffic too, but only from the warm-up on.
	carried := 0.0
	for _, link := range m.topology.Model.Links() {
		use := uses.UseOf(link)
		carried += use.Forward.Bytes + use.Backward.Bytes
	}
	if result.End > result.Warmup {
		carried *= result.End / (result.End - result.Warmup)
	}
	m.Crossings = max(m.Packets, carried/m.payload())
}
