package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/interp"
)

const (
	mostAnswers = 8  // from metrics, or from a study's figures
	fewSamples  = 20 // below this, the 95th percentile is just the highest
)

// An answer is one of the main figures with which a page opens.
type answer struct {
	Name, Value, Note string
	Tone              string // "good", "bad" or none
}

func (r *Recorder) answers(result *interp.Result) []answer {
	all := slices.Concat(r.metricAnswers(result), jobAnswers(result), postAnswers(result), networkAnswers(result))
	joules, measured := totalEnergy(result)
	if measured {
		all = append(all, answer{Name: "Energy", Value: summary.Energy(joules), Note: "of all hosts"})
	}
	all = append(all, expectAnswers(result.Expects)...)

	end := answer{Name: "Simulated time", Value: figureText(result.End, "s")}
	if result.Warmup > 0 {
		end.Note = "figures leave out a warm-up of " + figureText(result.Warmup, "s")
	}
	return append(all, end)
}

func (r *Recorder) metricAnswers(result *interp.Result) (all []answer) {
	for _, group := range r.metricGroups(result) {
		first := result.Metrics[group[0].name]
		if len(all) >= mostAnswers || math.IsNaN(float64(first.Mean)) {
			continue
		}
		if len(group) > 2 {
			all = append(all, likeGaugesAnswer(group, result))
			continue
		}
		for _, m := range group {
			all = append(all, m.answer(result.Metrics[m.name]))
		}
	}
	return all
}

func (t *metricTrace) answer(m interp.Metric) answer {
	a := answer{Name: label(t.name, 60), Value: figureText(m.Mean, m.Unit)}
	switch {
	case m.Gauge && varies(m):
		a.Note = "mean over time; at most " + figureText(m.Max, m.Unit)
	case m.Gauge:
		a.Note = "all the time"
	case varies(m) && !t.history.graded:
		a.Note = fmt.Sprintf("mean of %d, each 0 or 1", m.Count)
	case varies(m) && m.Count < fewSamples:
		a.Note = fmt.Sprintf("mean of %d, from %s to %s", m.Count, figureText(m.Min, m.Unit), figureText(m.Max, m.Unit))
	case varies(m):
		a.Note = fmt.Sprintf("mean of %d; 95%% at or below %s", m.Count, figureText(m.P95, m.Unit))
	case m.Count > 1:
		a.Note = fmt.Sprintf("in all %d samples", m.Count)
	}
	return a
}

func likeGaugesAnswer(group []*metricTrace, result *interp.Result) answer {
	top := slices.MaxFunc(group, func(a, b *metricTrace) int {
		return cmp.Compare(result.Metrics[a.name].Mean, result.Metrics[b.name].Mean)
	})
	a := top.answer(result.Metrics[top.name])
	a.Note = fmt.Sprintf("mean over time; the highest of %d like it", len(group))
	return a
}

func jobAnswers(result *interp.Result) []answer {
	j := result.Jobs
	all := endings("Jobs", j.Done, j.Failed, j.Killed, j.Rejected, j.Unfinished)
	if result.Waits != nil && result.Waits.All.Jobs > 0 {
		waits := result.Waits.All
		a := answer{Name: "Jobs' wait", Value: figureText(waits.Mean, "s"), Note: "mean; 95% at or below " + figureText(waits.P95, "s")}
		if waits.Max == 0 {
			a.Note = "no job waited"
		}
		all = append(all, a)
	}
	return all
}

func networkAnswers(result *interp.Result) []answer {
	g := result.Guarantees
	all := transferAnswers(result)
	if g.Requests > 0 {
		note := fmt.Sprintf("%d of %s rejected; %d missed", g.Rejected, summary.Count(g.Requests, "guarantee"), g.Missed)
		all = append(all, answer{Name: "Blocking", Value: percent(float64(g.Blocking)), Note: note})
	}
	return all
}

// endings gives no answer if there was nothing to count.
func endings(name string, done, failed, killed, rejected, unfinished int64) []answer {
	var others []string
	words := []string{"failed", "killed", "rejected", "unfinished"}
	for i, count := range []int64{failed, killed, rejected, unfinished} {
		if count > 0 {
			others = append(others, fmt.Sprint(count, " ", words[i]))
		}
	}
	if done == 0 && others == nil {
		return nil
	}
	return []answer{{Name: name, Value: fmt.Sprint(done, " done"), Note: strings.Join(others, ", ")}}
}

func expectAnswers(e interp.ExpectCounts) []answer {
	switch {
	case e.Failed > 0:
		return []answer{{Name: "Expects", Value: fmt.Sprint(e.Failed, " failed"), Note: fmt.Sprint("of ", e.Passed+e.Failed), Tone: "bad"}}
	case e.Passed > 0:
		return []answer{{Name: "Expects", Value: fmt.Sprint(e.Passed, " passed"), Note: "none failed", Tone: "good"}}
	}
	return nil
}

// figureText has the few digits that a reader takes in, and long times in minutes or hours.
func figureText[T ~float64](x T, unit string) string {
	if unit == "s" && x >= 300 && x < 1e15 {
		return summary.Roughly(x)
	}
	return withUnit(float64(x), unit, 4)
}

func percent(share float64) string { return withUnit(100*share, "", 3) + "%" }

func (r *Recorder) afterWarmup() string {
	if r.Warmup > 0 {
		return " after the warm-up"
	}
	return ""
}
