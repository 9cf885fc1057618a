package memory

import (
	"reflect"
	"runtime"
	"runtime/metrics"
)

// A usage is Go's memory, in bytes.
type usage struct {
	mapped float64 // all that it has ever asked the system for
	used   float64 // garbage included
	live   float64 // as of the last collection
}

// A meter reads the usage without allocating.
type meter struct{ samples []metrics.Sample }

func (m *meter) read() usage {
	if m.samples == nil {
		m.samples = []metrics.Sample{
			{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}, {Name: "/memory/classes/heap/free:bytes"},
			{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/live:bytes"},
		}
	}
	metrics.Read(m.samples)
	sample := func(i int) float64 { return float64(m.samples[i].Value.Uint64()) }

	used := sample(0) - sample(1) - sample(2)
	return usage{mapped: sample(0), used: used, live: used - sample(3) + sample(4)}
}

const probeSize = 1 << 20

// hasGap reports whether the heap has a free stretch for a block. Go does not tell, and dies if it must map
// one and cannot. So this fills the gaps with small pieces, and sees whether enough of them lie in a row.
func hasGap(m *meter, block float64) bool {
	defer runtime.GC() // to free them again
	start := m.read()

	pieces := make([][]byte, 0, int(start.mapped/probeSize)+4)
	var end uintptr
	for row := 0; row < int(block); {
		now := m.read()
		if now.mapped > start.mapped+2*probeSize {
			return false
		}

		// A gap is often just as large as the block, so the last piece must not be too long.
		size := int(block) - row
		if size >= 2*probeSize {
			size = probeSize
		}
		piece := make([]byte, size)
		pieces = append(pieces, piece)

		address := reflect.ValueOf(piece).Pointer()
		switch {
		case address == end:
			row += size
		case size == probeSize:
			row = size
		default:
			row = 0
		}
		end = address + uintptr(size)
	}
	runtime.KeepAlive(pieces)
	return true
}
