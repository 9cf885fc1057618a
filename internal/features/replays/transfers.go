package replays

import (
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

func (r *Replays) replayTransfers(path string, at source.Span) (int, error) {
	list, err := trace.OpenTransfers(path, r.resolveEnds())
	if err != nil {
		return 0, err
	}
	firstID := r.transfers.ReserveIDs(list.Count)

	when := func(row trace.Transfer) float64 { return row.Start }
	begin := func(row trace.Transfer) {
		t := r.transfers.New(&transfers.Request{From: row.From, To: row.To, Size: row.Size, Weight: 1})
		r.run.Fail(t.StartReplayed(firstID + int64(row.Row)))
	}
	return list.Count, play(r, at, list, when, begin)
}

// resolveEnds finds the hosts of a row. Before the run it makes sure of their route too.
func (r *Replays) resolveEnds() trace.Resolver {
	model := r.topology.Model
	var route netmodels.Route
	return func(from, to string) (a, b netmodels.Node, err error) {
		a, err = model.FindNode(from)
		if err != nil {
			return a, b, err
		}
		b, err = model.FindNode(to)
		if err != nil || !r.topology.Network.UsesRoutes() || r.run.Clock.Events() > 0 {
			return a, b, err
		}
		route.Channels = route.Channels[:0]
		return a, b, topology.ExplainRoute(model.Route(&route, a, b))
	}
}
