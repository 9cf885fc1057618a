package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	platform "github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

const mostStores = 12

// stores shows some of each kind, in the order of their declarations.
func (r *Recorder) stores(run *kernel.Run) section {
	s := section{Title: "Storage", foldAfter: 8, Note: "Each point is the average over a short step of time. A store also holds the room that is set aside for a file, and a drive is in use while it mounts and seeks."}
	if r.Warmup > 0 {
		s.Note += " The counts in the captions leave out the warm-up."
	}
	g := kernel.State[world.World](run).Grid
	model := kernel.State[platform.Topology](run).Model
	byName := map[string]*grid.Store{}
	for _, store := range g.Stores {
		byName[series.StoreName(model, store)] = store
	}

	shown := r.rankStores(byName)
	if len(shown) > mostStores || len(g.Stores) > series.OverviewStores {
		shown = shown[:min(len(shown), mostStores)]
		s.Note += fmt.Sprintf(" The charts are of %d stores among the %d: the busiest of each kind.", len(shown), len(g.Stores))
	}
	slices.SortFunc(shown, func(a, b *grid.Store) int { return a.Index - b.Index })

	for _, store := range shown {
		name := series.StoreName(model, store)
		s.Figures = append(s.Figures, r.holdings(name, store))
		cache := slices.IndexFunc(g.Caches, func(c *grid.Cache) bool { return c.Store == store })
		if cache >= 0 {
			s.Figures = append(s.Figures, r.hits(name, g.Caches[cache].Reads))
		}
		queue := r.storeQueue(name, store)
		if cache < 0 || queue != nil {
			s.Figures = append(s.Figures, r.requests(name, store), queue)
		}
	}
	return s
}

// rankStores puts the busiest first, and then the fullest. Disks, tapes and caches take turns, since a tape serves few requests at once however busy it is.
func (r *Recorder) rankStores(byName map[string]*grid.Store) (ranked []*grid.Store) {
	type kind struct{ isTape, isCache bool }
	counts := map[kind]int{}
	turns := map[*grid.Store]int{}
	for _, name := range slices.Concat(r.highest(series.RequestsServed), r.highest(series.BytesHeld)) {
		store := byName[name]
		if turns[store] == 0 {
			own := kind{store.IsTape(), store.IsCache()}
			counts[own]++
			turns[store] = counts[own]
			ranked = append(ranked, store)
		}
	}
	slices.SortStableFunc(ranked, func(a, b *grid.Store) int { return turns[a] - turns[b] })
	return ranked
}

func (r *Recorder) holdings(name string, store *grid.Store) *figure {
	held := r.named("held", name, series.BytesHeld)
	c := r.wholeRun(axis{name: "data", unit: "B"}, held)

	caption := "It ended with " + withUnit(store.Used, "B", 4)
	if !math.IsInf(store.Capacity, 1) {
		caption += " of " + withUnit(store.Capacity, "B", 4)
	}
	if store.Counts.Evictions > 0 {
		caption += ", after " + summary.Count(store.Counts.Evictions, "eviction")
	}
	c.addLimit("capacity", store.Capacity)
	return c.figure("What "+name+" holds", caption+".")
}

func (r *Recorder) requests(name string, store *grid.Store) *figure {
	title, y, served, limitName, limit := "Requests to ", "requests", "being served", "most at once", store.Requests
	caption := "It took " + summary.Count(store.Counts.Requests, "request")
	if store.IsTape() {
		title, y, served, limitName, limit = "Drives of ", "drives", "in use", "all drives", store.Drives
		caption += ", with " + summary.Count(store.Counts.Mounts, "mount")
	}
	c := r.wholeRun(axis{name: y}, r.named(served, name, series.RequestsServed))
	if limit > 0 {
		c.addLimit(limitName, float64(limit))
	}
	return c.figure(title+name, caption+".")
}

// storeQueue is a chart of its own, since a long queue would flatten the few requests that are served.
func (r *Recorder) storeQueue(name string, store *grid.Store) *figure {
	c := r.wholeRun(axis{name: "requests"}, r.named("waiting", name, series.RequestsWaiting))
	caption := "No request had its turn."
	if store.Counts.Requests > 0 {
		caption = "A request waited " + withUnit(store.Counts.Waited/float64(store.Counts.Requests), "s", 3) + " on average for its turn."
	}
	return c.figure("Queue of "+name, caption)
}

// hits takes long steps, so that each has reads enough for a ratio.
func (r *Recorder) hits(name string, reads grid.CacheCounts) *figure {
	const stepsInOne = 10
	hits, misses := r.tracks[trackName{name, series.CacheHits}], r.tracks[trackName{name, series.CacheMisses}]
	if hits == nil || hits.area()+misses.area() == 0 {
		return nil
	}
	found, missed := hits.means(0, r.now, steps).points(), misses.means(0, r.now, steps).points()
	ratio := line{name: "hit ratio", style: joined | dotted}
	for start := 0; start < steps; start += stepsInOne {
		var time, good, all float64
		for i := start; i < start+stepsInOne; i++ {
			time += found[i].x / stepsInOne
			good += found[i].y
			all += found[i].y + missed[i].y
		}
		ratio.points = append(ratio.points, point{x: time, y: good / all})
	}

	c := &chart{x: timeAxis(), y: axis{name: "reads that hit", unit: "%"}, lines: []line{ratio}}
	c.x.include(0, r.now)
	c.y.include(0, 1)
	return c.figure("Hits of "+name, fmt.Sprintf("It had the data for %d of %s, and fetched %s.",
		reads.Hits, summary.Count(reads.Hits+reads.Misses, "read"), withUnit(reads.Fetched, "B", 4)))
}
