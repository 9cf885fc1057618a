package summary

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// Share writes a probability as a percentage, to six digits.
func Share(p float64) string { return units.Format(100*p, units.Dim{}, digits) + "%" }

func guarantees(r *interp.Result) string {
	g := r.Guarantees
	if g.Requests == 0 {
		return ""
	}
	row := func(name string, c interp.GuaranteeCounts) string {
		return fmt.Sprintf("%s\t%d\t%d\t%.4g%%\t%d\t%s\t%s\n", name, c.Requests, c.Rejected, 100*c.Blocking, c.Missed, quantity(c.ResUti, ""), quantity(c.ResUtiOp, ""))
	}
	lines := "guarantees\trequests\trejected\tblocking\tmissed\tRES-UTI\tRES-UTIoP\n" + row("all", g.GuaranteeCounts)
	for i := 0; i < len(g.Classes) && len(g.Classes) > 1 && len(g.Classes) <= maxRows; i++ {
		c, name := g.Classes[i], source.Printable(g.Classes[i].Class)
		if c.Rate > 0 {
			name = units.FormatBits(c.Rate)
		}
		lines += row(cmp.Or(name, "others"), c.GuaranteeCounts)
	}
	text := align(lines) + blame("Rejected for want of room on", g.Links, func(f interp.GuaranteeFaults) int64 { return f.Rejected }) +
		blame("Missed, since these shrank or failed:", g.Links, func(f interp.GuaranteeFaults) int64 { return f.Missed })
	var reserved []string
	for _, name := range slices.Sorted(maps.Keys(r.Links)) {
		if l := r.Links[name]; l.Forward.Reserved+l.Backward.Reserved > 0 && len(reserved) < maxRows {
			reserved = append(reserved, source.Printable(name)+" "+percent(max(l.Forward.Reserved, l.Backward.Reserved)))
		}
	}
	if len(reserved) > 0 {
		text += "Reserved on average: " + strings.Join(reserved, ", ") + ".\n"
	}
	return text
}

// blame names the links with the highest counts.
func blame(opening string, links map[string]interp.GuaranteeFaults, count func(interp.GuaranteeFaults) int64) string {
	const shown = 5
	var parts []string
	for _, name := range slices.SortedFunc(maps.Keys(links), func(a, b string) int { return cmp.Or(cmp.Compare(count(links[b]), count(links[a])), cmp.Compare(a, b)) }) {
		if count(links[name]) > 0 && len(parts) < shown {
			parts = append(parts, fmt.Sprintf("%s (%d)", source.Printable(name), count(links[name])))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return opening + " " + strings.Join(parts, ", ") + ".\n"
}
