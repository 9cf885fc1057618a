package grid

import "slices"

// A fill is a cache's fetch of a part.
type fill struct {
	part
	cache           *Cache
	holding         *holding // nil if the bytes only pass through, to one reader
	errand          *Errand
	readers         []*cacheRead
	awaited         bool
	ended, complete bool
}

func (f *fill) tellReaders() {
	for _, r := range f.readers {
		r.advance()
	}
}

func (f *fill) arrived(failure Failure) {
	if failure != NoFailure {
		f.fail(failure)
		return
	}

	f.cache.Reads.Fetched += f.size()
	f.complete = true
	f.close()
	h := f.holding
	for h != nil && len(h.fills) > 0 && h.fills[0].ended {
		h.have = h.fills[0].end
		h.fills = slices.Delete(h.fills, 0, 1)
	}
	f.tellReaders()
}

// fail takes the fills of later bytes with it, since a holding has no gaps.
func (f *fill) fail(failure Failure) {
	lost, h := []*fill{f}, f.holding
	if h != nil {
		i := slices.Index(h.fills, f)
		lost = slices.Clone(h.fills[i:])
		h.fills = h.fills[:i]
		f.cache.Used -= h.room - f.start
		h.room = f.start
	}
	for _, one := range lost {
		if one.ended {
			continue
		}
		one.close()
		for _, r := range one.readers {
			r.fetchFailed(one, failure)
		}
	}
}

func (f *fill) close() {
	if f.ended {
		return
	}
	f.ended = true
	f.errand.Cancel()
	if f.awaited {
		f.cache.grid.Awaited--
	}
	if f.holding != nil {
		f.holding.release()
	}
}
