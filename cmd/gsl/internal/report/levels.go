package report

import (
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/interp"
)

const (
	channelsInChart = 4
	mostStocks      = 6
)

// levels draws the longest channels together, and each stock alone, since their units differ.
func (r *Recorder) levels(result *interp.Result) section {
	channels, caption := r.highest("length"), ""
	if len(channels) > channelsInChart {
		caption = fmt.Sprintf("The %d that were longest.", channelsInChart)
		channels = channels[:channelsInChart]
	}
	s := section{Title: "Channels and stocks", Note: "Each point is the average over a short step of time."}
	s.Figures = append(s.Figures, r.overTime("The lengths of channels", caption, axis{name: "values"}, nil, r.traces("length", channels...)...))

	stocks := r.highest("level")
	for _, f := range result.Figures {
		if f.Name == "level" && slices.Contains(stocks[:min(len(stocks), mostStocks)], f.Object) {
			s.Figures = append(s.Figures, r.overTime("The level of "+f.Object, "", axis{name: "level", unit: f.Unit}, nil, r.named("", f.Object, "level")...))
		}
	}
	return s
}
