package series

import (
	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// OverviewStores is how many are followed, since each is looked at in every instant.
const OverviewStores = 100

// The series of a store in an overview.
const (
	BytesHeld       = "bytes held"
	RequestsServed  = "requests served"
	RequestsWaiting = "requests waiting"
	CacheHits       = "hits" // in a second
	CacheMisses     = "misses"
)

type storeLevels struct {
	used             float64
	serving, waiting int
}

// storeMeans are integrals since the last overview.
type storeMeans struct {
	name                   string
	levels                 storeLevels
	used, serving, waiting engine.Integral
	reads                  grid.CacheCounts // of a cache, at the last overview
}

// StoreName tells apart the disks of imported hosts, which may share a name.
func StoreName(model *platform.Model, store *grid.Store) string {
	if store.Site == nil {
		return store.Name + " of " + model.Name(store.Node)
	}
	return store.Name
}

func (o *overview) noteStores(now float64) {
	for i, store := range o.grid.Stores[:min(len(o.grid.Stores), OverviewStores)] {
		if i == len(o.stores) {
			o.stores = append(o.stores, storeMeans{name: StoreName(o.topology.Model, store)})
		}
		means, levels := &o.stores[i], storeLevels{store.Used, store.Serving, store.Waiting}
		if levels != means.levels {
			means.levels = levels
			means.used.Set(now, levels.used)
			means.serving.Set(now, float64(levels.serving))
			means.waiting.Set(now, float64(levels.waiting))
		}
	}
}

// takeCaches gives rates, which unlike their ratio can be averaged over any time.
func (o *overview) takeCaches(span float64) {
	for _, cache := range o.grid.Caches {
		if cache.Index >= len(o.stores) {
			continue
		}
		means := &o.stores[cache.Index]
		o.give(means.name, CacheHits, float64(cache.Reads.Hits-means.reads.Hits)/span)
		o.give(means.name, CacheMisses, float64(cache.Reads.Misses-means.reads.Misses)/span)
		means.reads = cache.Reads
	}
}

// forgetReads follows the caches, whose counts start again with the warm-up's end.
func (o *overview) forgetReads() {
	for i := range o.stores {
		o.stores[i].reads = grid.CacheCounts{}
	}
}

func (o *overview) takeStores(span float64) {
	now := o.run.Clock.Now()
	take := func(name, series string, level *engine.Integral) {
		o.give(name, series, level.Area(now)/span)
		level.Restart(now)
	}
	for i := range o.stores {
		means := &o.stores[i]
		take(means.name, BytesHeld, &means.used)
		take(means.name, RequestsServed, &means.serving)
		take(means.name, RequestsWaiting, &means.waiting)
	}
}
