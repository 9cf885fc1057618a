package slurm

import (
	"cmp"
	"slices"
)

// A queue has the waiting jobs in the order that they are served. Those that have gone stay until it is tidied, since a pass may be going through it.
type queue struct {
	jobs    []*Job
	gone    int
	arrived uint64
}

func before(a, b *Job) int {
	switch {
	case a.Tier != b.Tier:
		return b.Tier - a.Tier
	case a.priority != b.priority:
		return cmp.Compare(b.priority, a.priority)
	}
	return cmp.Compare(a.order, b.order)
}

func (q *queue) add(job *Job) {
	q.tidy()
	q.arrived++
	job.order = q.arrived
	at, _ := slices.BinarySearchFunc(q.jobs, job, before)
	q.jobs = slices.Insert(q.jobs, at, job)
}

func (q *queue) remove(job *Job) {
	job.gone = true
	q.gone++
}

// tidy costs as much as the last job that has gone stood from the head.
func (q *queue) tidy() {
	end := 0
	for found := 0; found < q.gone; end++ {
		if q.jobs[end].gone {
			found++
		}
	}

	kept := end
	for i := end - 1; i >= 0; i-- {
		if !q.jobs[i].gone {
			kept--
			q.jobs[kept] = q.jobs[i]
		}
	}
	clear(q.jobs[:kept])
	q.jobs = q.jobs[kept:]
	q.gone = 0
}
