package interp

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/stdlib/grid"
)

// partsOf names what was seen in a phase. Rounding, or sampling, leaves that a little off the exact total, so it is scaled to fit.
func (e *explainer) partsOf(phase grid.Phase) (parts []Part) {
	label, byName := phase.String(), map[Part][]float64{}
	if phase == grid.Ended {
		label = ""
	}
	for c, time := range e.times {
		if c.channel != nil {
			c.name = c.channel.Name()
		} else if s := e.grid.StoreOf(c.stage); s != nil {
			c.name = s.Name
		}
		if part := (Part{label, c.what, c.name, 0}); c.phase == phase && time > 0 {
			byName[part] = append(byName[part], time)
		}
	}
	for farm, time := range e.queued {
		if phase == grid.Queued && time > 0 {
			byName[Part{label, "queue", farm, 0}] = []float64{time}
		}
	}
	if len(byName) == 0 && e.totals[phase] > 0 {
		byName[Part{label, map[bool]string{true: "other jobs, or a retry", false: "other"}[phase == grid.Held], "", 0}] = []float64{1}
	}
	for part, times := range byName {
		for _, time := range slices.Sorted(slices.Values(times)) {
			part.Time += time
		}
		parts = append(parts, part)
	}
	seen := sortParts(parts)
	for i := range parts {
		parts[i].Time *= e.totals[phase] / seen
	}
	return parts
}

// sortParts puts the longest first, and returns their sum.
func sortParts(parts []Part) (total float64) {
	slices.SortFunc(parts, func(a, b Part) int {
		return cmp.Or(cmp.Compare(b.Time, a.Time), cmp.Compare(a.Cause, b.Cause), cmp.Compare(a.Object, b.Object))
	})
	for _, p := range parts {
		total += p.Time
	}
	return total
}

func (e *explainer) explanation() *Explanation {
	jobs, waits := Account{Name: "jobs", Count: e.jobs, Parts: []Part{}}, Account{Name: "waits"}
	for phase := range grid.Ended {
		jobs.Parts, jobs.Total = append(jobs.Parts, e.partsOf(phase)...), jobs.Total+e.totals[phase]
	}
	wait := func(what, name string, count int64, time float64) {
		if e.whole() && time > 0 {
			waits.Parts, waits.Count = append(waits.Parts, Part{"", what, name, time}), waits.Count+count
		}
	}
	for _, res := range e.resources {
		wait("resource", res.name, res.grants, res.waiting.Area(e.clock.Now()))
	}
	for _, s := range e.grid.Stores {
		wait("queue", s.Name, s.Counts.Requests, s.Counts.Waited)
	}
	waits.Total = sortParts(waits.Parts)
	accounts := []Account{jobs, {"transfers", e.carried, e.totals[grid.Ended], append([]Part{}, e.partsOf(grid.Ended)...)}, waits}
	return &Explanation{e.subject, slices.DeleteFunc(accounts, func(a Account) bool { return a.Count == 0 }), e.sampled}
}
