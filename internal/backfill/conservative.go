package backfill

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// A Waiting job has a need, and the booking that it was last given.
type Waiting struct {
	Need
	Booking
}

// Conservative gives each job of a queue the earliest booking that delays no other, and enters those in a plan that has only the running jobs.
// A booking moves later only if a job has outlasted its estimate or a host has failed.
func Conservative(plan *Plan, queue []Waiting) {
	rebook(plan, queue)
	for i := range queue {
		moveForward(plan, &queue[i])
	}
	orderLikeJobs(perhapsAlike(queue))
}

// rebook enters the bookings that the jobs have. If they no longer fit they keep their order and their hosts,
// so that an overrun puts none off by more than it lasts.
func rebook(plan *Plan, queue []Waiting) {
	booked := make([]turn, 0, len(queue))
	for i := range queue {
		job := &queue[i]
		if !plan.IsByHost() {
			job.Shares = nil
		}
		if job.Start < never() {
			booked = append(booked, turn{job.Start, i})
		}
	}
	slices.SortFunc(booked, compareTurns)

	for _, next := range booked {
		job := &queue[next.index]
		if stillFits(plan, job) {
			continue
		}
		from := max(job.Start, plan.now)
		moved := Unbooked()
		if job.Shares != nil {
			moved = plan.EarliestOn(job.Shares, job.Need, from)
		}
		if moved.Start == never() {
			moved = plan.Earliest(job.Need, from, never())
		}
		job.Booking = moved
		plan.Book(job.Need, moved)
	}
}

// A turn is the start of the job at an index of the queue.
type turn struct {
	start float64
	index int
}

func compareTurns(a, b turn) int {
	switch {
	case a.start < b.start:
		return -1
	case a.start > b.start:
		return 1
	}
	return a.index - b.index
}

// stillFits enters a job's booking as it is, if it can.
func stillFits(plan *Plan, job *Waiting) bool {
	if job.Start < plan.now || plan.IsByHost() && job.Shares == nil {
		return false
	}
	fits := plan.Book(job.Need, job.Booking)
	if fits {
		return true
	}
	plan.Cancel(job.Need, job.Booking)
	return false
}

func moveForward(plan *Plan, job *Waiting) {
	if job.Start == plan.now {
		return
	}
	if !plan.IsByHost() && job.Start < never() {
		moveCoresForward(plan, job)
		return
	}

	plan.Cancel(job.Need, job.Booking)
	earlier := plan.Earliest(job.Need, plan.now, job.Start)
	if earlier.Start < job.Start {
		job.Booking = earlier
	}
	plan.Book(job.Need, job.Booking)
}

// moveCoresForward is for a booked job in a plan by count. Most stay where they are, and their steps need not be found twice.
func moveCoresForward(plan *Plan, job *Waiting) {
	cores := job.cores()
	booked := plan.cores.stretch(job.Start, job.End)
	booked.change(cores)

	start := plan.cores.earliest(cores, job.Length, plan.now, job.Start)
	if start < job.Start {
		job.Booking = plan.At(job.Need, start, nil)
		booked = plan.cores.stretch(job.Start, job.End)
	}
	booked.change(cores.Times(-1))
}

// perhapsAlike leaves out most of the jobs whose length no other has, at far less cost than a map of their needs.
func perhapsAlike(queue []Waiting) (jobs []*Waiting) {
	width := bits.Len(uint(16 * len(queue)))
	slot := func(job *Waiting) uint64 {
		return math.Float64bits(math.Abs(job.Length)) * 0x9e3779b97f4a7c15 >> (64 - width)
	}
	counts := make([]uint8, 1<<width)
	for i := range queue {
		count := &counts[slot(&queue[i])]
		*count = min(2, *count+1)
	}

	for i := range queue {
		if counts[slot(&queue[i])] > 1 {
			jobs = append(jobs, &queue[i])
		}
	}
	return jobs
}

// orderLikeJobs deals the bookings of jobs with one need out anew, the earliest to the first.
// A gap can open just after one of them has looked for it, and the next must not overtake it there.
func orderLikeJobs(queue []*Waiting) {
	latest := make(map[Need]float64, len(queue))
	overtaken := map[Need][]Booking{}
	for _, job := range queue {
		start, seen := latest[job.Need]
		if seen && job.Start < start {
			overtaken[job.Need] = nil
		}
		latest[job.Need] = job.Start
	}
	if len(overtaken) == 0 {
		return
	}

	for _, job := range queue {
		bookings, mixed := overtaken[job.Need]
		if mixed {
			overtaken[job.Need] = append(bookings, job.Booking)
		}
	}
	for _, bookings := range overtaken {
		slices.SortStableFunc(bookings, func(a, b Booking) int { return cmp.Compare(a.Start, b.Start) })
	}
	for _, job := range queue {
		bookings := overtaken[job.Need]
		if len(bookings) > 0 {
			job.Booking = bookings[0]
			overtaken[job.Need] = bookings[1:]
		}
	}
}
