package tests

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
	"github.com/gsl-sim/gsl/interp"
)

// A linuxCase is transfers through one bottleneck, with their durations in each run of a real Linux.
type linuxCase struct {
	Name       string
	Mbps, Loss float64
	Buffer     int
	Flows      []struct{ Start, Size, RTT float64 }
	Durations  map[string]struct{ Runs [][]float64 }
}

func (c *linuxCase) script(network string) string {
	var text strings.Builder
	fmt.Fprintf(&text, `%s
buffer queue { limit = %d, loss = %v }
buffer roomy { limit = 20000 }
host sender
router left, right
link sender -- left { bandwidth = 10Gbps, buffer = roomy }
link left -- right { bandwidth = %vMbps, forward_buffer = queue }
`, network, c.Buffer, c.Loss, c.Mbps)
	for i, f := range c.Flows {
		fmt.Fprintf(&text, `host receiver%[1]d
link right -- receiver%[1]d { bandwidth = 10Gbps, latency = %[2]vs }
activity on sender { wait(%[3]vs); record("flow%[1]d", transfer(%[4]vB, to = receiver%[1]d).duration) }
`, i, f.RTT/2, f.Start, f.Size)
	}
	return text.String()
}

// simulate returns the durations in each run. Only random loss needs more than one.
func (c *linuxCase) simulate(t *testing.T, network string) (runs [][]float64) {
	t.Helper()
	scenario, err := interp.Load(t.Context(), write(t, filepath.Join(t.TempDir(), "case.gsl"), c.script(network)), nil)
	if err != nil {
		t.Fatal(err)
	}
	for seed := uint64(1); seed == 1 || c.Loss > 0 && seed <= 15; seed++ {
		made, err := scenario.NewRun(t.Context(), interp.Options{Seed: &seed})
		if err != nil {
			t.Fatal(err)
		}
		result, err := made.Execute(t.Context())
		if err != nil {
			t.Fatal(err)
		}

		var durations []float64
		for i := range c.Flows {
			durations = append(durations, float64(result.Metrics[fmt.Sprint("flow", i)].Mean))
		}
		runs = append(runs, durations)
	}
	return runs
}

func middle(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// typical returns a flow's median duration. Flows that are alike go by rank, since which of them wins is chance.
func (c *linuxCase) typical(runs [][]float64, flow int) float64 {
	alike := len(slices.Compact(slices.Clone(c.Flows))) == 1
	var durations []float64
	for _, run := range runs {
		if alike {
			run = slices.Sorted(slices.Values(run))
		}
		durations = append(durations, run[flow])
	}
	return middle(durations)
}

func (c *linuxCase) meanError(t *testing.T, model, control string) (mean float64) {
	t.Helper()
	runs := c.simulate(t, "network "+model+" { congestion = "+control+" }")
	for flow := range c.Flows {
		mean += math.Abs(c.typical(runs, flow)/c.typical(c.Durations[control].Runs, flow)-1) / float64(len(c.Flows))
	}
	return mean
}

func holdToLinux(t *testing.T, path string) {
	t.Helper()
	var recording struct{ Cases []linuxCase }
	err := json.Unmarshal([]byte(read(t, path)), &recording)
	if err != nil {
		t.Fatal(err)
	}

	for _, model := range []string{"flow", "packet"} {
		for _, control := range []string{"reno", "cubic", "bbr"} {
			var all, single []float64
			for _, c := range recording.Cases {
				miss := c.meanError(t, model, control)
				all = append(all, miss)
				if strings.HasPrefix(c.Name, "single") {
					single = append(single, miss)
				}
			}
			if middle(all) > 0.08 || middle(single) > 0.03 {
				t.Errorf("%s under %s: the median error is %.3f, and %.3f for lone transfers", control, model, middle(all), middle(single))
			}
		}
	}
}

func TestTCPAgreesWithARealLinux(t *testing.T) {
	t.Parallel()
	holdToLinux(t, shared(t, "reference/linux-tcp.json"))
}

func TestTCPAgreesWithCasesThatItWasNotFittedTo(t *testing.T) {
	t.Parallel()
	holdToLinux(t, "testdata/linux-tcp.json")
}

func TestFlowsAndPacketsAgreeOnALongFatPath(t *testing.T) {
	t.Parallel()
	script := write(t, filepath.Join(t.TempDir(), "s.gsl"), `param model = flow
param control = cubic
param window = 4MiB
param limit = 1000
param streams = 1
network model { congestion = control, window = window, buffer = queue }
buffer queue { limit = limit }
host a, b
link a -- b { bandwidth = 10Gbps, latency = 50ms }
activity on a { transfer(1GB, to = b, streams = streams) }
`)
	for _, control := range []string{"reno", "cubic", "bbr"} {
		for _, path := range [][3]string{{"4MiB", "1000", "1"}, {"512MB", "1000", "1"}, {"512MB", "83333", "1"}, {"4MiB", "1000", "8"}} {
			flags := []string{"--set", "control=" + control, "--set", "window=" + path[0], "--set", "limit=" + path[1], "--set", "streams=" + path[2]}
			flows, packets := run(t, script, flags...).End, run(t, script, append(flags, "--set", "model=packet")...).End
			if !near(float64(flows), float64(packets), 0.15) {
				t.Errorf("%v: %v s as flows, and %v s as packets", flags, flows, packets)
			}
		}
	}
}

func TestFlowsAndPacketsAgreeOnABusyLink(t *testing.T) {
	t.Parallel()
	script := write(t, filepath.Join(t.TempDir(), "s.gsl"), `param model = flow
param control = cubic
network model { congestion = control }
buffer queue { limit = 6000 }
host sender[1..100], receiver
router border
link border -- receiver { bandwidth = 3Gbps, latency = 20ms, buffer = queue }
for i in 1..100 { link sender[i] -- border { bandwidth = 100Gbps, latency = i * 0.3ms } }
activity user[i in 1..300] on sender[1 + i % 100] {
  wait(uniform(0s, 5s))
  for _ in 1..3 { record("took", transfer(exponential(2MB), to = receiver).duration) }
}
`)
	for _, control := range testsize.Pick([]string{"cubic"}, []string{"reno", "cubic", "bbr"}) {
		flows := run(t, script, "--set", "control="+control).Metrics["took"].Mean
		packets := run(t, script, "--set", "control="+control, "--set", "model=packet").Metrics["took"].Mean
		if !near(float64(flows), float64(packets), 0.25) {
			t.Errorf("%s: %v s as flows, and %v s as packets", control, flows, packets)
		}
	}
}
