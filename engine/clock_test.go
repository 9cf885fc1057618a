package engine

import (
	"cmp"
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// TestMain fixes the seed of the property tests; -rapid.seed still overrides it.
func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1")
	_ = flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

type call func()

func (c call) Fire() { c() }

func drain(c *Clock, limit float64) {
	for more := true; more; {
		more = c.Step() || c.Leap(limit) || c.Advance(limit)
	}
}

func TestClockFiresAsASortedListWould(t *testing.T) {
	type entry struct {
		at    float64
		phase Phase
		timer int
	}
	delays := rapid.OneOf(rapid.SampledFrom([]float64{0, 0.5, 1, 2, 1e-9, 1e9}), rapid.Float64Range(0, 10))
	rapid.Check(t, func(t *rapid.T) {
		clock, timers := NewClock(), make([]Timer, rapid.SampledFrom([]int{5, 30, 400}).Draw(t, "timers"))
		var pending []entry
		var fired []entry
		rarity := rapid.SampledFrom([]int{1, 10, 100}).Draw(t, "rarity of advances")
		for step := range 1500 {
			i := rapid.IntRange(0, len(timers)-1).Draw(t, "timer")
			at := clock.Now() + delays.Draw(t, "delay")
			action := rapid.IntRange(0, 5).Draw(t, "action")
			if action < 5 {
				pending = slices.DeleteFunc(pending, func(e entry) bool { return e.timer == i })
				clock.Cancel(&timers[i])
			}
			if action < 4 {
				phase := Phase(rapid.IntRange(0, int(Timeout)).Draw(t, "phase"))
				pending = append(pending, entry{at, phase, i})
				clock.Set(&timers[i], at, phase, call(func() { fired = append(fired, entry{clock.Now(), phase, i}) }))
			}
			if action < 5 || step%rarity != 0 {
				continue
			}
			slices.SortStableFunc(pending, func(a, b entry) int {
				return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.phase, b.phase))
			})
			due := 0
			for due < len(pending) && pending[due].at <= at {
				due++
			}
			fired = fired[:0]
			drain(clock, at)
			if !slices.Equal(fired, pending[:due]) || clock.Now() != at {
				t.Fatalf("by %v (clock %v) fired %v, want %v", at, clock.Now(), fired, pending[:due])
			}
			pending = pending[due:]
			if clock.Idle() != (len(pending) == 0) {
				t.Fatalf("Idle() = %v with %d pending", clock.Idle(), len(pending))
			}
		}
	})
}

// Each timer is set again and again before it fires, so that stale entries outnumber the live ones.
func TestCancelledTimersTakeNoLastingRoom(t *testing.T) {
	clock, timers, random := NewClock(), make([]Timer, 3000), rand.New(rand.NewPCG(1, 1))
	fired, last := 0, 0.0
	for round := range 300 * len(timers) {
		timer := &timers[round%len(timers)]
		clock.Set(timer, 1+float64(random.IntN(5000)), Act, call(func() {
			fired++
			if clock.Now() != timer.When() || clock.Now() < last {
				t.Fatalf("a timer for %v fired at %v, after one at %v", timer.When(), clock.Now(), last)
			}
			last = clock.Now()
		}))
	}
	drain(clock, math.Inf(1))
	room := 0
	for b := clock.spare; b != nil; b = b.next {
		room += perBlock
	}
	if fired != len(timers) || room > 6*len(timers) {
		t.Errorf("%d fired, with room for %d", fired, room)
	}
}

func TestTimersCancelledAtOneInstantTakeNoLastingRoom(t *testing.T) {
	clock, timers := NewClock(), make([]Timer, 100)
	var fired []int
	for i := range timers {
		clock.Set(&timers[i], 0, Act, call(func() { fired = append(fired, i) }))
	}
	for range 40 { // into the second block
		clock.Step()
	}
	for range 100_000 {
		clock.Set(&timers[99], 0, Act, timers[99].handler)
	}
	waiting := clock.firstDue().length
	drain(clock, 1)
	if waiting > 2*cachedTimers || len(fired) != len(timers) || len(slices.Compact(fired)) != len(timers) || !slices.IsSorted(fired) {
		t.Errorf("%d entries waited, and these fired: %v", waiting, fired)
	}
}

// Series are sampled by stopping again and again between events.
func TestStoppingFarFromAnEventMovesNoEntry(t *testing.T) {
	clock, timers := NewClock(), make([]Timer, 100)
	clock.Advance(1)
	for i := range timers {
		clock.Set(&timers[i], 1e6, Act, call(func() {}))
	}
	before := clock.lists
	if clock.Advance(1.5) || clock.Now() != 1.5 || clock.lists != before {
		t.Errorf("the clock is at %v, or entries moved", clock.Now())
	}
}

func TestInfiniteTimeNeverComes(t *testing.T) {
	clock := NewClock()
	var timer Timer
	clock.Set(&timer, math.Inf(1), Act, call(func() { t.Error("fired") }))
	drain(clock, math.Inf(1))
	if clock.Now() != 0 {
		t.Errorf("the clock moved to %v", clock.Now())
	}
}
