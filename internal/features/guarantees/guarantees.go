package guarantees

import (
	"maps"

	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/partition"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// Guarantees are those of one run.
type Guarantees struct {
	Admission *policy.Slot

	run       *kernel.Run
	transfers *transfers.Transfers
	world     *world.World
	admit     func(*netmodels.Transfer, *netmodels.Booking) bool
	account   account
	firstLoss string // when and why a guarantee was first lost
}

func start(run *kernel.Run) *Guarantees {
	g := &Guarantees{run: run, transfers: kernel.State[transfers.Transfers](run), world: kernel.State[world.World](run)}
	g.Admission = run.Policies.New("admission", g.install)
	g.Admission.Set(value.String("if_fits"), source.Span{})

	g.transfers.Bookkeeper = g
	kernel.State[topology.Topology](run).Config.Admit = g.decide
	run.Hooks.Ended.Add(g.warnOfLosses)
	return g
}

func (g *Guarantees) install(slot *policy.Slot) {
	stock := map[string]sim.Admission{"if_fits": sim.IfFits}
	g.admit = g.world.Grid.AdmissionPolicy(policy.Resolve(slot, stock, guarded))
}

// decide asks the policy. A booking that is not the transfer's own is for a new route.
func (g *Guarantees) decide(t *netmodels.Transfer, b *netmodels.Booking) bool {
	admitted := g.admit(t, b)
	if !admitted && b != t.Booking() {
		g.countLoss(transfers.Of(t), b)
	}
	return admitted
}

func guarded(decide sim.Admission, guard policy.Guard) sim.Admission {
	return func(booking *sim.Booking) (admitted bool) {
		guard(func() { admitted = decide(booking) })
		return admitted
	}
}

// Decided notes a transfer that has just been admitted or rejected.
func (g *Guarantees) Decided(t *transfers.Transfer) {
	booking := t.Booking()
	switch {
	case t.Asked < g.run.Warmup:
	case t.Failure.Rejects():
		g.account.add(t, Counts{Requests: 1, Rejected: 1})
	default:
		g.account.add(t, Counts{Requests: 1, ResUti: shareOf(booking.Rate, booking.Capacity)})
	}
}

// Ended notes how it has ended.
func (g *Guarantees) Ended(t *transfers.Transfer, completed bool) {
	g.countEnd(&g.account, t, completed)
}

func (g *Guarantees) countEnd(into *account, t *transfers.Transfer, completed bool) {
	booking, now := t.Booking(), g.run.Clock.Now()
	if booking == nil || t.Asked < g.run.Warmup || t.Failure.Rejects() {
		return
	}

	var change Counts
	networkFailed := t.Failure == netmodels.LinkDown || t.Failure == netmodels.PacketLost || t.Failure == partition.Failure
	if !booking.Forfeited && (booking.Late(now) || networkFailed) {
		change.Missed = 1
	}
	if completed && now > booking.Start {
		change.ResUtiOp = shareOf(t.Size/(now-booking.Start), booking.Capacity)
	}
	into.add(t, change)
}

func shareOf(rate, capacity float64) float64 {
	if capacity == 0 {
		return 0
	}
	return rate / capacity
}

// Summary returns the account so far, in which a transfer that is overdue has missed.
func (g *Guarantees) Summary() Summary {
	soFar := account{g.account.overall, maps.Clone(g.account.byClass), maps.Clone(g.account.byLink)}
	for _, live := range g.transfers.Live() {
		g.countEnd(&soFar, transfers.Of(live), false)
	}
	return soFar.summary()
}
