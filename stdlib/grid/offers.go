package grid

import (
	"math"
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// Holder returns the store that a policy picks for a reader, or nil if no replica can be reached.
func (g *Grid) Holder(cause Cause, f *File, reader netmodels.Node, policy sim.Source) *Store {
	r := g.choose(cause, f, reader, Policy[sim.Source]{Decide: policy, Custom: true})
	if r != nil {
		return r.store
	}
	return nil
}

type offer struct {
	offerFacts
	public sim.Offer
}

// An offerList is room for offers. The stock policies keep none, so they are all shown the same ones, filled in anew.
type offerList struct {
	all, lent []*sim.Offer
}

func (l *offerList) reserve(count int) {
	fresh := make([]offer, max(0, count-len(l.all)))
	l.all = slices.Grow(l.all, len(fresh))
	for i := range fresh {
		o := &fresh[i]
		o.public = sim.Offer(facts.New(&o.offerFacts, o))
		l.all = append(l.all, &o.public)
	}
}

func (g *Grid) choose(cause Cause, f *File, reader netmodels.Node, policy Policy[sim.Source]) *replica {
	list := &g.offers
	if policy.Custom {
		list = new(offerList)
	}
	list.reserve(len(f.Replicas))

	count, short := 0, g.shortlistFor(f, reader, policy)
	var unrouted error
	for _, held := range f.Replicas {
		s := replicaBehind(held).store
		if short.rulesOut(s, f.Size) {
			continue
		}
		latency, bandwidth, err := g.network.Forecast(s.Node, reader)
		if err != nil {
			unrouted = err
		} else if !math.IsInf(latency, 1) {
			o := facts.Of((*facts.Handle[offerFacts])(list.all[count]))
			*o = offerFacts{Replica: held, Latency: latency, Forecast: latency + s.forecast(f.Size, bandwidth)}
			short.add(o, s)
			count++
		}
	}
	if count == 0 {
		if unrouted != nil {
			g.world.Fail(source.Errorf(cause.At, "%v", unrouted).Mendf("add a link or a route that closes the gap"))
		}
		return nil
	}

	offered := list.all[:count]
	list.lent = append(list.lent[:0], offered...)
	chosen := policy.Decide(&f.public, list.lent)
	if !slices.Contains(offered, chosen) {
		g.blame(policy.At, "source", "chose none of the offers for %s", f.Name)
		return nil
	}
	return replicaBehind(chosen.Replica())
}

// forecast estimates a read, as if the requests ahead were all like it and the route gave so much bandwidth.
func (s *Store) forecast(size, bandwidth float64) float64 {
	slots, overhead, own := s.Requests, s.ServiceTime, s.Read/float64(s.Serving+1)
	if s.library != nil {
		slots, overhead, own = s.Drives, s.Mount+s.Seek, s.Read
	}
	wait := 0.0
	if slots > 0 && s.Serving+s.Waiting >= slots {
		if s.library == nil {
			own = s.Read / float64(slots)
		}
		wait = float64(s.Serving+s.Waiting-slots+1) / float64(slots) * (overhead + size/own)
	}
	if size == 0 {
		return wait + overhead
	}
	return wait + overhead + size/min(own, bandwidth)
}
