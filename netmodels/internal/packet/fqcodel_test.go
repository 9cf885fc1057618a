package packet

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/hidden"
)

const (
	oracleRate = 1e6
	oracleMTU  = 1500
)

type datagram struct {
	number, flow int
	at, size     float64
}

// rfcQueue is a queue with the variables of RFC 8289, section 5.
type rfcQueue struct {
	packets              []datagram
	credits              float64
	firstAbove, dropNext float64
	count, lastCount     int
	dropping             bool
}

func (q *rfcQueue) bytes() (sum float64) {
	for _, d := range q.packets {
		sum += d.size
	}
	return sum
}

// rfcScheduler follows section 4 of RFC 8290 step by step, with a queue for each flow.
type rfcScheduler struct {
	*Buffer
	queues        []*rfcQueue
	fresh, old    []*rfcQueue
	early, forced int64
}

func (s *rfcScheduler) enqueue(d datagram) {
	q := s.queues[d.flow]
	q.packets = append(q.packets, d)
	if !slices.Contains(s.fresh, q) && !slices.Contains(s.old, q) {
		s.fresh = append(s.fresh, q)
		q.credits = hidden.Of(s).Quantum
	}

	total := 0
	fattest := q
	for _, other := range s.queues {
		total += len(other.packets)
		if other.bytes() > fattest.bytes() || other.bytes() == fattest.bytes() && other.packets[0].at < fattest.packets[0].at {
			fattest = other
		}
	}
	if total > s.Limit {
		half := min(64, int(math.Ceil(float64(len(fattest.packets))/2)))
		fattest.packets = fattest.packets[half:]
		s.forced += int64(half)
	}
}

func (s *rfcScheduler) dequeue(now float64) *datagram {
	for len(s.fresh)+len(s.old) > 0 {
		from := &s.old
		if len(s.fresh) > 0 {
			from = &s.fresh
		}
		q := (*from)[0]
		if q.credits <= 0 {
			q.credits += hidden.Of(s).Quantum
			*from = (*from)[1:]
			s.old = append(s.old, q)
			continue
		}

		d := s.codel(q, now)
		if d != nil {
			q.credits -= d.size
			return d
		}
		*from = (*from)[1:]
		if from == &s.fresh {
			s.old = append(s.old, q)
		}
	}
	return nil
}

func (s *rfcScheduler) head(q *rfcQueue, now float64) (d *datagram, okToDrop bool) {
	if len(q.packets) == 0 {
		q.firstAbove = 0
		return nil, false
	}
	d = &q.packets[0]
	q.packets = q.packets[1:]
	switch {
	case now-d.at < s.Target || q.bytes() <= oracleMTU:
		q.firstAbove = 0
	case q.firstAbove == 0:
		q.firstAbove = now + s.Interval
	default:
		okToDrop = now >= q.firstAbove
	}
	return d, okToDrop
}

func (s *rfcScheduler) codel(q *rfcQueue, now float64) *datagram {
	d, okToDrop := s.head(q, now)
	if q.dropping {
		q.dropping = okToDrop
		for q.dropping && now >= q.dropNext {
			s.early++
			q.count++
			d, q.dropping = s.head(q, now)
			// RFC 8289 skips this if the spell has just ended. Our CoDel does not, and so remembers a spell for one gap longer.
			q.dropNext += s.Interval / math.Sqrt(float64(q.count))
		}
	} else if okToDrop {
		s.early++
		d, _ = s.head(q, now)
		q.dropping = true
		delta := q.count - q.lastCount
		q.count = 1
		if delta > 1 && now-q.dropNext < 16*s.Interval {
			q.count = delta
		}
		q.dropNext = now + s.Interval/math.Sqrt(float64(q.count))
		q.lastCount = q.count
	}
	return d
}

// run returns the datagrams that get through, each with the time when it has.
func (s *rfcScheduler) run(arrivals []datagram) (through []datagram) {
	free := math.Inf(1) // while the link is idle
	send := func(now float64) {
		free = math.Inf(1)
		d := s.dequeue(now)
		if d != nil {
			free = now + d.size/oracleRate
			through = append(through, datagram{d.number, d.flow, free, d.size})
		}
	}
	for _, d := range arrivals {
		for free <= d.at {
			send(free)
		}
		s.enqueue(d)
		if math.IsInf(free, 1) {
			send(d.at)
		}
	}
	for !math.IsInf(free, 1) {
		send(free)
	}
	return through
}

// randomArrivals has heavy and light flows, and spells above and below the link's rate.
func randomArrivals(random *rand.Rand, flows int) (arrivals []datagram) {
	var now, load float64
	for number := range 4000 {
		if number%400 == 0 {
			load = 0.3 + 2.5*random.Float64()
		}
		now += random.ExpFloat64() * 1000 / oracleRate / load
		size := min(oracleMTU, float64(40+random.IntN(2200)))
		arrivals = append(arrivals, datagram{number, random.IntN(1 + random.IntN(flows)), now, size})
	}
	return arrivals
}

func fqLine(b *bench, buffer *Buffer) *Way {
	buffer.SetPolicy(FQCoDel, nil)
	return b.add(LineSpec{Buffers: [2]*Buffer{buffer, buffer}}, oracleRate, 0).Way(0)
}

func TestFQCoDelSendsWhatTheRFCSends(t *testing.T) {
	var early, forced int64
	for seed := range uint64(100) {
		b := newBench(seed)
		random := rand.New(rand.NewPCG(seed, 3))
		buffer := &Buffer{Limit: 1 + random.IntN(1+random.IntN(400)), Target: 0.005}
		hidden.Of(buffer).Quantum = float64(100 + random.IntN(3000))
		buffer.Interval = 0.02 + 0.1*random.Float64()
		way := fqLine(b, buffer)

		var got []datagram
		tap := &Buffer{Limit: 1}
		tap.SetPolicy(Custom, func(*Queue) func(*Arrival) Verdict {
			return func(k *Arrival) Verdict {
				got = append(got, datagram{int(k.seq), int(k.conn.id - 1), b.clock.Now(), k.size})
				return Drop
			}
		})
		path := Path{Ways: []*Way{way, b.add(LineSpec{Buffers: [2]*Buffer{tap, tap}}, oracleRate, 0).Way(0)}}

		oracle := &rfcScheduler{Buffer: buffer}
		var conns []*Conn
		for range 1 + random.IntN(20) {
			conns = append(conns, b.Open(Request{Weight: 1, Transport: steady}, path, Path{}))
			oracle.queues = append(oracle.queues, new(rfcQueue))
		}
		arrivals := randomArrivals(random, len(conns))
		for _, d := range arrivals {
			b.clock.Set(new(engine.Timer), d.at, engine.Act, handler(func() {
				k := b.newPacket(conns[d.flow], int64(d.number), d.size, 0)
				k.hop.port.offer(k, d.at)
			}))
		}
		b.runUntil(math.Inf(1), func() {})

		want := oracle.run(arrivals)
		for i := range min(len(got), len(want)) {
			if got[i] != want[i] {
				t.Fatalf("seed %d: departure %d is %v, want %v", seed, i, got[i], want[i])
			}
		}
		counts := way.Counts()
		if len(got) != len(want) || counts.Early != oracle.early || counts.Forced != oracle.forced {
			t.Fatalf("seed %d: %d sent and %d + %d dropped, want %d and %d + %d", seed, len(got), counts.Early, counts.Forced, len(want), oracle.early, oracle.forced)
		}
		early += oracle.early
		forced += oracle.forced
	}
	if early < 1000 || forced < 1000 {
		t.Errorf("the cases have only %d early and %d forced drops", early, forced)
	}
}

func TestFQCoDelAllocatesNothingAmongThousandsOfFlows(t *testing.T) {
	b := newBench(1)
	way := fqLine(b, &Buffer{Limit: 3000})
	for range 5000 {
		b.NewSteady(Path{Ways: []*Way{way}}, "").SetRate(oracleRate / 1000)
	}
	until := 0.0
	allocations := testing.AllocsPerRun(1, func() {
		until += 60
		b.runUntil(until, func() {})
	})

	counts := way.Counts()
	if allocations > 10 || counts.Forced < 100_000 {
		t.Errorf("%v allocations, with %d packets sent and %d dropped", allocations, counts.Packets, counts.Forced)
	}
}

func TestFQCoDelForgetsPastConnectionsWhileNewOnesTakeAllTurns(t *testing.T) {
	b := newBench(1)
	b.Timeout = 0
	way := fqLine(b, &Buffer{Limit: 10})
	for i := range 10_000 {
		b.clock.Set(new(engine.Timer), float64(i)*500/oracleRate, engine.Act, handler(func() {
			var c *Conn
			c = b.Open(Request{Size: 1000, Weight: 1, Transport: UDP, Done: handler(func() { c.Close() })}, Path{Ways: []*Way{way}}, Path{})
			c.Start()
		}))
	}

	most := 0
	b.runUntil(math.Inf(1), func() { most = max(most, len(way.port.flows.given)) })
	if most > 2*firstSweep || way.Counts().Packets < 5000 {
		t.Errorf("up to %d flows, with %d packets sent", most, way.Counts().Packets)
	}
}

// A transfer that has lost its guarantee keeps its own lane, and competes with the flows for room.
func TestFQCoDelSharesItsRoomWithLanesOutsideIt(t *testing.T) {
	b := newBench(1)
	way := fqLine(b, &Buffer{Limit: 4})
	path := Path{Ways: []*Way{way}}
	plain := b.Open(Request{Weight: 1, Transport: steady}, path, Path{})
	late := b.Open(Request{Weight: 1, Guarantee: 1000, Transport: steady}, path, Path{})
	late.Forfeit()

	offer := func(c *Conn, packets int) {
		for range packets {
			way.port.offer(b.newPacket(c, 0, oracleMTU, 0), b.clock.Now())
		}
	}
	offer(plain, 5)
	offer(late, 1)
	b.clock.Set(new(engine.Timer), 0.001, engine.Act, handler(func() {
		bytes, age := (*Queue)(way.port).Backlog()
		if plain.Losses != 2 || late.Losses != 0 || bytes != 3*oracleMTU || age != 0.001 {
			t.Errorf("%d and %d packets lost; %v bytes have waited for up to %v", plain.Losses, late.Losses, bytes, age)
		}
	}))
	b.runUntil(1, func() {})

	offer(late, 5)
	offer(plain, 1)
	b.runUntil(math.Inf(1), func() {})
	counts := way.Counts()
	if plain.Losses != 3 || late.Losses != 0 || counts.Packets != 9 || counts.LongestQueue != 4 {
		t.Errorf("%d and %d packets lost, and %+v", plain.Losses, late.Losses, counts)
	}
}
