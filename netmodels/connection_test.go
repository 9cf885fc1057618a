package netmodels

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/tcp"
)

// A connectionTrial is flows of TCP on a random platform, whose figures span many orders of size.
type connectionTrial struct {
	*testing.T
	seed    uint64
	random  *rand.Rand
	clock   *engine.Clock
	network *Network
	nodes   int
	ended   int
}

func (t *connectionTrial) between(low, high float64) float64 {
	return low * math.Pow(high/low, t.random.Float64())
}

func (t *connectionTrial) orZero(value float64) float64 { return value * float64(t.random.IntN(2)) }

func newConnectionTrial(test *testing.T, seed uint64) *connectionTrial {
	t := &connectionTrial{T: test, seed: seed, random: rand.New(rand.NewPCG(seed, 18)), clock: engine.NewClock()}
	p := NewPlatform()
	t.nodes = 2 + t.random.IntN(5)
	for i := range t.nodes {
		p.Root().AddNode(fmt.Sprint(i))
	}
	for i := 1; i < t.nodes; i++ {
		l := p.AddLink(fmt.Sprint(i), LinkSpec{
			Bandwidth: t.between(1e4, 1e11), Latency: t.orZero(t.between(1e-6, 1)),
			Duplex: []Duplex{FullDuplex, FullDuplex, Shared, FatPipe}[t.random.IntN(4)],
			Buffer: &Buffer{Limit: int(t.between(1, 1e6)), Loss: t.orZero(t.orZero(t.between(1e-9, 0.1)))},
		})
		other := Node(t.random.IntN(i))
		p.Connect(Node(i), other, []*Channel{l.Forward()})
		p.Connect(other, Node(i), []*Channel{l.Backward()})
	}

	mtu := t.between(100, 1e4)
	config := Config{Buffers: func(*Link) (none [2]*Buffer) { return none }}
	hidden.Of(&config).TCP = tcp.Settings{
		Control: &tcp.Control{Law: tcp.Law(seed % 3)}, MTU: mtu, Window: t.between(mtu, 1e10), Handshake: seed%2 == 0,
		InitialWindow: math.Floor(t.between(1, 100)), Threshold: []float64{1, 30, math.Inf(1), math.Inf(1)}[t.random.IntN(4)], MinRTO: 0.2, Retries: 100,
	}
	t.network = NewNetwork(t.clock, p, config)
	return t
}

func (t *connectionTrial) at(time float64, do func()) {
	t.clock.Set(new(engine.Timer), time, engine.Act, call(do))
}

// start begins a transfer. On a constant platform, that cannot beat the latency and the narrowest link.
func (t *connectionTrial) start(constant bool) {
	from := t.random.IntN(t.nodes)
	x := &Transfer{From: Node(from), To: Node((from + 1 + t.random.IntN(t.nodes-1)) % t.nodes), Size: t.between(1, 1e13), Weight: 1}
	var service Service
	hidden.Of(&service).Streams = int(t.orZero(t.between(1, 100)))
	x.Serve(service)
	if t.random.IntN(4) == 0 {
		x.Constrain(Constraints{Limit: t.between(1e3, 1e9)})
	}
	err := t.network.Start(x)
	if err != nil {
		t.Fatal(err)
	}

	narrowest, _ := x.leastBandwidth()
	earliest := t.clock.Now() + x.latency + x.Size/narrowest/float64(x.streams())
	x.Done = call(func() {
		t.ended++
		if constant && (t.clock.Now() < earliest*(1-1e-9) || x.Failure != NoFailure) {
			t.Fatalf("seed %d: it ends at %v with the failure %d, and cannot before %v", t.seed, t.clock.Now(), x.Failure, earliest)
		}
	})
}

func (t *connectionTrial) disturb() {
	n, later := t.network, t.clock.Now()+t.between(1e-3, 100)
	link := n.platform.links[t.random.IntN(len(n.platform.links))]
	switch t.random.IntN(5) {
	case 0:
		n.SetBandwidth(link, t.orZero(t.between(1e4, 1e11)))
		t.at(later, func() { n.SetBandwidth(link, 1e8) })
	case 1:
		n.SetLatency(link, t.between(1e-6, 1))
	case 2:
		n.SetLinkUp(link, false)
		t.at(t.clock.Now(), func() { n.SetLinkUp(link, true) })
	default:
		if len(n.live) > 0 {
			x := n.live[t.random.IntN(len(n.live))]
			n.Pause(x)
			t.at(later, func() { n.Resume(x) })
		}
	}
}

func (t *connectionTrial) checkEmpty() {
	for _, both := range t.network.byLink {
		for side := 0; both != nil && side < 2; side++ {
			c := &both[side]
			if c.streams != 0 || c.load != 0 || c.claims != 0 || c.queuers != 0 || len(c.members) > 0 {
				t.Fatalf("seed %d: a crowd is left with %+v", t.seed, *c)
			}
		}
	}
}

func TestFlowsOfTCPEndInAHandfulOfEventsAndLeaveNothing(t *testing.T) {
	const transfers, handful = 30, 20
	for seed := range uint64(1500) {
		trial, constant := newConnectionTrial(t, seed), seed%5 < 3
		for range transfers {
			trial.at(trial.orZero(trial.between(1e-3, 1e3)), func() { trial.start(constant) })
			if !constant {
				trial.at(trial.between(1e-3, 1e3), trial.disturb)
			}
		}
		for trial.clock.Advance(math.Inf(1)) {
			for due := true; due; {
				due = trial.clock.Step()
			}
		}

		if trial.ended != transfers || constant && trial.clock.Events() > transfers*handful {
			t.Fatalf("seed %d: %d transfers have ended, in %d events", seed, trial.ended, trial.clock.Events())
		}
		trial.checkEmpty()
	}
}
