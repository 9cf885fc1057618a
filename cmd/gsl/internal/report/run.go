package report

import (
	"fmt"
	"regexp"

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
	subject.percentages = percentages(behind)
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
	p.add(r.computing())
	p.add(r.farms(result))
	p.add(hosts(kernel.State[timeline.Timeline](behind), result))
	p.add(r.stores(behind))
	p.add(r.levels(behind, result))
	p.add(waitsBySize(result.Waits))
	for _, byName := range waitsByName(result.Waits) {
		p.add(byName)
	}
	p.add(r.work(behind, result))
	p.add(section{Title: "Energy", Figures: r.powerFigures(result)})
	p.Summary = shorten(summary.Text(result), longestText)
	return p.render()
}

// percentages reads the script's text, since a share is a plain number once it is checked.
func percentages(run *kernel.Run) map[string]bool {
	written := regexp.MustCompile(`^\s*=\s*[\d._]+%`)
	found := map[string]bool{}
	for _, param := range run.Script.Program.Params {
		found[param.Name] = written.MatchString(param.Span.File.Text[param.Span.End:])
	}
	return found
}
