package interp

import (
	"fmt"
	"math"
	"testing"
)

// With no latency, a spell with no bandwidth must put every transfer off by just its length.
func TestALinkWithNoBandwidthOnlyCostsTime(t *testing.T) {
	const script = `network %s
host a, b
link a -- b { bandwidth = %s, sharing = %s }
activity p[i in 1..3] on a { transfer(i * 1.5MB, to = b) }`

	for _, model := range []string{
		"flow", "flow { sharing = equal }", "flow { sharing = proportional }", "flow { sharing = cm02 }", "flow { sharing = lv08 }", "packet { transport = udp }",
	} {
		for _, sharing := range []string{"duplex", "shared", "fatpipe"} {
			steady := mustRun(t, fmt.Sprintf(script, model, "1.5MB/s", sharing), nil).End
			for _, profile := range []string{"profile({0s: 0B/s, 3s: 1.5MB/s})", "profile({0s: 1.5MB/s, 0.5s: 0B/s, 3.5s: 1.5MB/s})"} {
				const onePacket = 0.001
				end := mustRun(t, fmt.Sprintf(script, model, profile, sharing), nil).End
				if math.Abs(end-steady-3) > 1.001*onePacket {
					t.Errorf("%s, %s, %s: ends at %v, want %v", model, sharing, profile, end, steady+3)
				}
			}
		}
	}
}
