package interp

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

const maxBlockedShown = 10

// An outlook works out which processes may yet go on. Services and profiles can
// keep the clock running long after the last of them is stuck, so an empty queue is not the only sign.
type outlook struct {
	*Run
	live    []bool // by id
	found   []*process
	effects vocab.Effects // of the live ones
	changesAhead
	receivers []*process
	queues    map[*pool][]*process
}

func (r *Run) newOutlook() *outlook {
	return &outlook{Run: r, live: make([]bool, len(r.table)), queues: map[*pool][]*process{}}
}

// mayRestart reports whether a process that has ended comes back with its host.
func mayRestart(p *process) bool { return p.status == failed && p.isService() && !p.spawned }

// outlookGap returns the events between two looks for a deadlock. Each takes a pass over the processes, which this makes cheap.
func (r *Run) outlookGap() int64 { return 4 * int64(len(r.table)+len(r.players)+len(r.network.Live())) }

// deadlocked reports whether the run waits for something that can never end. It errs towards no.
func (r *Run) deadlocked() bool {
	if r.clock.Idle() {
		return true
	}
	if r.grid.Awaited > 0 && r.grid.Active() || r.thinking > 0 || slices.ContainsFunc(r.replays, func(p *replay) bool { return p.timer.Pending() }) ||
		slices.ContainsFunc(r.table, func(p *process) bool { return !p.isService() && r.advances(p) }) {
		return false
	}
	o := r.newOutlook()
	o.survey()
	if r.grid.Awaited > 0 && o.reachSites {
		return false
	}
	for _, t := range r.network.Live() {
		if replayed, ours := t.Done.(*transfer); ours && replayed.sender == nil && replayed.id != noID && o.mayMove(t) {
			return false
		}
	}
	for i := 0; i < len(o.found); i++ {
		p := o.found[i]
		if o.effects |= p.effects; !p.isService() || o.effects&vocab.Controls != 0 {
			return false
		}
		o.spreadFrom(p)
	}
	return true
}

// advances reports whether a process will go on with no help.
func (r *Run) advances(p *process) bool {
	switch task := p.task.(type) {
	case *transfer:
		return p.status == running && r.network.Starving(&task.Transfer) == nil
	case *computation:
		return task.flow.Running() && task.cpu.speed > 0
	case *job, *errand:
		return p.status == running && r.grid.Active() || p.timer.Pending()
	}
	return p.timer.Pending()
}

func (o *outlook) survey() {
	o.changesAhead = o.surveyProfiles()
	for _, p := range o.table {
		c, computes := p.task.(*computation)
		res, acquires := p.task.(*resource)
		switch {
		case o.advances(p), o.toggled[p.host] && (p.alive() || mayRestart(p)):
			o.revive(p)
		case p.status != running:
		case p.blocked == receiving:
			o.receivers = append(o.receivers, p)
		case acquires:
			o.queues[&res.pool] = append(o.queues[&res.pool], p)
		case computes && c.queued && !o.cpus[c.cpu]:
			o.queues[c.cpu.queue] = append(o.queues[c.cpu.queue], p)
		case o.profileMayFree(p):
			o.revive(p)
		}
	}
}

func (o *outlook) revive(processes ...*process) {
	for _, p := range processes {
		if !o.live[p.id] {
			o.live[p.id] = true
			o.found = append(o.found, p)
		}
	}
}

// spreadFrom revives the processes that a live one could free.
func (o *outlook) spreadFrom(p *process) {
	free := func(queue *pool) {
		o.revive(o.queues[queue]...)
		delete(o.queues, queue)
	}
	if p.effects&vocab.Sends != 0 {
		o.revive(o.receivers...)
		o.receivers = nil
	}
	switch task := p.task.(type) {
	case *computation:
		free(task.cpu.queue)
	case *resource:
		free(&task.pool) // it may leave the head of the queue
	}
	if p.more == nil {
		return
	}
	for _, h := range p.more.holdings.list {
		free(&h.resource.pool)
	}
	for _, joiner := range p.more.joiners {
		if joiner != nil && joiner.status == running {
			o.revive(joiner)
		}
	}
}

// whereIs returns the verb that a process is blocked in, or its declaration if it has yet to start.
func (r *Run) whereIs(p *process) source.Span {
	if p.started {
		return r.machine.BlockedAt(&p.thread).Span
	}
	return p.origin.node.Span
}

// deadlock is the error of a run that cannot go on at all.
func (r *Run) deadlock() error {
	blocked := slices.DeleteFunc(slices.Clone(r.table), func(p *process) bool { return !p.alive() || p.isService() })
	if len(blocked) == 0 {
		return r.stuckWithoutProcess()
	}
	return r.deadlockOf(blocked)
}

// deadlockOf says who waits for what, since when and where.
func (r *Run) deadlockOf(blocked []*process) error {
	var d *source.Diagnostic
	for _, p := range blocked[:min(len(blocked), maxBlockedShown)] {
		what, mend := r.plight(p)
		message := fmt.Sprintf("%s %s since %s", p.name(), what, seconds(p.since))
		if d == nil {
			d = source.Errorf(r.whereIs(p), "deadlock: %s", message).Mendf("%s", mend)
		} else {
			d = d.Relate(r.whereIs(p), message)
		}
	}
	if len(blocked) > maxBlockedShown {
		return d.Relate(source.Span{}, fmt.Sprintf("and %d more processes", len(blocked)-maxBlockedShown))
	}
	return d
}

func stuckJobMend(j *grid.Job) string {
	if j.Phase() == grid.Running {
		return "one of its hosts has no speed; give it some"
	}
	if j.Phase() != grid.Queued {
		return "it waits for other jobs, or for data that has no bandwidth"
	}
	return fmt.Sprintf("it needs %d cores, and %s has %d that are up, %d of them free; restore its hosts, or see that its policies start the job", j.Cores, j.Farm.Name, j.Farm.Cores, j.Farm.Free)
}

func (r *Run) stuckWithoutProcess() error {
	jobs := r.grid.LiveJobs()
	if i := slices.IndexFunc(jobs, func(j *grid.Job) bool { return j.Phase() != grid.Held }); i >= 0 {
		j := jobs[i]
		return source.Errorf(j.Spec().At, "deadlock: job %d, submitted at %s, cannot go on in %s", j.ID, seconds(j.Submitted), j.Farm.Name).Mendf("%s", stuckJobMend(j))
	}
	at := r.program.Setup.Span
	if at.End = at.Start; len(r.replays) > 0 {
		at = r.replays[0].span
	}
	return source.Errorf(at, "deadlock: replayed transfers or copies of files have no bandwidth left").Mendf("give their links some, or lower the background rate")
}

func starvedMend(t *transfer) string {
	for _, link := range t.Links() {
		if link.Spec().Bandwidth == 0 {
			return link.Name() + " has no bandwidth; give it some"
		}
	}
	full := "its route"
	link := t.run.network.Starving(&t.Transfer)
	if link != nil {
		full = link.Name()
	}
	return "background traffic leaves nothing of " + full + "; lower its rate"
}

func (r *Run) plight(p *process) (what, mend string) {
	if p.status == suspended {
		return "is suspended, and has been blocked", "let another process resume it"
	}
	switch task := p.task.(type) {
	case *ending:
		return "waits for the end of " + (*process)(task).name(), "let that process end, or give join a timeout"
	case *job:
		return fmt.Sprintf("waits for job %d", task.ID), stuckJobMend(task.Job)
	case *errand:
		return "waits for a disk, a tape or a file", "its route may have no bandwidth left; raise that, or lower the background rate"
	case *resource:
		return "waits for " + task.name, "see that its holder releases it, and that all acquire resources in one order; or give acquire a timeout"
	case *transfer:
		return "waits for a transfer to " + r.model.Name(task.To), starvedMend(task)
	case *computation:
		if task.queued {
			return "waits for cores", "resume the process that holds them"
		}
		return "waits for a computation", "its host has no speed; give it some"
	}
	if p.blocked == sleeping {
		return "waits for longer than the clock can count", "wait for less"
	}
	return "waits for a message", "send it a message or give recv a timeout; if it should wait for ever, declare a service in place of an activity"
}
