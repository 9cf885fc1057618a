package sim

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
)

// FCFS starts jobs from the head of the queue for as long as they fit. Nothing overtakes, on the hosts that the waiting job could use.
func FCFS(farm *Farm, queue []*Job) {
	deep := farm.takeLine()
	if deep != nil {
		fcfsInLine(farm, deep, queue, func(*Job) float64 { return 0 })
		return
	}

	queue = startHead(farm, queue)
	if len(queue) > 1 && farm.batch().Divided {
		startElsewhere(farm, queue[0], slices.Values(queue))
	}
}

// startElsewhere goes on behind a head that waits, on the hosts that are in the partition of no waiting job.
func startElsewhere(farm *Farm, head *Job, queue iter.Seq[*Job]) {
	open := backfill.AllHosts(len(farm.facts().Hosts))
	open.Drop(head.hosts().Need.Hosts)
	usable := slices.Clone(open)
	for job := range queue {
		if !open.Meets(nil) {
			return
		}
		need := &job.hosts().Need
		partition := need.Hosts
		if !open.Meets(partition) {
			continue
		}

		copy(usable, open)
		usable.Keep(partition)
		need.Hosts = &usable
		started := farm.Start(job)
		need.Hosts = partition
		if !started {
			open.Drop(partition)
		}
	}
}

// startHead returns the rest of the queue, from the first job that does not fit.
func startHead(farm *Farm, queue []*Job) []*Job {
	for len(queue) > 0 && farm.Start(queue[0]) {
		queue = queue[1:]
	}
	return queue
}

// ShortestFirst is FCFS on a queue in order of estimate.
func ShortestFirst(farm *Farm, queue []*Job) {
	deep := farm.takeLine()
	if deep != nil {
		fcfsInLine(farm, deep, queue, func(job *Job) float64 { return float64(job.Estimate()) })
		return
	}

	keepSorted(farm, queue, func(a, b *Job) int { return cmp.Compare(a.Estimate(), b.Estimate()) })
	FCFS(farm, queue)
}

// ByPriority is FCFS on a queue with the highest priority first.
func ByPriority(farm *Farm, queue []*Job) {
	deep := farm.takeLine()
	if deep != nil {
		fcfsInLine(farm, deep, queue, func(job *Job) float64 { return -job.Priority() })
		return
	}

	keepSorted(farm, queue, func(a, b *Job) int { return cmp.Compare(b.Priority(), a.Priority()) })
	FCFS(farm, queue)
}

// keepSorted files the new jobs into a queue whose older part is in order. Ties keep theirs.
func keepSorted(farm *Farm, queue []*Job, order func(a, b *Job) int) {
	old := len(queue) - farm.facts().Arrived
	if farm.facts().Custom || len(queue)-old > 64 {
		slices.SortStableFunc(queue, order)
		return
	}
	for ; old < len(queue); old++ {
		job := queue[old]
		at := sort.Search(old, func(i int) bool { return order(queue[i], job) > 0 })
		copy(queue[at+1:], queue[at:old])
		queue[at] = job
	}
}

// EASY is FCFS with backfilling: a later job may start if, by the estimates, it does not delay the head of the queue.
func EASY(farm *Farm, queue []*Job) {
	deep := farm.takeLine()
	if deep != nil {
		easyInLine(farm, deep, queue)
		return
	}

	queue = startHead(farm, queue)
	if len(queue) < 2 || farm.FreeCores() == 0 {
		return
	}
	if !farm.batch().IsPlain() {
		easyByHost(farm, queue[0], slices.Values(queue))
		return
	}

	gap := gapBefore(farm, queue[0])
	for _, job := range queue[1:] {
		switch {
		case farm.FreeCores() == 0:
			return
		case gap.admits(job.Cores(), job.Estimate()):
			gap.start(job)
		}
	}
}

// A gap is what a blocked job leaves to those behind it.
type gap struct {
	farm   *Farm
	now    Time
	shadow Time // when it will have its cores
	extra  int  // cores that will be free then
}

func gapBefore(farm *Farm, head *Job) gap {
	shadow, extra := reservation(farm, head)
	return gap{farm: farm, now: farm.Now(), shadow: shadow, extra: extra}
}

func (g *gap) admits(cores int, estimate Time) bool {
	return cores <= g.farm.FreeCores() && (cores <= g.extra || g.outlasts(estimate))
}

func (g *gap) outlasts(estimate Time) bool {
	return backfill.By(float64(g.now+estimate), float64(g.shadow))
}

// start tries a job that the gap admits.
func (g *gap) start(job *Job) bool {
	started := g.farm.Start(job)
	if started && !g.outlasts(job.Estimate()) {
		g.extra -= job.Cores()
	}
	return started
}

// easyByHost is for a farm where cores alone do not say what fits. The first waiting job of each partition has a reservation.
func easyByHost(farm *Farm, head *Job, queue iter.Seq[*Job]) {
	if !anyFitsBehind(farm, head, queue) {
		return
	}

	plan := newPlan(farm, []*Job{head}) // on such a farm, the rest of the queue makes no difference to it
	hasHead := map[*backfill.HostSet]bool{}
	for job := range queue {
		if farm.FreeCores() == 0 {
			return
		}
		started := job != head && plan.Start(job)
		if !started && !hasHead[job.hosts().Need.Hosts] {
			hasHead[job.hosts().Need.Hosts] = true
			plan.Reserve(job)
		}
	}
}

func anyFitsBehind(farm *Farm, head *Job, queue iter.Seq[*Job]) bool {
	for job := range queue {
		if job != head && job.Cores() <= farm.FreeCores() {
			return true
		}
	}
	return false
}

// reservation returns when a blocked job will have its cores, and how many more will be free then.
func reservation(farm *Farm, head *Job) (shadow Time, extra int) {
	free := farm.FreeCores()
	var last *Job // that must end first
	for job := range facts.RunningOn(farm.facts()) {
		if last != nil && free >= head.Cores() && !backfill.By(float64(job.Due()), float64(last.Due())) {
			break
		}
		free += job.Cores()
		last = job
	}

	switch {
	case last == nil || free < head.Cores():
		return Time(math.Inf(1)), 0
	case head.Memory() > 0 || !head.Spans() && len(farm.facts().Hosts) > 1:
		// Spare cores are safe to give away only if it does not matter to the head which ones it gets.
		return last.Due(), 0
	}
	return last.Due(), free - head.Cores()
}

// SortJobs sorts jobs by a key, least first. Ties keep their order. It calls key
// once for each job, so in a snippet it is much faster than slices.SortFunc.
func SortJobs(jobs []*Job, key func(*Job) float64) {
	keys := make(map[*Job]float64, len(jobs))
	for _, job := range jobs {
		keys[job] = key(job)
	}
	slices.SortStableFunc(jobs, func(a, b *Job) int { return cmp.Compare(keys[a], keys[b]) })
}
