package sim

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// FCFS starts jobs from the head of the queue for as long as they fit. Nothing overtakes, on the hosts that the waiting job could use.
func FCFS(farm *Farm, queue []*Job) {
	queue = startHead(farm, queue)
	if len(queue) > 1 && farm.batch().Divided {
		startElsewhere(farm, queue)
	}
}

// startElsewhere goes on behind a head that waits, on the hosts that are in the partition of no waiting job.
func startElsewhere(farm *Farm, queue []*Job) {
	open := backfill.AllHosts(len(farm.facts().Hosts))
	open.Drop(queue[0].hosts().Need.Hosts)
	usable := slices.Clone(open)
	for i := 1; i < len(queue) && open.Meets(nil); i++ {
		need := &queue[i].hosts().Need
		partition := need.Hosts
		if !open.Meets(partition) {
			continue
		}

		copy(usable, open)
		usable.Keep(partition)
		need.Hosts = &usable
		started := farm.Start(queue[i])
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
	keepSorted(farm, queue, func(a, b *Job) int { return cmp.Compare(a.Estimate(), b.Estimate()) })
	FCFS(farm, queue)
}

// ByPriority is FCFS on a queue with the highest priority first.
func ByPriority(farm *Farm, queue []*Job) {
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
	queue = startHead(farm, queue)
	if len(queue) < 2 || farm.FreeCores() == 0 {
		return
	}
	if !farm.batch().IsPlain() {
		easyByHost(farm, queue)
		return
	}

	shadow, extra := reservation(farm, queue[0])
	now := farm.Now()
	for _, job := range queue[1:] {
		switch {
		case farm.FreeCores() == 0:
			return
		case job.Cores() > farm.FreeCores():
		case backfill.By(float64(now+job.Estimate()), float64(shadow)):
			farm.Start(job)
		case job.Cores() <= extra && farm.Start(job):
			extra -= job.Cores()
		}
	}
}

// easyByHost is for a farm where cores alone do not say what fits. The first waiting job of each partition has a reservation.
func easyByHost(farm *Farm, queue []*Job) {
	fitsByCores := func(job *Job) bool { return job.Cores() <= farm.FreeCores() }
	if !slices.ContainsFunc(queue[1:], fitsByCores) {
		return
	}

	plan := newPlan(farm, queue)
	hasHead := map[*backfill.HostSet]bool{}
	for i := 0; i < len(queue) && farm.FreeCores() > 0; i++ {
		job := queue[i]
		started := i > 0 && plan.Start(job)
		if !started && !hasHead[job.hosts().Need.Hosts] {
			hasHead[job.hosts().Need.Hosts] = true
			plan.Reserve(job)
		}
	}
}

// reservation returns when a blocked job will have its cores, and how many more will be free then.
func reservation(farm *Farm, head *Job) (shadow Time, extra int) {
	free, running := farm.FreeCores(), farm.facts().Running
	for i, job := range running {
		free += job.Cores()
		endsWithNext := i+1 < len(running) && backfill.By(float64(running[i+1].Due()), float64(job.Due()))
		if free < head.Cores() || endsWithNext {
			continue
		}
		// Spare cores are safe to give away only if it does not matter to the head which ones it gets.
		if head.Memory() > 0 || !head.Spans() && len(farm.facts().Hosts) > 1 {
			return job.Due(), 0
		}
		return job.Due(), free - head.Cores()
	}
	return Time(math.Inf(1)), 0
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
