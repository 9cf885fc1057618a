// Package memory tells a run that it is about to need more memory than the process may have, while there is still room to say so.
package memory

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

const (
	// Below this, the limits are not even looked up, which keeps them out of a small run's time.
	smallHeap = 20 << 20
	// reserve is for what grows between two checks, and for writing the results.
	reserve = 24 << 20
	// grace lets a run that has been stopped be looked into.
	grace = 6 << 20

	// The shares of the room at which live data stops a run, the collector does all that it can, and a check waits for it.
	// The rest is for tables that double unannounced.
	stopShare, collectShare, waitShare = 0.84, 0.89, 0.92
	// The limits are looked up anew after this much growth, since other processes have a share in some.
	reviewShare = 1.0 / 32
	// A block of this share of what may be mapped waits for a collection. Otherwise a few dead ones use up the addresses, and leave gaps too short to reuse.
	hugeShare = 1.0 / 16
)

// A Guard watches the memory of the whole process. A nil one allows everything.
type Guard struct {
	*budget
	refused atomic.Bool
}

// A budget is what the forks of a guard share.
type budget struct {
	mutex     sync.Mutex
	meter     meter
	userLimit int64 // GOMEMLIMIT
	tightest  limit
	mappable  float64 // what Go may map in all. It unmaps nothing, so that is more than it uses.
	reviewAt  float64
	tolerated float64 // since a refusal
}

// An Exhaustion says what the process may have.
type Exhaustion struct {
	Limit string  // such as "3.0 GB under ulimit -d"
	Used  float64 // bytes
}

// NewGuard returns a guard that also sets the collector's limit, so a process should have one.
func NewGuard() *Guard { return &Guard{budget: new(budget)} }

type guardKey struct{}

// With returns a context whose runs are guarded.
func With(ctx context.Context, g *Guard) context.Context {
	return context.WithValue(ctx, guardKey{}, g)
}

// From returns a context's guard, or nil.
func From(ctx context.Context) *Guard {
	g, _ := ctx.Value(guardKey{}).(*Guard)
	return g
}

// Fork returns a guard of the same memory with its own answer to Refused.
func (g *Guard) Fork() *Guard {
	if g == nil {
		return nil
	}
	return &Guard{budget: g.budget}
}

// Refused reports whether a check has failed.
func (g *Guard) Refused() bool { return g != nil && g.refused.Load() }

// Spare returns as many of some bytes as can be given to what is only for speed.
func (g *Guard) Spare(bytes int) int {
	if g == nil {
		return bytes
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.review(g.meter.read())
	return int(min(float64(bytes), g.tightest.room/32))
}

// Check returns nil if there is room for what the process holds, and for a block of so many bytes more. It collects before it refuses.
func (g *Guard) Check(block float64) *Exhaustion {
	if g == nil {
		return nil
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()

	now := g.meter.read()
	if now.mapped+block < smallHeap {
		return nil
	}
	if now.used+block >= g.reviewAt {
		g.review(now)
	}
	if g.surelyFits(now, block) {
		return nil
	}

	runtime.GC()
	now = g.meter.read()
	g.review(now)
	if now.live+block <= g.stopLine() && (g.mayMap(now, block) || hasGap(&g.meter, block)) {
		return nil
	}

	if g.tolerated == 0 {
		g.tolerated = now.live + grace
	}
	g.refused.Store(true)
	return &Exhaustion{Limit: g.tightest.String(), Used: now.live}
}

func (b *budget) stopLine() float64 { return max(smallHeap, stopShare*b.tightest.room, b.tolerated) }

func (b *budget) surelyFits(now usage, block float64) bool {
	if now.live+2*grace < b.tolerated || b.tolerated < stopShare*b.tightest.room {
		b.tolerated = 0
	}
	if block > hugeShare*b.mappable {
		return false
	}
	waitLine := max(b.stopLine(), waitShare*b.tightest.room)
	return now.live+block <= b.stopLine() && now.used+block <= waitLine && b.mayMap(now, block)
}

// mayMap reports whether a block fits even if none of the heap's gaps takes it. A small one always finds a gap, if there is room at all.
func (b *budget) mayMap(now usage, block float64) bool {
	return block <= 4*probeSize || now.mapped+block <= b.mappable
}

// review looks the limits up, and tells the collector of them.
func (b *budget) review(now usage) {
	if b.userLimit == 0 {
		b.userLimit = debug.SetMemoryLimit(-1)
	}
	b.tightest = limit{room: math.MaxInt64 / 2}
	b.mappable = math.Inf(1)
	for _, l := range systemLimits(now) {
		l.room = max(smallHeap, l.room-reserve)
		if l.source == ofMachine && b.userLimit != math.MaxInt64 {
			l.room = max(l.room, float64(b.userLimit)) // its user counts on swap
		}
		if l.room < b.tightest.room {
			b.tightest = l
		}
		if l.source == ofData || l.source == ofAddresses {
			b.mappable = min(b.mappable, l.room)
		}
	}

	b.reviewAt = now.used + reviewShare*b.tightest.room
	debug.SetMemoryLimit(min(b.userLimit, int64(collectShare*b.tightest.room)))
}

// The sources of limits, as a message names them.
const (
	ofMachine   = "of this machine's memory"
	ofCgroup    = "under its cgroup, as in a container or a batch job"
	ofData      = "under ulimit -d"
	ofAddresses = "under ulimit -v"
)

// A limit has the bytes that its user knows it by, and the room that it leaves for Go's memory.
type limit struct {
	source      string
	bytes, room float64
}

func (l limit) String() string { return Size(l.bytes) + " " + l.source }

// Size writes a number of bytes roughly.
func Size(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}
