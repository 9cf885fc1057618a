package interp

import (
	"errors"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

// A replay starts the rows of a file at their times.
type replay struct {
	timer engine.Timer
	span  source.Span
	close func()
	first float64 // the time of its first row; infinite if it has none
}

type rows[Row any] interface {
	Next() (Row, error)
	Close()
}

// play starts a replay, which the run waits for.
func play[Row any](r *Run, at source.Span, file rows[Row], when func(Row) float64, start func(Row)) error {
	p := &replay{span: at, close: file.Close, first: math.Inf(1)}
	r.replays, r.foreground = append(r.replays, p), r.foreground+1
	var next Row
	var fire action
	advance := func() {
		var err error
		if next, err = file.Next(); err == nil {
			p.first = min(p.first, when(next))
			r.clock.Set(&p.timer, when(next), engine.Act, fire)
		} else if r.foreground--; !errors.Is(err, io.EOF) {
			r.fail(err)
		}
	}
	fire = func() {
		start(next)
		advance()
	}
	advance()
	return r.failure
}

func (r *Run) declareReplay(d declaration) (value.Value, error) {
	path, at, to := r.path(d.subject, d.Node), d.Args[1].Span, d.key("to")
	rules := trace.JobRules{Extend: d.key("overrun").Ref.Text == "extend", Speedup: d.key("speedup").Num, Dependencies: d.key("dependencies").Num != 0}
	name := strings.ToLower(filepath.Base(path))
	ofJobs := to.Given() || strings.Contains(name, ".swf") || strings.HasSuffix(strings.TrimSuffix(name, ".gz"), ".gwf")
	if !ofJobs && (rules.Extend || rules.Speedup != 1 || rules.Dependencies) {
		return nothing(problem("overrun, speedup and dependencies are for a log of jobs").Mendf("remove them, or name the site that gets the jobs with to = ..."))
	}
	r.later(trafficStage, func() (err error) {
		var count int
		if ofJobs {
			count, err = r.replayJobs(path, at, to, rules)
		} else {
			count, err = r.replayTransfers(path, at)
		}
		if err != nil {
			return source.Place(err, at)
		}
		if count == 0 {
			r.warn(warning.At(at, warning.NothingToRun, "%s holds nothing to replay", path).Mendf("see that it is the right file, and what the summary says of skipped records"))
		}
		return nil
	})
	return nothing(nil)
}

func (r *Run) replayTransfers(path string, at source.Span) (int, error) {
	list, err := trace.OpenTransfers(path, r.resolveEnds())
	if err != nil {
		return 0, err
	}
	firstID := r.nextTransfer
	r.nextTransfer += int64(list.Count)
	return list.Count, play(r, at, list, func(row trace.Transfer) float64 { return row.Start }, func(row trace.Transfer) {
		t := r.newTransfer(row.From, row.To, row.Size, 1, netmodels.Service{})
		t.id = firstID + int64(row.Row)
		r.foreground++
		r.fail(r.startTransfer(t))
	})
}

// resolveEnds finds the hosts of a row. Before the run it makes sure of their route too.
func (r *Run) resolveEnds() trace.Resolver {
	var route netmodels.Route
	return func(from, to string) (a, b netmodels.Node, err error) {
		if a, err = r.model.FindNode(from); err != nil {
			return a, b, err
		}
		if b, err = r.model.FindNode(to); err != nil || !r.network.UsesRoutes() || r.clock.Events() > 0 {
			return a, b, err
		}
		route.Channels = route.Channels[:0]
		return a, b, explainRoute(r.model.Route(&route, a, b))
	}
}

func (r *Run) replayJobs(path string, at source.Span, to key, rules trace.JobRules) (int, error) {
	site, farm, err := r.target(to.Value, to.node, netmodels.NoNode)
	if err != nil {
		return 0, err
	}
	for _, f := range r.grid.Farms {
		if !f.TimeShared && (f == farm || farm == nil && (f.Site == site || r.zoneOf(r.siteValue(site)).exports)) {
			rules.Cores = max(rules.Cores, f.Capacity())
		}
	}
	if rules.Cores == 0 {
		return 0, problem("%s has no space-shared farm for logged jobs to run on", site.Name).Mendf("give it one: farm nodes { hosts = 100 }")
	}
	log, err := trace.OpenJobs(path, rules)
	if err != nil {
		return 0, err
	}
	for reason, count := range log.Skipped {
		r.skipped[reason] += count
	}
	wide := int(log.Skipped["too_wide"])
	if wide > 0 {
		r.warn(warning.At(at, warning.SkippedJobs, "%s of this log would need more than the farm's %d cores, so the replay leaves out that load", jobs(wide), rules.Cores).
			Mendf("give the farm as many cores as the log's machine had"))
	}
	r.nextJob = max(r.nextJob, log.LastNumber)
	if rules.Dependencies && len(log.Followers) == 0 {
		r.warn(warning.At(at, warning.IgnoredKey, "dependencies does nothing, since no job of this log follows an earlier one").Mendf("remove it"))
	}

	replayed := &replayedLog{Run: r, followers: log.Followers, like: grid.JobSpec{Cause: grid.Cause{At: at, Awaited: true}, Site: site, Farm: farm, Logged: true, Spans: true}}
	return log.Count, play(r, at, log, func(row trace.Job) float64 { return row.Submit }, replayed.submit)
}

// A replayedLog owns its jobs, and submits those that follow one when it ends.
type replayedLog struct {
	*Run
	like      grid.JobSpec
	followers map[int64][]trace.Job
}

func (l *replayedLog) submit(row trace.Job) {
	spec := l.like
	spec.ID, spec.Cores, spec.Work, spec.Estimate, spec.Overruns = row.Number, row.Cores, row.Run, row.Estimate, row.Killed
	l.explainer.jobBegan(l.grid.Submit(spec, l))
}

func (l *replayedLog) jobEnded(number int64) {
	for _, row := range l.followers[number] {
		l.foreground++
		l.thinking++
		l.clock.Set(new(engine.Timer), l.clock.Now()+row.Submit, engine.Act, action(func() {
			l.foreground--
			l.thinking--
			l.submit(row)
		}))
	}
	delete(l.followers, number)
}
