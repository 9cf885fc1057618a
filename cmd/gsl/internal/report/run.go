package report

import (
	"fmt"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/internal/features/accounts"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/series"
	"github.com/gsl-sim/gsl/internal/observers/timeline"
	"github.com/gsl-sim/gsl/interp"
)

const longestText = 50_000

// Run returns the page of one run.
func (r *Recorder) Run(subject Subject, result *interp.Result, run *interp.Run) ([]byte, error) {
	behind := (*kernel.Handle)(run).Run()
	p := subject.page("A run of", fact{"Seed", fmt.Sprint(result.Seed)}, fact{"Ended at", withUnit(result.End, "s", 10)})
	if result.Partial {
		p.Lead = "These results are partial: the run was cut short."
	}
	p.Answers = r.answers(result)
	p.Bottleneck = r.bottleneck(behind, result)
	p.end, p.warmup = result.End, result.Warmup

	p.add(viewer(r.Recording, behind))
	p.add(r.metricSection(result))
	p.add(r.resources(result))
	p.add(section{Title: "Topology", Figures: []*figure{topology(run.Outline())}})
	p.add(section{Title: "Links", Figures: append(r.links(series.ChosenLinks(behind)), r.windows())})
	p.add(realWaits(result.RealWaits, &kernel.State[accounts.Accounts](behind).Real.All))
	p.add(r.farms(result))
	p.add(hosts(kernel.State[timeline.Timeline](behind), result))
	p.add(r.stores(behind))
	p.add(r.levels(result))
	p.add(waitsBySize(result.Waits))
	for _, byName := range waitsByName(result.Waits) {
		p.add(byName)
	}
	p.add(section{Title: "Jobs and transfers", Figures: r.work(result.End)})
	p.add(section{Title: "Energy", Figures: r.powerFigures(result)})
	p.Summary = shorten(summary.Text(result), longestText)
	return p.render()
}

func (r *Recorder) work(end float64) []*figure {
	const rarely = 0.1
	return []*figure{
		r.overTime("Jobs over time", "On all farms together, averaged over short steps of time.", axis{name: "jobs"}, nil, append(r.named("running", "jobs", "running"), r.named("queued", "jobs", "queued")...)...),
		r.overTime("Transfers over time", "Averaged over short steps of time, with messages and copies of files.", axis{name: "transfers under way"}, nil, r.reaching(rarely, r.named("", "transfers", "under way"))...),
		jobBars(r.jobs, end), transferBars(r.transfers, end),
		distribution("Jobs' time in the queue", "wait", "s", &r.waits),
		distribution("Jobs' time from submission to end", "turnaround", "s", &r.turnarounds),
		distribution("Durations of the transfers that were done", "duration", "s", &r.durations),
	}
}
