package report

import (
	"fmt"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/plans"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/lang/units"
)

// Plans returns the page of a script's plans.
func Plans(subject Subject, answers []*plans.Answer) ([]byte, error) {
	p := subject.page("The plans of")
	for _, a := range answers[:min(len(answers), plans.MostCurves)] {
		p.Answers = append(p.Answers, planAnswers(a)...)
		brief := *a
		brief.Distribution = nil
		p.add(section{Title: "Plan " + label(a.Name, 60), Figures: []*figure{blockingCurve(a), blockingByClass(a)}, Text: shorten(summary.Plan(&brief), longestText)})
	}
	if len(answers) > plans.MostCurves {
		p.Lead = fmt.Sprintf("These are the first %d plans. plans.json has all %d.", plans.MostCurves, len(answers))
	}
	return p.render()
}

func planAnswers(a *plans.Answer) []answer {
	name := label(a.Name, 60)
	all := []answer{{Name: "Blocking of " + name, Value: percent(a.Blocking), Note: "at " + units.FormatBits(a.Capacity)}}
	if a.LeastCapacity != nil {
		all = append(all, answer{Name: "Least capacity for " + name, Value: units.FormatBits(*a.LeastCapacity), Note: "in steps of " + units.FormatBits(a.Step)})
	}
	return all
}

func blockingCurve(a *plans.Answer) *figure {
	const leastShown = 1e-9
	curve := line{name: "blocking", style: joined}
	for _, at := range a.Curve {
		if at.Blocking > leastShown {
			curve.points = append(curve.points, point{x: at.Capacity, y: at.Blocking})
		}
	}
	c := &chart{x: axis{name: "capacity", unit: "bps", tight: true}, y: axis{name: "blocking", unit: "%", log: true}}
	c.lines = []line{curve, {name: "as declared, " + units.FormatBits(a.Capacity), points: []point{{x: a.Capacity, y: a.Blocking}}, style: dotted}}
	if a.Target > 0 {
		c.lines = append(c.lines, line{name: "target, " + summary.Share(a.Target), points: []point{{y: a.Target}}, style: rule | dashed})
	}
	return c.figure("Blocking against capacity", "Solved exactly, at the capacities whose chains are small enough to be quick.")
}

func blockingByClass(a *plans.Answer) *figure {
	if len(a.Classes) < 2 {
		return nil
	}
	c := &chart{x: axis{name: "guaranteed rate", unit: "bps"}, y: axis{name: "blocking", unit: "%"}, lines: []line{{style: dotted}}}
	for i, class := range a.Classes {
		c.lines[0].points = append(c.lines[0].points, point{x: class.Rate, y: a.BlockingByClass[i]})
	}
	c.thin()
	return c.figure("Blocking by class", "At "+units.FormatBits(a.Capacity)+".")
}
