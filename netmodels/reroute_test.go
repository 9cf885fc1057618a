package netmodels

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/steering"
	"github.com/gsl-sim/gsl/internal/tcp"
)

// A failingMesh is a random graph whose links fail and come back at whole seconds.
type failingMesh struct {
	random   *rand.Rand
	clock    *engine.Clock
	platform *Platform
	network  *Network
	edges    []plainEdge
	toggles  map[*Link][]float64
}

const (
	meshNodes  = 6
	settleTime = 1.5
	lastToggle = 20
)

// newFailingMesh makes a ring with chords, and a last node that hangs on two parallel links.
func newFailingMesh(seed uint64, latency float64) *failingMesh {
	m := &failingMesh{random: rand.New(rand.NewPCG(seed, 19)), clock: engine.NewClock(), platform: NewPlatform(), toggles: map[*Link][]float64{}}
	for i := range meshNodes {
		m.platform.Root().AddNode(fmt.Sprint(i))
	}
	const ring = meshNodes - 1
	ends := [][2]Node{{ring, 0}, {ring, 0}}
	for i := range Node(ring) {
		ends = append(ends, [2]Node{i, (i + 1) % ring})
	}
	for range 3 {
		from := Node(m.random.IntN(ring))
		ends = append(ends, [2]Node{from, (from + 1 + Node(m.random.IntN(ring-1))) % ring})
	}

	for i, pair := range ends {
		l := m.platform.AddLink(fmt.Sprint(i), LinkSpec{Bandwidth: 1e4 * float64(1+m.random.IntN(4)), Latency: latency * float64(m.random.IntN(2))})
		for _, e := range []plainEdge{{pair[0], pair[1], l.Forward()}, {pair[1], pair[0], l.Backward()}} {
			m.platform.Connect(e.from, e.to, []*Channel{e.channel})
			m.edges = append(m.edges, e)
		}
	}
	return m
}

func (m *failingMesh) at(time float64, phase engine.Phase, do func()) {
	m.clock.Set(new(engine.Timer), time, phase, call(do))
}

func (m *failingMesh) start(config Config, ecmp bool) {
	hidden.Of(&config).Steering = &steering.Settings{
		Reroute: true, SettleTime: settleTime, Blocked: func(string, string) {},
		ECMP: ecmp, Draws: engine.NewStream(m.random.Uint64()), Chose: func() {},
	}
	m.network = NewNetwork(m.clock, m.platform, config)
	for _, l := range m.platform.Links() {
		for time := 1.0; time <= lastToggle; time++ {
			if m.random.IntN([]int{10, 3}[len(m.toggles[l])%2]) == 0 {
				m.toggles[l] = append(m.toggles[l], time)
				m.at(time, engine.Change, func() { m.network.SetLinkUp(l, !l.Up()) })
			}
		}
	}
}

// isUp gives the last state of a link that has held for some time.
func (m *failingMesh) isUp(l *Link, now, held float64) bool {
	up, toggles := true, m.toggles[l]
	for i, time := range toggles {
		if time+held <= now && (i+1 == len(toggles) || toggles[i+1] > time+held) {
			up = i%2 == 1
		}
	}
	return up
}

// shortest tries every path over the links that are up, and returns nil if there is none.
func (m *failingMesh) shortest(from, to Node, now, held float64) (channels []*Channel) {
	edges := slices.DeleteFunc(slices.Clone(m.edges), func(e plainEdge) bool { return !m.isUp(e.channel.link, now, held) })
	path, _ := bestPath(edges, from, to)
	for _, i := range path {
		channels = append(channels, edges[i].channel)
	}
	return channels
}

func (m *failingMesh) twoNodes() (from, to Node) {
	order := m.random.Perm(meshNodes)
	return Node(order[0]), Node(order[1])
}

func (m *failingMesh) run() {
	for m.clock.Advance(1e6) {
		m.clock.Step()
	}
}

// byHand moves a lone transfer in steps of half a second.
func (m *failingMesh) byHand(t *Transfer, start float64) (end float64, failure Failure, bytes map[*Channel]float64) {
	bytes = map[*Channel]float64{}
	for now, left := start, t.Size; ; now += 0.5 {
		route := m.shortest(t.From, t.To, now, settleTime)
		if route == nil && m.shortest(t.From, t.To, now, 0) == nil {
			return now, LinkDown, bytes
		}
		if route == nil || slices.ContainsFunc(route, func(c *Channel) bool { return !m.isUp(c.link, now, 0) }) {
			continue
		}

		rate := (&Route{Channels: route}).Bottleneck().bandwidth
		moved := min(left, rate/2)
		for _, c := range route {
			bytes[c] += moved
		}
		left -= moved
		if left == 0 {
			return now + moved/rate, NoFailure, bytes
		}
	}
}

func TestALoneTransferFollowsTheSettledRoutes(t *testing.T) {
	for seed := range uint64(600) {
		m := newFailingMesh(seed, 0)
		m.start(Config{Model: []Model{MaxMin, Delay}[seed%2]}, false)
		start, end := float64(m.random.IntN(10)), math.NaN()
		transfer := &Transfer{Size: 1e5 + 1e5*m.random.Float64(), Weight: 1, Done: call(func() { end = m.clock.Now() })}
		transfer.From, transfer.To = m.twoNodes()
		m.at(start, engine.Act, func() { _ = m.network.Start(transfer) })
		m.run()

		wantEnd, wantFailure, wantBytes := m.byHand(transfer, start)
		if !(math.Abs(end-wantEnd) < 1e-9) || transfer.Failure != wantFailure {
			t.Fatalf("seed %d: ended at %v with failure %d, want %v and %d", seed, end, transfer.Failure, wantEnd, wantFailure)
		}
		for _, e := range m.edges {
			if !(math.Abs(e.channel.bytes-wantBytes[e.channel]) < 1e-3) {
				t.Fatalf("seed %d: %s carried %v, want %v", seed, e.channel.Name(), e.channel.bytes, wantBytes[e.channel])
			}
		}
	}
}

func TestEqualPathsAreShortestAndWork(t *testing.T) {
	for seed := range uint64(100) {
		m := newFailingMesh(seed, 0.25)
		m.start(Config{}, true)
		for now := 0.75; now < lastToggle; now++ {
			m.at(now, engine.Act, func() {
				from, to := m.twoNodes()
				want, got := Route{Channels: m.shortest(from, to, now, settleTime)}, Route{}
				m.network.seek(&got, from, to, course{settledLinks, m.network.newKey()})
				down := slices.ContainsFunc(got.Channels, func(c *Channel) bool { return !m.isUp(c.link, now, settleTime) })
				if down || len(got.Channels) != len(want.Channels) || got.Latency() != want.Latency() {
					t.Fatalf("seed %d at %v: got %v, want the like of %v", seed, now, got, want)
				}
			})
		}
		m.run()
	}
}

// The oracle is the tree's usual routing, which takes each of the equal paths at some offset.
func TestAFatTreeTakesEveryPathThatWorks(t *testing.T) {
	for seed := range uint64(60) {
		random, p := rand.New(rand.NewPCG(seed, 19)), NewPlatform()
		zone := p.Root().AddZone("tree")
		zone.AddNodes(Series{Prefix: "h", Count: 12})
		zone.MakeFatTree([]Tier{{2, 1, 1}, {3, 2, 1}, {2, 3, 1}}, 0, Cluster{Link: LinkSpec{Bandwidth: 1}, Limiter: float64(seed % 2)})
		tree, _ := zone.router.(*fatTree)
		from, to := Node(random.IntN(12)), Node(random.IntN(12))

		equal := make([]Route, 6)
		for tree.offset = range equal {
			_ = p.Route(&equal[tree.offset], from, to)
		}
		for _, l := range p.Links() {
			l.traits = new(*l.traits)
			l.avoided = random.IntN(10) == 0
		}
		want, got := map[string]bool{}, map[string]bool{}
		for _, route := range equal {
			if settledLinks.firstBarred(route.Channels) == nil {
				want[fmt.Sprint(route)] = true
			}
		}

		for key := range uint64(100) {
			var route Route
			found := p.steer(&route, from, to, course{settledLinks, key}, nil)
			if found != (len(want) > 0) || found && !want[fmt.Sprint(route)] {
				t.Fatalf("seed %d, key %d: got %v, want one of %v", seed, key, route, want)
			}
			if found {
				got[fmt.Sprint(route)] = true
			}
		}
		if len(got) != len(want) {
			t.Fatalf("seed %d: took %d of %d paths", seed, len(got), len(want))
		}
	}
}

// Under flows and delays, what leaves a node less what enters it is what its own transfers have moved. Under packets, all that was delivered has entered, and interp has their full account.
func TestEveryByteIsAccountedForUnderFailures(t *testing.T) {
	for seed := range uint64(480) {
		m, config := newFailingMesh(seed, 0.01), meshConfigs()[seed%6]
		m.start(config, seed/6%2 == 0)
		sent, received, ended := make([]float64, meshNodes), make([]float64, meshNodes), 0

		const transfers = 8
		for range transfers {
			transfer := m.addTransfer()
			done := transfer.Done
			transfer.Done = call(func() {
				done.Fire()
				ended++
				sent[transfer.From] += transfer.onWire(transfer.Size - transfer.left)
				received[transfer.To] += transfer.onWire(transfer.Size - transfer.left)
				cutOff := m.shortest(transfer.From, transfer.To, m.clock.Now(), 0) == nil
				if transfer.Failure == NoFailure && transfer.left > 1e-6 || transfer.Failure == LinkDown && !cutOff {
					t.Fatalf("seed %d: failure %d with %v left at %v", seed, transfer.Failure, transfer.left, m.clock.Now())
				}
			})
		}
		m.run()

		if ended != transfers || m.network.connected != 0 || m.network.unsettled != 0 {
			t.Fatalf("seed %d: %d ended, %d are connected, %d links unsettled", seed, ended, m.network.connected, m.network.unsettled)
		}
		out, in := make([]float64, meshNodes), make([]float64, meshNodes)
		for _, e := range m.edges {
			bytes, _ := m.network.Usage(e.channel)
			out[e.from] += bytes
			in[e.to] += bytes
			if m.network.flowsOn(e.channel) != 0 {
				t.Fatalf("seed %d: %s still has flows", seed, e.channel.Name())
			}
			l := e.channel.ledger()
			if l != nil && (l.timeline != nil || l.active.terms != 0 || l.floors.terms != 0) {
				t.Fatalf("seed %d: %s is still booked", seed, e.channel.Name())
			}
		}
		for i := range meshNodes {
			balanced := math.Abs(out[i]-in[i]-sent[i]+received[i]) < 1e-3
			if in[i] < received[i]-1e-3 || config.Model != Packet && !balanced {
				t.Fatalf("seed %d: node %d has %v out and %v in, but sent %v and received %v", seed, i, out[i], in[i], sent[i], received[i])
			}
		}
	}
}

// addTransfer starts one at a random time. Some have streams, a guarantee or a later start, and some are paused for a while.
func (m *failingMesh) addTransfer() *Transfer {
	running := false
	t := &Transfer{Size: 1e5 * m.random.Float64(), Weight: 1, Done: call(func() { running = false })}
	t.From, t.To = m.twoNodes()
	start := 15 * m.random.Float64()

	var service Service
	switch m.random.IntN(6) {
	case 0:
		hidden.Of(&service).Streams = 3
	case 1:
		service.Rate, service.Start = 4e3, start+float64(m.random.IntN(3))
	case 2:
		service.Start = start + 2
	case 3:
		service.Timed, service.Deadline = true, 12
	case 4:
		service.Rate = 4e3 * float64(m.random.IntN(2))
		pause := start + 3*m.random.Float64()
		for i, act := range []func(*Transfer){m.network.Pause, m.network.Resume} {
			m.at(pause+3*float64(i), engine.Act, func() {
				if running {
					act(t)
				}
			})
		}
	}
	t.Serve(service)
	m.at(start, engine.Act, func() { running = m.network.Start(t) == nil })
	return t
}

func meshConfigs() []Config {
	plain := Config{
		Admit: func(*Transfer, *Booking) bool { return true }, Enforce: true,
		Buffers: func(*Link) (none [2]*Buffer) { return none },
		Packets: PacketConfig{
			MTU: 1000, Transport: TCP, Buffer: &Buffer{Limit: 20},
			Window: 100, InitialWindow: 2, Threshold: 100, MinRTO: 0.2, InitialRTO: 1, Retries: 15,
		},
	}
	configs := slices.Repeat([]Config{plain}, 6)
	for i, model := range []Model{MaxMin, LV08, Delay, Packet, MaxMin, Delay} {
		configs[i].Model = model
	}
	hidden.Of(&configs[4]).TCP = tcp.Settings{Control: &tcp.Control{}, MTU: 1000, Window: 1e6, Handshake: true, InitialWindow: 10, Threshold: math.Inf(1), MinRTO: 0.2, Retries: 15}
	configs[5].LogP = &LogP{Gap: 0.05, Message: 1000}
	return configs
}
