package replays

import (
	"strings"

	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/joblog"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

func (r *Replays) replayJobs(path string, at source.Span, to entry.Arg, rules joblog.Rules, like grid.JobSpec) (int, error) {
	site, farm, err := r.jobs.Target(to, netmodels.NoNode)
	if err != nil {
		return 0, err
	}
	rules.Cores = r.widestFarm(site, farm)
	if rules.Cores == 0 {
		return 0, say.Errorf("%s has no space-shared farm for logged jobs to run on", site.Name).Mendf("give it one: farm nodes { hosts = 100 }")
	}

	log, err := joblog.Open(path, rules)
	if err != nil {
		return 0, err
	}
	for reason, count := range log.Skipped {
		r.Skipped[reason] += count
	}
	r.jobs.ReserveIDs(log.LastNumber)
	r.warnOfLog(log, rules, at)

	if log.Origin != 0 {
		r.sites.SetEpoch(log.Origin)
	}

	like.Cause = grid.Cause{At: at, Awaited: true}
	like.Site = site
	like.Farm = farm
	like.Logged = true
	like.Spans = true
	owner := &logOwner{Replays: r, like: like, followers: log.Followers, isSWF: log.Format == joblog.SWF, keepsPace: rules.Speedup == 1}
	if !owner.isSWF {
		r.run.Hooks.Closing.Add(owner.warnOfStrays)
	}
	return log.Count, play(r, at, log, func(row joblog.Job) float64 { return row.Submit }, owner.submit)
}

// columnsOf reads the key columns, which is a map, a list or absent.
func columnsOf(given entry.Arg) (columns joblog.Columns, err error) {
	if !given.Given() {
		return columns, nil
	}
	values := given.Ref.Values()
	headings := make([]string, len(values))
	for i, v := range values {
		if v.Missing() {
			return columns, given.Errorf("columns holds nil").Mendf(`write "" for a column that does not matter`)
		}
		headings[i] = strings.TrimSpace(v.Ref.Text)
	}

	if given.Node.Type.Kind == ir.List {
		columns.Headings = headings
	} else {
		columns.ByRole = map[string]string{}
		for i, role := range given.Ref.Keys() {
			columns.ByRole[role.Ref.Text] = headings[i]
		}
	}
	err = columns.Check()
	if err != nil {
		return columns, source.Place(err, given.Node.Span)
	}
	return columns, nil
}

// widestFarm returns the most cores that a job can get, of one farm or of those that a site's broker can reach.
func (r *Replays) widestFarm(site *grid.Site, only *grid.Farm) (cores int) {
	for _, farm := range r.grid.Farms {
		reached := farm == only || only == nil && (farm.Site == site || r.sites.Exports(site))
		if reached && !farm.TimeShared {
			cores = max(cores, farm.Capacity())
		}
	}
	return cores
}

func (r *Replays) warnOfLog(log *joblog.Log, rules joblog.Rules, at source.Span) {
	for _, lost := range log.Warnings {
		lost.Span = at
		r.run.Warnings.Add(lost)
	}

	wide := int(log.Skipped[joblog.TooWide])
	if wide > 0 {
		r.run.Warnings.Add(warning.At(at, warning.SkippedJobs, "%s of this log would need more than the farm's %s, so the replay leaves out that load",
			jobs.Count(wide), say.Count(rules.Cores, "core", "cores")).
			Mendf("give the farm as many cores as the log's machine had"))
	}
	if rules.Dependencies && len(log.Followers) == 0 {
		r.run.Warnings.Add(warning.At(at, warning.IgnoredKey, "dependencies does nothing, since no job of this log follows an earlier one").Mendf("remove it"))
	}
}
