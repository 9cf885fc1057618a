package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Memory limits a study sooner than the collector's time does, so the heap may grow by only two fifths between collections.
// It gets more room while it is small, and while a model is being built up, when collecting finds next to nothing.
const (
	usualGrowth, mostGrowth = 40, 300 // percent
	smallRoom, buildingRoom = 8 << 20, 96 << 20
)

// A pacer remembers the heap as the last collection left it.
type pacer struct{ live, allocated uint64 }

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
	now, room := pacer{heap[0].Value.Uint64(), heap[1].Value.Uint64()}, uint64(smallRoom)
	if now.live > p.live+(now.allocated-p.allocated)/2 {
		room = buildingRoom
	}
	debug.SetGCPercent(int(min(max(100*room/max(1, now.live), usualGrowth), mostGrowth)))
	now.await()
}
