package transfers

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/features/congestion"
	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// Transfers are those of one run.
type Transfers struct {
	// Counts has those that have ended since the warm-up, and after the run's end the unfinished ones.
	Counts Counts
	// Background counts the flows of other people's traffic that are under way. Those have no id, and no hook is told of them.
	Background int

	// Began is told of each as it starts. Ended is too as it ends, or when the run does.
	Began kernel.Hook[func(*Transfer)]
	Ended kernel.Hook[func(*Transfer, Status)]
	// Bookkeeper, if set, is told of those that ask for a guarantee.
	Bookkeeper Bookkeeper
	// Deliver puts the message of a transfer into a mailbox.
	Deliver func(to *process.Process, message value.Value)
	// Lose is called in its place if the transfer has failed.
	Lose func(sender, receiver value.Value, failure netmodels.Failure)
	// ThroughDisks is the verb transfer where either end is a disk.
	ThroughDisks func(request Request, from, to entry.Arg, at source.Span) (value.Value, error)

	run       *kernel.Run
	topology  *topology.Topology
	profiles  *profiles.Profiles
	outcomes  *outcomes.Outcomes
	controls  *congestion.Controls
	nextID    int64
	spare     []*Transfer
	spareLegs []*leg
	delays    delays
}

// A Bookkeeper keeps the account of guarantees.
type Bookkeeper interface {
	Decided(*Transfer)
	Ended(t *Transfer, completed bool)
}

// A Status says how a transfer has ended.
type Status uint8

// The statuses.
const (
	Done Status = iota
	Failed
	Rejected
	Unfinished
)

func (s Status) String() string { return [...]string{"done", "failed", "rejected", "unfinished"}[s] }

// Counts are by status.
type Counts [Unfinished + 1]int64

const transferBytes = 500 // roughly

func start(run *kernel.Run) *Transfers {
	t := &Transfers{
		run:      run,
		topology: kernel.State[topology.Topology](run),
		profiles: kernel.State[profiles.Profiles](run),
		controls: kernel.State[congestion.Controls](run),
		outcomes: kernel.State[outcomes.Outcomes](run),
	}
	run.Hooks.Ended.Add(t.reportUnfinished)
	run.Hooks.WarmedUp.Add(t.restartDelays)
	run.Hooks.Waits.Add(t.waits)
	run.Hooks.Tables.Add(kernel.NamedTable{Name: "flows", Make: t.table})
	run.Deadlocks.AddCost(func() int { return len(t.Live()) })
	run.Deadlocks.AddHope(t.replayedMayMove)
	run.Memory.Weigh(t.hog)
	return t
}

// Live returns those under way, as the network has them.
func (t *Transfers) Live() []*netmodels.Transfer {
	if t.topology.Network == nil {
		return nil
	}
	return t.topology.Network.Live()
}

// Of returns the account of one of the network's transfers.
func Of(live *netmodels.Transfer) *Transfer {
	switch owner := live.Done.(type) {
	case *leg:
		return &owner.Transfer
	case *Parcel:
		return &owner.Transfer
	}
	own, _ := live.Done.(*Transfer)
	return own
}

// UnderWay counts the live ones that have ids.
func (t *Transfers) UnderWay() (count int64) {
	for _, live := range t.Live() {
		if Of(live).ID != NoID {
			count++
		}
	}
	return count
}

// HostOrOwn returns the node that an optional parameter names, or else that of the running process.
func (t *Transfers) HostOrOwn(given value.Value, parameter string) (netmodels.Node, error) {
	if given.Given() {
		return topology.NodeOf(given), nil
	}
	own := topology.HostOf(t.run.Processes.Current)
	if own != netmodels.NoNode {
		return own, nil
	}

	err := say.Errorf("this process has no host for the data to travel from or to").Mendf("place it with on HOST")
	if parameter != "" {
		err.Mend += ", or give " + parameter + " = HOST"
	}
	return own, err
}

// OwnHost returns that of the running process, for a verb that takes no other.
func (t *Transfers) OwnHost() (netmodels.Node, error) { return t.HostOrOwn(value.Absent(), "") }

// ReserveIDs returns the first of so many.
func (t *Transfers) ReserveIDs(count int) int64 {
	first := t.nextID
	t.nextID += int64(count)
	return first
}

func (t *Transfers) reportUnfinished() {
	for _, live := range t.Live() {
		Of(live).report(Unfinished)
	}
}

func (t *Transfers) replayedMayMove() bool {
	return slices.ContainsFunc(t.Live(), func(live *netmodels.Transfer) bool {
		own, isOwn := live.Done.(*Transfer)
		return isOwn && own.sender == nil && own.ID != NoID && own.mayMove()
	})
}

func (t *Transfers) table() *kernel.Table {
	model := t.topology.Model
	row := func(live *netmodels.Transfer) []string {
		left, rate := t.topology.Network.Progress(live)
		return []string{model.Name(live.From), model.Name(live.To), say.Data(live.Size), say.Data(left), say.Bandwidth(rate)}
	}
	return kernel.TableOf(t.Live(), row, "from", "to", "size", "left", "rate")
}

func (t *Transfers) hog() quota.Hog {
	count := len(t.Live())
	return quota.Hog{Bytes: count * transferBytes, What: say.Rounded(count) + " transfers are under way", Mend: "start them no faster than their links can carry them"}
}
