//go:build unix

package main

// A workload is a scenario and its twin among SimGrid's drivers.
type workload struct {
	name    string
	gsl     []string // the arguments of gsl run
	peer    []string // a driver and its arguments
	peerEnd func(output string) (float64, error)
}

func workloads() []workload {
	return []workload{
		{"timers, 10,000 x 200", []string{"tests/scenarios/timers.gsl"}, []string{"timers", "10000", "200"}, latest},
	}
}
