package report

import (
	"fmt"

	"github.com/gsl-sim/gsl/internal/observers/series"
)

const hostsInChart = 4

// computing draws the hosts on which processes computed most.
func (r *Recorder) computing() section {
	names := r.highest(series.CoresComputing)
	caption := "The share of each host's cores that worked for compute, averaged over short steps of time."
	if len(names) > hostsInChart {
		caption += fmt.Sprintf(" These are the %d busiest.", hostsInChart)
		names = names[:hostsInChart]
	}
	c := r.wholeRun(axis{name: "cores in use", unit: "%"}, r.reaching(negligible, r.traces(series.CoresComputing, names...)))
	return section{Title: "Computing", Figures: []*figure{c.figure("Use of hosts", caption)}}
}

func (r *Recorder) hostLoads() (loads []load) {
	for _, name := range r.order {
		if name.series == series.CoresComputing {
			loads = append(loads, newLoad("host", name.object, r.mean(name.object, name.series), 0))
		}
	}
	return loads
}
