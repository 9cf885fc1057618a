package interp

import (
	"errors"
	"math"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// transfers is a run's account of its transfers.
type transfers struct {
	nextTransfer    int64
	backgroundFlows int // under way
	transferCounts  TransferCounts
	spareTransfers  []*transfer
	outcomes        [grid.Failures]value.Object
}

type transfer struct {
	netmodels.Transfer
	run      *Run
	id       int64 // noID for background traffic
	start    float64
	sender   *process // nil if no process waits for it
	receiver value.Value
	message  value.Value // absent unless it is for a mailbox
}

const noID = -1

func (r *Run) workNatives() natives {
	return natives{
		"now":      query(func([]value.Value) value.Value { return value.Number(r.clock.Now()) }),
		"wait":     r.wait,
		"compute":  r.compute,
		"transfer": r.transfer,
		"send":     r.send,
		"recv":     r.recv,
		"acquire":  r.acquire,
		"release":  r.release,
	}
}

// serviceOf reads the class and the transport of some traffic.
func serviceOf(class, transport value.Value) (s netmodels.Service) {
	if s.Transport = transportOf(transport); class.Given() {
		s.Class = class.Ref.Text
	}
	return s
}

func (r *Run) transfer(site *vm.Site, args []value.Value) (value.Value, error) {
	from, err := r.ownHost(args[2], "from")
	if err != nil {
		return nothing(err)
	}
	source, goal := grid.Place{Node: from}, r.placeFrom(args[1], site.Node.Args[1].Type)
	if args[2].Given() {
		source = r.placeFrom(args[2], site.Node.Args[2].Type)
	}
	if err := r.checkTransport(site, args, 5); err != nil {
		return nothing(err)
	}
	service := serviceOf(args[4], args[5])
	service.Timed, service.Deadline, service.Rate, service.Start = args[6].Given(), args[6].Or(0), args[7].Or(0), args[8].Or(0)
	if source.Store == nil && goal.Store == nil {
		return r.await(r.newTransfer(from, nodeOf(args[1]), args[0].Num, args[3].Num, service))
	}
	if args[6].Given() || args[7].Given() || args[8].Given() {
		return nothing(problem("only links can be reserved, and this transfer passes through a disk").Mendf("give the disk's site in its place"))
	}
	p := r.current
	var errand *grid.Errand
	errand = r.grid.Move(r.cause(site), args[0].Num, args[3].Num, service, source, goal, func(failure grid.Failure) {
		r.wake(p, withLosses(r.outcome(p, failure), errand.Losses, errand.FirstLoss))
	})
	return r.awaitErrand(errand)
}

func (r *Run) checkTransport(site *vm.Site, args []value.Value, i int) error {
	if !args[i].Given() {
		return nil
	}
	return r.checkChoice(&site.Node.Entry.Params[i], args[i], site.Node.Args[i])
}

func (r *Run) newTransfer(from, to netmodels.Node, size, weight float64, service netmodels.Service) *transfer {
	t := engine.Reuse(&r.spareTransfers)
	t.run, t.Done = r, t
	t.Serve(service)
	t.From, t.To, t.Size, t.Weight = from, to, size, weight
	t.id, t.start, t.sender, t.message = noID, r.clock.Now(), nil, value.Absent()
	return t
}

// await starts a transfer for the running process, which blocks until it ends.
func (r *Run) await(t *transfer) (value.Value, error) {
	t.id, t.sender = r.nextTransfer, r.current
	if err := r.startTransfer(t); err != nil {
		return nothing(explainRoute(err))
	}
	r.nextTransfer++
	r.countRequest(t)
	return r.block(transferring, t, value.Absent(), value.Value{})
}

func (r *Run) startTransfer(t *transfer) error {
	r.explainer.transferBegan(t)
	r.overview.transferBegan(t)
	return r.network.Start(&t.Transfer)
}

func explainRoute(err error) error {
	if gap := (*netmodels.NoRouteError)(nil); errors.As(err, &gap) {
		return problem("%v", gap).Mendf("add a link or a route that closes the gap")
	}
	return err
}

func (t *transfer) failure() grid.Failure {
	switch t.Failure {
	case netmodels.LinkDown:
		return grid.LinkDown
	case netmodels.NodeDown:
		return grid.HostDown
	case netmodels.PacketLost:
		return grid.PacketLost
	case netmodels.NoBandwidth:
		return grid.NoBandwidth
	case netmodels.TooSoon:
		return grid.TooSoon
	case netmodels.Refused:
		return grid.Refused
	}
	return grid.NoFailure
}

func (t *transfer) Warm() {
	if t.sender != nil {
		t.sender.Warm()
	}
	if t.message.Given() {
		t.run.process(t.receiver).Warm()
	}
}

func (t *transfer) Fire() {
	r, e := t.run, t.failure()
	if e == grid.NoFailure && t.message.Given() {
		r.deliver(r.process(t.receiver), t.message)
	}
	if t.sender != nil {
		r.wake(t.sender, r.transferOutcome(t, e))
	} else if t.id != noID {
		r.foreground--
	}
	t.retire(e == grid.NoFailure)
}

func (t *transfer) abandon(*process) {
	t.run.network.Abort(&t.Transfer)
	t.retire(false)
}

func (t *transfer) setPaused(paused bool) {
	if paused {
		t.run.network.Pause(&t.Transfer)
	} else {
		t.run.network.Resume(&t.Transfer)
	}
}

func (t *transfer) retire(completed bool) {
	t.account(completed)
	t.run.spareTransfers = engine.Append(t.run.spareTransfers, t)
}

func (t *transfer) account(completed bool) {
	r := t.run
	switch r.countEnd(&r.admissions, t, completed); {
	case completed:
		t.report(&r.transferCounts.Done, "done", r.clock.Now())
	case t.Failure.Rejects():
		t.report(&r.transferCounts.Rejected, "rejected", r.clock.Now())
	default:
		t.report(&r.transferCounts.Failed, "failed", r.clock.Now())
	}
}

func (t *transfer) report(count *int64, status string, finish float64) {
	r := t.run
	if t.id == noID {
		r.backgroundFlows--
		return
	}
	r.watchTransfer(t)
	r.explainer.transferEnded(t, status)
	if r.clock.Now() >= r.warmup {
		*count++
	}
	if r.options.OnTransfer != nil {
		r.fail(r.options.OnTransfer(t.history(status, finish)))
	}
}

func (t *transfer) history(status string, finish float64) Transfer {
	r, none := t.run, math.NaN()
	left, _ := r.network.Progress(&t.Transfer)
	row := Transfer{
		ID: t.id, From: r.model.Name(t.From), To: r.model.Name(t.To), Size: t.Size, Start: max(t.start, t.Service().Start), Finish: finish, Status: status,
		Delivered: t.Size - left, Class: t.Service().Class, Rate: none, Deadline: none, Shortfall: none, Earliest: none,
	}
	if row.Losses, row.FirstLoss = t.Losses(); row.Start > finish {
		row.Start = finish // it ended before the start that it asked for
	}
	if b := t.Booking(); b != nil {
		if row.Rate, row.Deadline = b.Rate, b.End; b.Link != nil && (status != "done" || b.Late(finish)) {
			row.Link = b.Link.Name()
		}
		if t.Failure == netmodels.NoBandwidth {
			row.Shortfall, row.Earliest = b.Rate-b.Spare, b.Earliest
		}
	}
	return row
}

// accounted returns the run's account of one of the network's transfers.
func accounted(live *netmodels.Transfer) *transfer {
	if l, ofGrid := live.Done.(*leg); ofGrid {
		return &l.transfer
	}
	t, _ := live.Done.(*transfer)
	return t
}

func (r *Run) reportUnfinished() {
	for _, live := range r.network.Live() {
		accounted(live).report(&r.transferCounts.Unfinished, "unfinished", math.NaN())
	}
	for _, j := range r.grid.LiveJobs() {
		r.reportJob(j)
	}
}
