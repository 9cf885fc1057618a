package guarantees

import (
	"math"

	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/netmodels"
)

// countLoss notes a transfer that is refused its guarantee on a new route.
func (g *Guarantees) countLoss(t *transfers.Transfer, refused *netmodels.Booking) {
	if t.Asked < g.run.Warmup {
		return
	}
	g.account.add(t, Counts{Lost: 1})
	if g.firstLoss == "" {
		g.firstLoss = "at " + say.Seconds(g.run.Clock.Now()) + ", since " + whyRefused(refused)
	}
}

func whyRefused(b *netmodels.Booking) string {
	switch {
	case b.Fits():
		return "the admission policy refused it"
	case math.IsInf(b.Rate, 1):
		return "its deadline left no time"
	case b.Link == nil:
		return "the window did not allow its rate"
	}
	return b.Link.Name() + " lacked " + units.FormatBits(b.Rate-b.Spare)
}

func (g *Guarantees) warnOfLosses() {
	lost := int(g.account.overall.Lost)
	if lost == 0 || g.run.Script.Usage().ReadsField("guarantees.lost") {
		return
	}

	var at source.Span
	for _, network := range g.run.Script.Usage().Declarations("network") {
		at = network.Span
	}
	w := warning.At(at, warning.LostGuarantee, "%s went on with no guarantee after a link failed. The first did so %s", say.Count(lost, "transfer", "transfers"), g.firstLoss)
	g.run.Warnings.Add(w.Mendf("give the other routes more bandwidth, or read guarantees().lost if this is meant"))
}
