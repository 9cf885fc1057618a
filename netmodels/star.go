package netmodels

import (
	"slices"
	"strconv"
)

// A star routes up the sender's spoke, across the backbone if there is one, and
// down the receiver's. A node without a spoke, such as the gateway, sits on the backbone's far side.
type star struct {
	computed
	backbone *Link
	runs     []*spokes // of series, by vertex
	singles  map[int32]*spokes
}

// spokes are those of consecutive vertices: a set of links, or one pair of channels.
type spokes struct {
	fittings
	first, count int32
	links        *linkSet
	up, down     *Channel
	direct       bool
}

func (z *Zone) star() *star {
	if _, made := z.router.(*star); !made {
		z.router = &star{singles: map[int32]*spokes{}}
	}
	s, _ := z.router.(*star)
	return s
}

// MakeStar makes z, which must hold no zones, route as a star. The backbone may be nil.
func (z *Zone) MakeStar(backbone *Link) { z.star().backbone = backbone }

// AddSpokes joins the nodes of a series to z's star, each by a link of its own.
func (z *Zone) AddSpokes(first Node, series Series, c Cluster) {
	links := z.platform.cables(c, series.Count, func(i int) string { return strconv.Itoa(series.First + i) })
	_, vertex := z.platform.position(Place{Node: first})
	s := z.star()
	i, _ := s.search(vertex)
	s.runs = slices.Insert(s.runs, i, &spokes{fittings: z.platform.fit(c, series.First, series.Count), first: vertex, count: int32(series.Count), links: links, direct: c.Direct})
}

// AddSpoke joins one node to z's star. It reports false if the node has a spoke already.
func (z *Zone) AddSpoke(n Node, up, down *Channel) bool {
	_, vertex := z.platform.position(Place{Node: n})
	s := z.star()
	if s.find(vertex) != nil {
		return false
	}
	s.singles[vertex] = &spokes{first: vertex, count: 1, up: up, down: down}
	return true
}

// search is spelt out because every route takes it twice, and a call for each comparison costs more than the search.
func (s *star) search(vertex int32) (int, bool) {
	low, high := 0, len(s.runs)
	for low < high {
		middle := (low + high) / 2
		run := s.runs[middle]
		switch {
		case vertex < run.first:
			high = middle
		case vertex >= run.first+run.count:
			low = middle + 1
		default:
			return middle, true
		}
	}
	return low, false
}

func (s *star) find(vertex int32) *spokes {
	i, found := s.search(vertex)
	if found {
		return s.runs[i]
	}
	return s.singles[vertex]
}

func (s *star) cross(w *walk, _ *Zone, from, to int32) bool {
	start := len(w.Channels)
	sender, receiver := s.find(from), s.find(to)
	if run := sender; run != nil {
		if from == to && run.direct {
			return true
		}
		looped := run.loops(w, int(from-run.first), int(to-run.first))
		if looped {
			return true
		}
		w.pass(run.limiters, int(from-run.first), true)
		run.take(w, from, run.up, true)
	}
	if s.backbone != nil && (sender != nil || receiver != nil) {
		w.Channels = append(w.Channels, &s.backbone.forward)
	}
	if run := receiver; run != nil {
		run.take(w, to, run.down, false)
		w.pass(run.limiters, int(to-run.first), false)
	}
	if from == to || sender != nil && sender.up != nil {
		w.dropRepeats(start)
	}
	return w.arrive(from, to)
}

func (run *spokes) take(w *walk, vertex int32, given *Channel, up bool) {
	if given != nil {
		w.Channels = append(w.Channels, given)
	}
	w.pass(run.links, int(vertex-run.first), up)
}

// dropRepeats keeps each bandwidth once among the channels from start on.
func (w *walk) dropRepeats(start int) {
	kept := w.Channels[:start]
	for _, c := range w.Channels[start:] {
		if !slices.ContainsFunc(kept[start:], func(earlier *Channel) bool { return earlier.pool() == c.pool() }) {
			kept = append(kept, c)
		}
	}
	w.Channels = kept
}
