package report

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/netmodels"
)

const (
	linksInChart = 4
	mostQueues   = 3
)

func (r *Recorder) links(chosen []*netmodels.Link) []*figure {
	if len(chosen) > 0 {
		return r.chosenLinks(chosen)
	}
	return append(r.linkUse(), r.queues(r.longestQueues())...)
}

func (r *Recorder) linkUse() (figures []*figure) {
	y := axis{name: "bandwidth in use", unit: "%"}
	busiest := r.reaching(negligible, r.traces("utilization", r.highest("utilization")...))
	top := busiest[:min(len(busiest), linksInChart)]
	figures = append(figures, r.overTime("Link use", "The directions of links that were busiest over the run.", y, top, top...))
	for _, object := range r.longestQueues() {
		if !slices.ContainsFunc(top, func(t trace) bool { return t.name == object }) {
			figures = append(figures, r.overTime("Use of "+object, "Where a queue was long.", y, r.traces("queue", object), r.named("", object, "utilization")...))
		}
	}
	if len(figures) == 1 && len(busiest) > linksInChart {
		const notable = 0.25
		next := r.reaching(notable, busiest[linksInChart:min(len(busiest), 2*linksInChart)])
		figures = append(figures, r.overTime("Link use, continued", "The next busiest.", y, next, next...))
	}
	return figures
}

// longestQueues leaves out those that never come near the longest.
func (r *Recorder) longestQueues() []string {
	objects, highest, longest := r.highest("queue"), map[string]float64{}, 0.0
	for _, object := range objects {
		highest[object] = r.tracks[trackName{object, "queue"}].peak()
		longest = max(longest, highest[object])
	}
	slices.SortStableFunc(objects, func(a, b string) int { return cmp.Compare(highest[b], highest[a]) })
	return slices.DeleteFunc(objects[:min(len(objects), mostQueues)], func(object string) bool { return highest[object] < max(longest/4, negligible) })
}

func (r *Recorder) queues(objects []string) (figures []*figure) {
	for _, object := range objects {
		queue := r.named("queue", object, "queue")
		figures = append(figures,
			r.overTime("Queue at "+object, "Averaged over short steps of time.", axis{name: "waiting", unit: "packets"}, queue, append(queue, r.named("RED's average", object, "average")...)...),
			r.overTime("RED's max_p at "+object, "The highest chance of an early drop.", axis{name: "max_p", unit: "%"}, queue, r.named("", object, "maxp")...))
	}
	return figures
}

func (r *Recorder) windows() *figure {
	senders := r.highest("window")
	slices.Sort(senders)
	windows := r.traces("window", senders[:min(len(senders), linksInChart)]...)
	return r.overTime("TCP windows", "Those of the first transfers.", axis{name: "window", unit: "packets"}, windows, windows...)
}
