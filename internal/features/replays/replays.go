// Package replays is the kind replay, which starts the transfers of a table or the jobs of a log at their times.
package replays

import (
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/sites"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/joblog"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, replayKind) }

// Replays are those of one run.
type Replays struct {
	// Skipped counts the records of logs that were never submitted, by reason.
	Skipped map[string]int64

	run       *kernel.Run
	topology  *topology.Topology
	transfers *transfers.Transfers
	grid      *grid.Grid
	sites     *sites.Sites
	jobs      *jobs.Jobs
	all       []*replay
	thinking  int // jobs of logs that wait out their think times
}

type replay struct {
	timer engine.Timer
	at    source.Span
	close func()
	isLog bool
	first float64 // the time of its first row; infinite if it has none
}

func start(run *kernel.Run) *Replays {
	r := &Replays{
		Skipped:   map[string]int64{},
		run:       run,
		topology:  kernel.State[topology.Topology](run),
		transfers: kernel.State[transfers.Transfers](run),
		grid:      kernel.State[world.World](run).Grid,
		sites:     kernel.State[sites.Sites](run),
		jobs:      kernel.State[jobs.Jobs](run),
	}
	run.Setup.At(kernel.Reviewing, r.warnOfLateStarts)
	run.Hooks.Closing.Add(r.warnOfIdleStart)
	run.Hooks.Closed.Add(r.closeFiles)
	run.Deadlocks.AddHope(r.hasRowsToCome)
	run.Deadlocks.AddBlame(r.blameStarved)
	return r
}

func replayKind(set *entry.Set[Replays]) {
	set.Choice("kill", "Overrun: a logged job is killed when its requested time is up.")
	set.Choice("extend", "Overrun: its estimate is raised to its run time.")

	kind := set.Kind(vocab.Entry{
		Name: "replay", Form: vocab.WithSubject,
		Help: "Starts the transfers of a CSV file with the columns start, from, to and size, or the jobs of a log: the Standard Workload Format, the output of Slurm's sacct, a workload of Batsim, or any table. The run waits for them.",
	})
	file := kind.Subject(vocab.Param{Name: "file", Type: "string", Help: "the path"})
	to := kind.Optional("to", "site or farm", vocab.Unbounded, "where the jobs go; a file is a log if it has this or columns, if its content shows it, or if .swf or .gwf is in its name")
	overrun := kind.Choice("overrun", "kill", "what becomes of a job that runs longer than it asked to; unless this is given, a job of sacct runs as long as it did", "kill", "extend")
	speedup := kind.Default("speedup", "number", "1", vocab.Positive, "divides the submit times, which are then rounded down to seconds")
	dependencies := kind.Flag("dependencies", false, "whether a job that names a preceding one is submitted its think time after that ends, whatever its submit time")
	rebase := kind.Optional("rebase", "bool", vocab.Unbounded, "whether time 0 is the log's first submission; unless this is given, it is for sacct and for calendar dates")
	columns := kind.Optional("columns", "map of string to string or list of string", vocab.Unbounded,
		"which heading of a table holds id, submit, runtime, limit, cores, gpus, memory, user, group, name, partition, hosts, start, end or wait; or the headings of a file that has none, in order")
	retries := kind.Default("retries", "number", "0", vocab.Whole, "how often a job starts again after a failure")
	checkpoints := jobs.AddCheckpointParams(&kind.Params)

	kind.Configures(func(r *Replays, d entry.Declaration) (err error) {
		path, at, target := r.run.Path(d.Value(file), d.Use()), d.Node(file).Span, d.Arg(to)
		rules := joblog.Rules{Speedup: d.Number(speedup), Dependencies: d.Bool(dependencies)}
		switch {
		case d.Text(overrun) == "extend":
			rules.Overrun = joblog.Extend
		case !d.LeavesToDefault(overrun):
			rules.Overrun = joblog.Kill
		}
		if d.Given(rebase) {
			rules.Rebase = new(d.Bool(rebase))
		}
		rules.Columns, err = columnsOf(d.Arg(columns))
		if err != nil {
			return err
		}

		like := grid.JobSpec{Retries: d.Int(retries)}
		checkpoints.Fill(&hidden.Of(&like).Terms, d.Call)

		switch {
		case target.Given() || d.Given(columns) || namesLog(path) || joblog.Recognises(path):
			r.openLater(path, at, func() (int, error) { return r.replayJobs(path, at, target, rules, like) })
		case rules.Overrun == joblog.Extend || rules.Speedup != 1 || rules.Dependencies || d.Given(rebase) && d.Bool(rebase):
			return say.Errorf("overrun, speedup, dependencies and rebase are for a log of jobs").Mendf("remove them, or name the site that gets the jobs with to = ...")
		case like.Retries > 0 || hidden.Of(&like).Terms.Checkpoint > 0:
			return say.Errorf("retries and checkpoint are for a log of jobs").Mendf("remove them, or name the site that gets the jobs with to = ...")
		default:
			r.openLater(path, at, func() (int, error) { return r.replayTransfers(path, at) })
		}
		return nil
	})
}

func namesLog(path string) bool {
	name := strings.ToLower(filepath.Base(path))
	return strings.Contains(name, ".swf") || strings.HasSuffix(strings.TrimSuffix(name, ".gz"), ".gwf")
}

// openLater waits until the network exists.
func (r *Replays) openLater(path string, at source.Span, open func() (rows int, err error)) {
	r.run.Setup.At(kernel.Loading, func() error {
		count, err := open()
		if err != nil {
			return source.Place(err, at)
		}
		if count == 0 {
			r.run.Warnings.Add(warning.At(at, warning.NothingToRun, "%s holds nothing to replay", path).
				Mendf("see that it is the right file, and what the summary says of skipped records"))
		}
		return nil
	})
}

type rows[Row any] interface {
	Next() (Row, error)
	Close()
}

// play starts a replay, which the run waits for.
func play[Row any](r *Replays, at source.Span, file rows[Row], when func(Row) float64, begin func(Row)) error {
	run := r.run
	played := &replay{at: at, close: file.Close, first: math.Inf(1)}
	_, played.isLog = any(file).(*joblog.Log)
	r.all = append(r.all, played)
	run.Processes.Foreground++

	var next Row
	var fire kernel.Action
	readNext := func() {
		var err error
		next, err = file.Next()
		if err == nil {
			played.first = min(played.first, when(next))
			run.Clock.Set(&played.timer, when(next), engine.Act, fire)
			return
		}
		run.Processes.Foreground--
		if !errors.Is(err, io.EOF) {
			run.Fail(err)
		}
	}
	fire = func() {
		begin(next)
		readNext()
	}
	readNext()
	return run.Failure()
}

func (r *Replays) closeFiles() {
	for _, played := range r.all {
		played.close()
	}
}

func (r *Replays) hasRowsToCome() bool {
	return r.thinking > 0 || slices.ContainsFunc(r.all, func(played *replay) bool { return played.timer.Pending() })
}

// blameStarved is for when no process and no job is stuck, so that it must be data.
func (r *Replays) blameStarved() error {
	at := r.run.Script.Program.Setup.Span
	at.End = at.Start
	if len(r.all) > 0 {
		at = r.all[0].at
	}
	return source.Errorf(at, "deadlock: replayed transfers or copies of files have no bandwidth left").Mendf("give their links some, or lower the background rate")
}
