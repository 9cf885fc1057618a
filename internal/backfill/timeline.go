package backfill

import (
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

func justBefore(time float64) float64 { return math.Nextafter(time, -never()) }

// A timeline gives what is free from each of its times on. It always has a step.
type timeline []step

type step struct {
	from float64
	free Amount
}

// at returns the index of the step that holds at a time.
func (t timeline) at(time float64) int {
	first, end := 0, len(t)
	for first < end {
		middle := int(uint(first+end) / 2)
		if t[middle].from <= time {
			first = middle + 1
		} else {
			end = middle
		}
	}
	return first - 1
}

// split returns the index of a step that begins at a time, and adds one if need be.
func (t *timeline) split(time float64) int { return t.splitFrom(t.at(time), time) }

// splitFrom is split for a time in a given step, or in one soon after.
func (t *timeline) splitFrom(i int, time float64) int {
	for steps := *t; i+1 < len(steps) && steps[i+1].from <= time; {
		i++
	}
	if (*t)[i].from == time {
		return i
	}
	*t = slices.Insert(*t, i+1, step{time, (*t)[i].free})
	return i + 1
}

// add changes what is free from one time up to another, and reports whether any of it is then overbooked.
func (t *timeline) add(from, to float64, change Amount) (overbooked bool) {
	return t.stretch(from, to).change(change)
}

// stretch returns the steps from one time up to another. They are the timeline's own until it is next split.
func (t *timeline) stretch(from, to float64) timeline {
	first := t.split(from)
	end := len(*t)
	if to < never() {
		end = t.splitFrom(first, to)
	}
	return (*t)[first:end]
}

func (t timeline) change(by Amount) (overbooked bool) {
	for i := range t {
		free := t[i].free.Plus(by)
		t[i].free = free
		overbooked = overbooked || !free.Covers(Amount{})
	}
	return overbooked
}

// earliest returns the first start, from one time on and before another, from which an amount is free for so long.
func (t timeline) earliest(need Amount, length, from, before float64) float64 {
	i := 0
	if from > t[0].from {
		i = t.at(from)
	}
	starts := t[:t.at(justBefore(before))+1]
	for ; ; i++ {
		i = starts.nextWith(need.Cores, i)
		if i >= len(starts) {
			return never()
		}

		start := max(t[i].from, from)
		for t[i].free.Covers(need) {
			i++
			if i == len(t) || By(start+length, t[i].from) {
				return start
			}
		}
	}
}

// nextWith returns the first index, from one on, that is past the end or of a step with so many cores. Most steps of a full plan lack them.
func (t timeline) nextWith(cores, i int) int {
	for ; i+4 <= len(t); i += 4 {
		four := t[i : i+4]
		if max(four[0].free.Cores, four[1].free.Cores, four[2].free.Cores, four[3].free.Cores) >= cores {
			break
		}
	}
	for i < len(t) && t[i].free.Cores < cores {
		i++
	}
	return i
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
