package grid

import (
	"math"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

const (
	fewReplicas    = 8       // among which it does not pay to rule any out
	storesPerOffer = 32      // nor if there are more stores than this for each replica
	bestCaseBudget = 4 << 20 // for all readers together, at 16 bytes each
)

// A bestCase is the route from a store to a reader with no load on it. One that is zero has yet to be worked out.
type bestCase struct{ latency, bandwidth float64 }

// bestCases are those of one reader, by the index of the store.
type bestCases struct {
	era     uint64
	byStore []bestCase
}

// A shortlist spares best and closest the forecasts of replicas that cannot beat an
// earlier one even at their best. Those policies take the first of equals. The zero value rules nothing out.
type shortlist struct {
	network   *netmodels.Network
	reader    netmodels.Node
	byStore   []bestCase
	byLatency bool
	toBeat    float64
}

func (g *Grid) shortlistFor(f *File, reader netmodels.Node, policy Policy[sim.Source]) shortlist {
	if len(f.Replicas) < max(fewReplicas, len(g.Stores)/storesPerOffer) {
		return shortlist{}
	}
	era, steady := hidden.Of(g.network).Era()
	byLatency := isOneOf(policy, sim.Closest)
	if !steady || !byLatency && !isOneOf(policy, sim.Best) {
		return shortlist{}
	}

	cases := g.bestCases[reader]
	if len(cases.byStore) != len(g.Stores) {
		if len(g.bestCases)*len(g.Stores) >= bestCaseBudget {
			return shortlist{}
		}
		cases.byStore = make([]bestCase, len(g.Stores))
	}
	g.bestCases[reader] = bestCases{era, cases.byStore}
	if cases.era != era { // they are worked out at the next read, in case links change between any two
		clear(cases.byStore)
		return shortlist{}
	}
	return shortlist{network: g.network, reader: reader, byStore: cases.byStore, byLatency: byLatency, toBeat: math.Inf(1)}
}

// rulesOut reports whether a read of some size from a store cannot be chosen.
func (l *shortlist) rulesOut(s *Store, size float64) bool {
	if l.byStore == nil || math.IsInf(l.toBeat, 1) {
		return false
	}
	best := &l.byStore[s.Index]
	if *best == (bestCase{}) {
		best.latency, best.bandwidth = hidden.Of(l.network).BestCase(s.Node, l.reader)
	}
	if l.byLatency {
		return best.latency >= l.toBeat
	}
	return best.latency+s.forecast(size, best.bandwidth) >= l.toBeat
}

// add notes an offer that is made.
func (l *shortlist) add(o *offerFacts, s *Store) {
	switch {
	case !l.byLatency && o.Forecast < l.toBeat:
		l.toBeat = o.Forecast
	case l.byLatency && !s.IsTape(): // any disk goes before a tape
		l.toBeat = min(l.toBeat, o.Latency)
	}
}
