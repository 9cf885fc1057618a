package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Memory limits a study sooner than the collector's time does, so the heap may grow by only two fifths between collections.
// It gets more room while it is small, and while a model is being built up, when collecting finds next to nothing.
// It may also fill what it has filled before, as after reading a large file, since that does not raise the peak.
const (
	usualGrowth, mostGrowth = 40, 300 // percent
	smallRoom, buildingRoom = 8 << 20, 96 << 20
)

// A pacer remembers the heap as the last collection left it.
type pacer struct {
	live, allocated uint64
	peak            uint64 // the most that it has been allowed to reach
}

func paceCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200) // of 4 MiB, at first
		pacer{}.await()
	}
}

func (p pacer) await() { runtime.AddCleanup(new([32]byte), pacer.adjust, p) }

func (p pacer) adjust() {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(heap)
	now := pacer{live: heap[0].Value.Uint64(), allocated: heap[1].Value.Uint64()}
	room := uint64(smallRoom)
	if now.live > p.live+(now.allocated-p.allocated)/2 {
		room = buildingRoom
	}
	if p.peak > now.live+room {
		room = p.peak - now.live
	}

	growth := min(max(100*room/max(1, now.live), usualGrowth), mostGrowth)
	now.peak = max(p.peak, now.live+now.live*growth/100)
	debug.SetGCPercent(int(growth))
	now.await()
}
