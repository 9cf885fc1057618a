package sim

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// FCFS starts jobs from the head of the queue for as long as they fit. Nothing overtakes.
func FCFS(farm *Farm, queue []*Job) { startHead(farm, queue) }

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
	startHead(farm, queue)
}

// ByPriority is FCFS on a queue with the highest priority first.
func ByPriority(farm *Farm, queue []*Job) {
	keepSorted(farm, queue, func(a, b *Job) int { return cmp.Compare(b.Priority(), a.Priority()) })
	startHead(farm, queue)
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
	if queue = startHead(farm, queue); len(queue) < 2 || farm.FreeCores() == 0 {
		return
	}
	shadow, extra := reservation(farm, queue[0])
	now := farm.Now()
	for _, job := range queue[1:] {
		switch {
		case farm.FreeCores() == 0:
			return
		case job.Cores() > farm.FreeCores():
		case now+job.Estimate() <= shadow:
			farm.Start(job)
		case job.Cores() <= extra && farm.Start(job):
			extra -= job.Cores()
		}
	}
}

// reservation returns when a blocked job will have its cores, and how many more will be free then.
func reservation(farm *Farm, head *Job) (shadow Time, extra int) {
	free, running := farm.FreeCores(), farm.facts().Running
	for i, job := range running {
		free += job.Cores()
		if free < head.Cores() || i+1 < len(running) && running[i+1].Due() == job.Due() {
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

// Conservative is backfilling with a reservation for every queued job: by the
// estimates, none starts later than it was promised on arrival.
func Conservative(farm *Farm, queue []*Job) {
	now := farm.Now()
	plan := timetable{{now, farm.FreeCores()}}
	for _, job := range farm.facts().Running {
		// An overdue job may end at any moment, but has not yet.
		plan.add(max(job.Due(), Time(math.Nextafter(float64(now), math.Inf(1)))), Time(math.Inf(1)), job.Cores())
	}
	for _, job := range queue {
		if start, promised := job.Promised(); promised {
			plan.add(max(start, now), max(start, now)+job.Estimate(), -job.Cores())
		}
	}
	for _, job := range queue {
		if start, promised := job.Promised(); promised {
			plan.add(max(start, now), max(start, now)+job.Estimate(), job.Cores())
		}
		start := plan.earliest(job.Cores(), job.Estimate())
		plan.add(start, start+job.Estimate(), -job.Cores())
		if job.Promise(start); start == now {
			farm.Start(job)
		}
	}
	// Estimates that were too low can leave promises that block each other with nothing running.
	if len(farm.facts().Running) == 0 {
		startHead(farm, queue)
	}
}

// A timetable gives the free cores from each of its times on.
type timetable []slot

type slot struct {
	from Time
	free int
}

func (t *timetable) split(at Time) int {
	i, found := slices.BinarySearchFunc(*t, at, func(s slot, at Time) int { return cmp.Compare(s.from, at) })
	if !found {
		*t = slices.Insert(*t, i, slot{at, (*t)[i-1].free})
	}
	return i
}

func (t *timetable) add(from, to Time, cores int) {
	for i, end := t.split(from), t.split(to); i < end; i++ {
		(*t)[i].free += cores
	}
}

// earliest returns the first time from which so many cores are free for so long, which may be never.
func (t *timetable) earliest(cores int, length Time) Time {
	never := Time(math.Inf(1))
	start := never
	for _, s := range *t {
		switch {
		case start+length <= s.from && start < never:
			return start
		case s.free < cores:
			start = never
		case start == never:
			start = s.from
		}
	}
	return start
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
