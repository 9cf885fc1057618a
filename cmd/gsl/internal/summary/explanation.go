package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
)

const (
	maxParts   = 12
	noticeable = 0.05 // the share of the time that makes a bottleneck
)

// Explanation returns where the time went.
func Explanation(e *interp.Explanation) string {
	var sections []string
	if e.Subject != "" {
		sections = append(sections, strings.ToUpper(e.Subject[:1])+source.Printable(e.Subject[1:])+".\n")
	} else if len(e.Accounts) == 0 {
		return "This run has no jobs or transfers, and nothing in it waits for a resource.\n"
	}
	for _, a := range e.Accounts {
		sections = append(sections, account(a, e.Subject == ""))
	}
	if e.Sampled {
		sections = append(sections, "Too much was under way to look at every instant, so the totals are exact and their parts are estimates.\n")
	}
	return strings.Join(sections, "\n")
}

func account(a interp.Account, whole bool) string {
	if strings.HasPrefix(a.Name, "workflow ") {
		return criticalPath(a)
	}
	parts, text := slices.Clone(a.Parts), ""
	if whole {
		slices.SortStableFunc(parts, func(a, b interp.Part) int { return cmp.Compare(b.Time, a.Time) })
		text = fmt.Sprintf("The time of %s, the warm-up included", Count(a.Count, strings.TrimSuffix(a.Name, "s")))
		if a.Name == "waits" {
			text = "The time spent waiting for resources, channels, stores and retries"
		}

		i := slices.IndexFunc(parts, func(p interp.Part) bool { return p.Object != "" && p.Cause != "cores" && p.Time > noticeable*a.Total })
		if i >= 0 {
			text += fmt.Sprintf(". The bottleneck is %s (%s)", source.Printable(parts[i].Object), parts[i].Cause)
		}
		text += ".\n"
	}
	if whole && len(parts) > maxParts {
		rest := interp.Part{Cause: fmt.Sprint(len(parts)-maxParts+1, " others")}
		for _, p := range parts[maxParts-1:] {
			rest.Time += p.Time
		}
		parts = append(parts[:maxParts-1], rest)
	}
	grid := [][]string{{"phase", "cause", "where", "time", "share"}}
	for _, p := range append(parts, interp.Part{Cause: "total", Time: a.Total}) {
		grid = append(grid, []string{p.Phase, p.Cause, source.Printable(p.Object), quantity(p.Time, "s"), percent(p.Time / cmp.Or(a.Total, 1))})
	}
	for i := 0; i < len(grid) && a.Name != "jobs"; i++ {
		grid[i] = grid[i][1:]
	}
	return text + Columns(grid)
}
