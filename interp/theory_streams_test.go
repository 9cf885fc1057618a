package interp

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

const (
	streamedBytes = 1e9
	stepSeconds   = 7.0
)

// streamingEnd is the end of a job that cannot compute what it lacks: at no time can it have less to do than for the bytes still to come.
func streamingEnd(rates []float64, computing float64) float64 {
	end, left := computing, streamedBytes
	for i, rate := range rates {
		now := float64(i) * stepSeconds
		end = max(end, now+computing*left/streamedBytes)
		if i == len(rates)-1 || left <= rate*stepSeconds {
			return max(end, now+left/rate)
		}
		left -= rate * stepSeconds
	}
	return end
}

func TestAStreamingJobFollowsItsDataToWithinABlock(t *testing.T) {
	caches := []string{"", "cache c", "cache far; cache c { parent = far }"}
	random := rand.New(rand.NewPCG(19, 1))
	for range 150 {
		var rates []float64
		var steps []string
		for i := range 12 {
			rate := []float64{0, 0, 1e6, 3e6, 8e6, 20e6, 70e6}[random.IntN(7)]
			if i == 11 {
				rate += 10e6
			}
			rates = append(rates, rate)
			steps = append(steps, fmt.Sprintf("%gs: %.0fB/s", float64(i)*stepSeconds, rate))
		}
		computing := 10 + 200*random.Float64()
		script := fmt.Sprintf(`site origin { disk d }
site edge { farm nodes; %s }
link origin -- edge { bandwidth = profile({%s}) }
file f { size = 1GB, at = origin }
activity { submit(%gGflop, to = edge, inputs = [f], stream = true) }
`, caches[random.IntN(len(caches))], strings.Join(steps, ", "), computing)

		got, want := mustRun(t, script, nil).End, streamingEnd(rates, computing)
		if got > want+1e-6 || got < want-computing/100-1e-6 {
			t.Fatalf("it ends at %g s, want %g s or up to %g s less:\n%s", got, want, computing/100, script)
		}
	}
}

func TestDataAreFollowedUnderEveryModel(t *testing.T) {
	networks := []string{"delay", "flow { congestion = cubic }", "packet", "packet { congestion = cubic }", "packet { transport = udp }"}
	readers := map[string]string{
		"a job":               "submit(10Gflop, to = edge, inputs = [f], stream = true)",
		"a cache":             "fetch(f, to = slow)",
		"a cache and streams": "fetch(f, to = slow, streams = 4)",
	}
	for _, network := range networks {
		for name, read := range readers {
			hasConnections := strings.HasPrefix(network, "packet") && !strings.Contains(network, "udp")
			if strings.Contains(read, "streams") && !hasConnections {
				continue
			}
			t.Run(network+", "+name, func(t *testing.T) {
				// A fifth comes in the first 10 s, and the rest takes the reader 8 s. Headers add up to 4%.
				script := "network " + network + `
site origin { disk d { read = 60MB/s } }
site edge { farm nodes }
site slow { cache c { read = 10MB/s } }
for s in [edge, slow] { link origin -- s { bandwidth = 100MB/s, latency = 0.1ms } }
file f { size = 100MB, at = origin }
file rival { size = 580MB, at = origin }
activity { for _ in 1..29 { spawn { fetch(rival, share = 1 / 29, to = origin) } } }
activity { ` + read + " }"
				within(t, "the end", Number(mustRun(t, script, nil).End), 18, 0.04)
			})
		}
	}
}
