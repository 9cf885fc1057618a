package summary

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/plans"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// Plan returns the account of one plan.
func Plan(a *plans.Answer) string {
	var text, lines strings.Builder
	method := "solved directly"
	if a.Iterations > 0 {
		method = fmt.Sprintf("solved in %d iterations", a.Iterations)
	}
	fmt.Fprintf(&text, "Plan %s: %s at a load of %.4g; %s, %s with a residual of %.1g.\n",
		source.Printable(a.Name), units.FormatBits(a.Capacity), a.Load, Count(a.States, "state"), method, a.Residual)
	if a.TCP != nil {
		fmt.Fprintf(&text, "TCP fills %s of it. Without that correction, blocking is %s.\n", units.FormatBits(a.TCP.Capacity), Share(a.TCP.Rounds[0].Blocking))
	}
	lines.WriteString("class\trate\tvolume\tarrivals\tblocking\ttransfers\n")
	for i, c := range a.Classes {
		lines.WriteString(strings.Join([]string{
			cmp.Or(source.Printable(c.Name), fmt.Sprint(i+1)), units.FormatBits(c.Rate), quantity(c.Volume, "B"), quantity(c.Arrivals, "/s"),
			Share(a.BlockingByClass[i]), quantity(a.JobsByClass[i], ""),
		}, "\t") + "\n")
	}
	text.WriteString("\n" + align(lines.String()+"all\t\t\t\t"+Share(a.Blocking)+"\t"+quantity(a.Jobs, "")+"\n"))
	if a.LeastCapacity != nil {
		goal := "the targets"
		if a.Target > 0 && !a.HasClassTargets() {
			goal = "blocking below " + Share(a.Target)
		}
		fmt.Fprintf(&text, "\nThe least capacity for %s is %s, in steps of %s.\nClasses that %s serves within that, from the first on: %d of %d.\n",
			goal, units.FormatBits(*a.LeastCapacity), units.FormatBits(a.Step), units.FormatBits(a.Capacity), *a.MostClasses, len(a.Classes))
	}
	if a.Distribution != nil {
		lines.Reset()
		for _, s := range a.Distribution {
			lines.WriteString(strings.Trim(fmt.Sprint(s.State), "[]") + "\t" + quantity(s.P, "") + "\n")
		}
		text.WriteString("\n" + align("transfers by class\tprobability\n"+lines.String()))
	}
	return text.String()
}
