package interp

import (
	"fmt"
	"math"
	"testing"
)

// The ends hang on links that neither fail nor fill, whose counts are therefore all that was sent and all that arrived.
// Sizes are whole packets, so every packet on the way out has 1,000 B under plain TCP with one stream, and under UDP.
const failingPacketMesh = `
network packet { reroute = 0.2s, multipath = ecmp, mtu = 1000B, buffer = short%s }
buffer short { limit = 10 }
buffer long { limit = 1000000 }
host source, sink[1..3]
router west, middle, east
link entry: source -- west { bandwidth = 10MB/s, buffer = long }
link exit[i in 1..3]: east -- sink[i] { bandwidth = 10MB/s, buffer = long }
link trunk[1..2]: west -- middle { bandwidth = 0.5MB/s, latency = 5ms }
link onward[1..2]: middle -- east { bandwidth = 0.3MB/s, latency = 20ms }
link spare: west -- east { bandwidth = 0.1MB/s, latency = 1ms, backup = true }

func move(size, end, guaranteed) {
  if guaranteed { return transfer(size, to = end, rate = 60kB/s) }
  return transfer(size, to = end, retries = 100, retry_after = 0.5s%s)
}
activity user[n in 0..11] on source {
  wait(uniform(0s, 8s))
  let i = integer(1, 3)
  let size = integer(1, 10) * 24kB
  let got = move(size, sink[i], n %% 3 == 0)
  record("delivered", got.delivered)
  if got.delivered > size || got.status == "done" && got.delivered != size { record("wrong", 1) }
}
activity trouble[1..3] {
  for _ in 1..6 {
    wait(uniform(0s, 1.5s))
    let l = choice([trunk[1], trunk[2], onward[1], onward[2], spare])
    fail(l)
    wait(uniform(0s, 1.5s))
    restore(l)
  }
}
activity drain { for u in user { join(u) }; wait(5s) } // so that nothing is in flight at the end
expect count("wrong") == 0
`

// A packetAccount is what became of the packets that went one way.
type packetAccount struct {
	sent, arrived, dropped  int64
	sentBytes, arrivedBytes float64
}

func accountsOf(links map[string]Link) (out, back packetAccount) {
	for _, l := range links {
		out.dropped += l.Forward.Dropped
		back.dropped += l.Backward.Dropped
	}
	entry := links["entry"]
	out.sent, out.sentBytes = entry.Forward.Packets, entry.Forward.Bytes
	back.arrived, back.arrivedBytes = entry.Backward.Packets, entry.Backward.Bytes
	for i := 1; i <= 3; i++ {
		exit := links[fmt.Sprintf("exit[%d]", i)]
		out.arrived += exit.Forward.Packets
		out.arrivedBytes += exit.Forward.Bytes
		back.sent += exit.Backward.Packets
		back.sentBytes += exit.Backward.Bytes
	}
	return out, back
}

// balances reports whether every packet has arrived or been dropped, and the bytes too, if each has a size within some bounds.
func (a packetAccount) balances(least, most float64) bool {
	missing, dropped := math.Round(a.sentBytes-a.arrivedBytes), float64(a.dropped)
	return a.sent == a.arrived+a.dropped && missing >= least*dropped && missing <= most*dropped
}

func TestEveryPacketIsAccountedForUnderRerouting(t *testing.T) {
	for _, c := range []struct {
		name, network, transfer string
		header, leastPacket     float64
	}{
		{name: "plain TCP", header: 40, leastPacket: 1000},
		{name: "UDP", network: ", transport = udp", leastPacket: 1000},
		{name: "streams", transfer: ", streams = 3", header: 40, leastPacket: 40},
		{name: "CUBIC", network: ", congestion = cubic", transfer: ", streams = 2", header: 52, leastPacket: 52},
	} {
		t.Run(c.name, func(t *testing.T) {
			scenario := withChanges(t, fmt.Sprintf(failingPacketMesh, c.network, c.transfer))
			var dropped, backedUp int64
			for seed := range uint64(40) {
				var attempts float64
				made, err := scenario.NewRun(t.Context(), Options{Seed: &seed, OnTransfer: func(attempt Transfer) error {
					attempts += attempt.Delivered
					return nil
				}})
				if err != nil {
					t.Fatal(err)
				}
				result, err := made.Execute(t.Context())
				if err != nil || result.Expects.Passed != 1 {
					t.Fatalf("seed %d: an outcome's delivered is wrong: %v", seed, err)
				}

				out, back := accountsOf(result.Links)
				if !out.balances(c.leastPacket, 1000) || !back.balances(c.header, c.header) {
					t.Errorf("seed %d: out %+v, back %+v", seed, out, back)
				}
				delivered := float64(result.Metrics["delivered"].Sum)
				sameBytes(t, "the attempts delivered", attempts, delivered)

				// What arrives in vain is a duplicate, or was on its way or out of order when its connection closed.
				inVain := out.arrivedBytes - c.header*float64(out.arrived) - delivered
				if inVain < -1e-3 {
					t.Errorf("seed %d: %v B were delivered that never arrived", seed, -inVain)
				}
				dropped += out.dropped
				backedUp += result.Links["spare"].Forward.Packets
			}
			if dropped < 1000 || backedUp < 1000 {
				t.Errorf("the runs are too tame: %d packets were dropped, and %d took the backup", dropped, backedUp)
			}
		})
	}
}
