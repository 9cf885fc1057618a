// Package simgrid holds what SimGrid's flow models can be tuned by, which a platform's <config> may set.
package simgrid

import "cmp"

// DefaultWindow is network/TCP-gamma, in bytes.
const DefaultWindow = 4 << 20

// Factors correct a flow model.
type Factors struct {
	Latency      float64 // the latencies that a flow waits before data moves
	Efficiency   float64 // the bytes that it moves for each byte of bandwidth that it is given
	PenaltyBytes float64 // the time for these on each link is added to the divisor of its weight
	CrossTraffic bool    // it also loads the route back
}

// Plain returns the factors that correct nothing.
func Plain() Factors { return Factors{Latency: 1, Efficiency: 1} }

// LV08 returns those of Velho and Legrand, as SimGrid 3.32 sets them.
func LV08() Factors {
	return Factors{Latency: 13.01, Efficiency: 0.97, PenaltyBytes: 20537, CrossTraffic: true}
}

// A Model is a value of network/model.
type Model string

// The models that gsl has.
const (
	ModelLV08     Model = "LV08"
	ModelCM02     Model = "CM02"
	ModelConstant Model = "Constant" // every transfer takes the latency factor, in seconds
)

// Settings are those of the network. Each is nil unless a platform gives it.
type Settings struct {
	// Model is empty if no platform says anything of the network.
	Model Model

	Latency, Efficiency, PenaltyBytes *float64
	CrossTraffic                      *bool
	Window                            *float64 // 0 for none
}

// Factors returns those that SimGrid would use under a model.
func (s Settings) Factors(model Model) Factors {
	base := LV08()
	if model == ModelCM02 {
		base = Plain()
	}
	return Factors{
		Latency:      *cmp.Or(s.Latency, &base.Latency),
		Efficiency:   *cmp.Or(s.Efficiency, &base.Efficiency),
		PenaltyBytes: *cmp.Or(s.PenaltyBytes, &base.PenaltyBytes),
		CrossTraffic: s.CrossTraffic == nil || *s.CrossTraffic,
	}
}
