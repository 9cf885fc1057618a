package backfill

import (
	"cmp"
	"math"
	"slices"
)

// rounding is the share of a time by which two sums that are equal on paper may differ.
const rounding = 1e-13

// By reports whether one time comes no later than another, rounding aside.
func By(time, limit float64) bool { return time <= limit+rounding*math.Abs(limit) }

func never() float64 { return math.Inf(1) }

// justAfter returns the next time that the clock can tell apart.
func justAfter(time float64) float64 { return math.Nextafter(time, never()) }

// A timeline gives what is free from each of its times on. It always has a step.
type timeline []step

type step struct {
	from float64
	free Amount
}

// at returns the index of the step that holds at a time.
func (t timeline) at(time float64) int {
	i, found := slices.BinarySearchFunc(t, time, func(s step, time float64) int { return cmp.Compare(s.from, time) })
	if found {
		return i
	}
	return i - 1
}

// split returns the index of a step that begins at a time, and adds one if need be.
func (t *timeline) split(time float64) int {
	i := t.at(time)
	if (*t)[i].from == time {
		return i
	}
	*t = slices.Insert(*t, i+1, step{time, (*t)[i].free})
	return i + 1
}

// add changes what is free from one time up to another, and reports whether any of it is then overbooked.
func (t *timeline) add(from, to float64, change Amount) (overbooked bool) {
	first := t.split(from)
	end := len(*t)
	if to < never() {
		end = t.split(to)
	}

	steps := (*t)[first:end]
	for i := range steps {
		steps[i].free = steps[i].free.Plus(change)
		overbooked = overbooked || !steps[i].free.Covers(Amount{})
	}
	return overbooked
}

// earliest returns the first start, from one time on and before another, from which an amount is free for so long.
func (t timeline) earliest(need Amount, length, from, before float64) float64 {
	start := never()
	for _, s := range t[t.at(from):] {
		switch {
		case start < never() && By(start+length, s.from):
			return start
		case start == never() && s.from >= before:
			return never()
		case !s.free.Covers(need):
			start = never()
		case start == never():
			start = max(s.from, from)
		}
	}
	return start
}

// least returns what is free throughout a stretch of time.
func (t timeline) least(start, length float64) Amount {
	first := t.at(start)
	least := t[first].free
	for _, s := range t[first+1:] {
		if By(start+length, s.from) {
			break
		}
		least = least.meet(s.free)
	}
	return least
}

// end returns when a stretch ends. If a step begins a rounding error earlier it ends there, and one of no length takes an instant.
func (t timeline) end(start, length float64) float64 {
	end := max(start+length, justAfter(start))
	for i := t.at(end); t[i].from > start && By(end, t[i].from); i-- {
		end = t[i].from
	}
	return end
}

// after returns the time of the next step.
func (t timeline) after(time float64) float64 {
	next := t.at(time) + 1
	if next == len(t) {
		return never()
	}
	return t[next].from
}
