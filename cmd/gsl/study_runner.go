package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/report"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/slurm"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/interp"
)

const maxWorkers = 4096

type outputFlags struct {
	JSON  bool   `help:"Print one JSON object in place of the summary."`
	Out   string `placeholder:"DIR" help:"Write the tables and report.html into DIR. Runs that it already holds are not done again."`
	Force bool   `help:"Replace files that gsl did not write, and runs whose script or input has changed."`
}

type placeFlags struct {
	On      string         `enum:"local,slurm" default:"local" group:"Beyond one machine" help:"Where to run: local, or slurm for job arrays over a shared --out."`
	Sbatch  []string       `sep:"none" placeholder:"--OPTION=VALUE" group:"Beyond one machine" help:"Pass an option to sbatch. May be repeated."`
	Chunk   int            `placeholder:"N" group:"Beyond one machine" help:"Put N runs in each task (as many as make 100 tasks)."`
	Retries int            `default:"3" group:"Beyond one machine" help:"Submit lost runs again this often."`
	DiskLag *time.Duration `placeholder:"TIME" group:"Beyond one machine" help:"Wait this long for the shared disk to show a run, before it counts as lost (75s)."`
	Detach  bool           `group:"Beyond one machine" help:"Submit and return. The same command collects the results later."`
}

// A studyRunner sees a study through, from its flags to its results.
type studyRunner struct {
	*console
	outputFlags
	nativeFlags
	options study.Options
	bar     *progress
}

// An outcome has no table if the study was a shard, a finding only if it was a search, and a fitting only if it was a fit.
type outcome struct {
	table   *study.Table
	finding *study.Finding
	fitting *study.Fitting
}

func (o outcome) digest(s *study.Study) (study.Digest, []interp.Warning) {
	if o.fitting != nil {
		return o.fitting.Digest(s.Params), s.FitWarnings(o.fitting)
	}
	return o.table.Digest(s.Params, o.finding), s.Warnings(o.table, o.finding)
}

func (o outcome) page(subject report.Subject) ([]byte, error) {
	if o.fitting != nil {
		return report.Fit(subject, o.fitting)
	}
	return report.Study(subject, o.table, o.finding)
}

func (r *studyRunner) say(message string) {
	r.bar.hide()
	r.warn(message)
}

func (r *studyRunner) place(f placeFlags, workers *int) error {
	r.options.Workers = runtime.GOMAXPROCS(0)
	if workers != nil {
		r.options.Workers = *workers
	}

	switch {
	case r.options.Workers < 1 || r.options.Workers > maxWorkers || f.Chunk < 0 || f.Retries < 0:
		return fmt.Errorf("--workers is from 1 to %d, and --chunk and --retries are not negative", maxWorkers)
	case f.On != "slurm" && (f.Sbatch != nil || f.Chunk > 0 || f.DiskLag != nil || f.Detach):
		return errors.New("--sbatch, --chunk, --disk-lag and --detach are for Slurm\n  add --on slurm")
	case f.On != "slurm":
		return nil
	case r.Out == "":
		return errors.New("--on slurm needs --out\n  name a folder that the nodes share")
	}

	diskLag := slurm.UsualDiskLag
	if f.DiskLag != nil {
		diskLag = *f.DiskLag
	}
	if diskLag < 0 {
		return errors.New("--disk-lag is not negative\n  write it like --disk-lag 120s")
	}
	r.leaveOnHangUp = true // a lost connection must not cancel the jobs
	r.options.Remote = slurm.Cluster{
		Options: f.Sbatch, Chunk: f.Chunk, Retries: f.Retries, Detach: f.Detach, DiskLag: diskLag, CopyProgram: isNative(), Say: r.say,
		OnQueue: func(done, total int, queue string) { r.showRuns(done, total, "; "+queue) },
	}.Run
	return slurm.Check(f.Sbatch)
}

func (r *studyRunner) showRuns(done, total int, more string) {
	r.bar.show(float64(done)/float64(max(1, total)), func() string { return fmt.Sprintf("%d of %d runs%s", done, total, more) })
}

func (r *studyRunner) studyOptions() study.Options {
	outlastPipes(r.Out)
	r.bar = newProgress(r.stderr, bufio.NewWriter(r.stderr))
	options := r.options
	options.Version, options.Folder, options.Force, options.Warn = version, r.Out, r.Force, r.showWarnings
	options.OnRead, options.Redo = r.onRead, r.Force && options.Workers > 0 || r.onRead != nil // whoever watches expects changes
	options.OnProgress = func(done, total int) { r.showRuns(done, total, "") }
	return options
}

func (r *studyRunner) openAndRun(d *study.Design, seed *uint64, work func(*study.Study) (outcome, error)) error {
	err := r.chooseProgram(r.console, d.LoadPoints)
	if err != nil {
		return err
	}
	r.catchInterrupt()
	s, err := study.Open(r.ctx, d, seed, r.studyOptions())
	if err != nil {
		return interrupted(err, "interrupted before the runs began")
	}
	return r.run(s, work)
}

func (r *studyRunner) complete(s *study.Study) (outcome, error) {
	table, err := s.Complete(r.ctx)
	return outcome{table: table}, err
}

func (r *studyRunner) run(s *study.Study, work func(*study.Study) (outcome, error)) error {
	if r.Out != "" && s.Shards == 1 { // so that a folder is refused before the work, and not after it
		folder, err := results.Open(r.Out, r.Force, studyFiles(s.Kind)...)
		if err != nil {
			return err
		}
		folder.Discard()
	}
	o, err := work(s)
	r.bar.hide()
	if err == nil {
		err = s.Save()
	}

	err = errors.Join(err, s.Close())
	switch {
	case errors.As(err, new(study.Refusal)):
		return err
	case errors.Is(err, slurm.ErrDetached):
		r.warn(fmt.Sprintf("%v.\nRepeat this command to collect them, or leave out --detach to wait for them.", err))
		return nil
	case r.ctx.Err() != nil && errors.Is(err, context.Cause(r.ctx)), errors.Is(err, context.Canceled):
		return failure{r.interruption(s, err)}
	case err != nil:
		return failure{err}
	case s.Stored > 0 && s.Workers > 0:
		r.warn(fmt.Sprintf("Found %s in %s, and did %d more.", summary.Count(s.Stored, "run"), r.Out, s.Done))
	}

	if o.table == nil {
		r.warn(fmt.Sprintf("Shard %d of %d is complete. When all are, gsl merge writes the tables.", s.Shard+1, s.Shards))
		return nil
	}
	return failed(r.publish(s, o))
}

func (r *studyRunner) interruption(s *study.Study, err error) error {
	if errors.Is(err, slurm.ErrNotCancelled) {
		return err
	} else if r.Out == "" {
		return errors.New("interrupted\n  with --out, finished runs are kept for next time")
	}
	return fmt.Errorf("interrupted, with %s kept in %s\n  the same command does the rest", summary.Count(s.Stored+s.Done, "run"), r.Out)
}

func studyFiles(kind string) []string {
	switch kind {
	case study.Compare:
		return []string{"runs.csv", "compare.csv", "summary.csv", "report.html", "summary.json"}
	case study.Fit:
		return []string{"runs.csv", "fit.csv", "summary.csv", "report.html", "summary.json"}
	case study.Gap:
		return []string{"runs.csv", "gap.csv", "summary.csv", "report.html", "summary.json"}
	}
	return []string{"runs.csv", "summary.csv", "report.html", "summary.json"}
}

func (r *studyRunner) publish(s *study.Study, o outcome) error {
	digest, warnings := o.digest(s)
	content, err := document(struct {
		stamp
		study.Digest
		warned
	}{newStamp(), digest, warned{warnings}})
	if err != nil {
		return err
	}
	// The files come first: a reader that closes the pipe must not cost them.
	if r.Out != "" {
		err = r.write(s, o, content, warnings)
	}
	r.showWarnings(warnings)
	text, verdict := summary.Sweep(o.table), o.table.Failure()
	if o.finding != nil {
		text = summary.Probes(o.finding) + "\n" + summary.Finding(o.finding)
		verdict = nil
		if o.finding.Outcome != study.Found {
			verdict = errors.New("no answer: the condition is " + o.finding.Outcome)
		}
	} else if s.Kind == study.Compare {
		text += "\n" + summary.Verdicts(o.table)
	} else if s.Kind == study.Gap {
		text = summary.Gap(o.table)
	} else if s.Kind == study.Fit {
		text = summary.Fit(o.fitting)
	}
	if r.JSON {
		text = string(content)
	}
	return errors.Join(err, r.print(text), verdict)
}

func (r *studyRunner) write(s *study.Study, o outcome, content []byte, warnings []interp.Warning) error {
	folder, err := results.Open(r.Out, r.Force, studyFiles(s.Kind)...)
	if err != nil {
		return err
	}
	defer folder.Discard()
	subject := report.Subject{Version: version, Script: s.Script, Params: s.Params, Units: s.Units, Failure: o.table.Failure(), Warnings: warnings}
	page, undrawn := o.page(subject)
	switch s.Kind {
	case study.Compare:
		err = folder.WriteTable("compare.csv", o.table.DifferenceRows)
	case study.Fit:
		err = folder.WriteTable("fit.csv", o.fitting.Rows)
	case study.Gap:
		err = folder.WriteTable("gap.csv", o.table.Gaps().Rows)
	}

	err = cmp.Or(err, undrawn, folder.WriteTable("runs.csv", o.table.RunRows), folder.WriteTable("summary.csv", o.table.SummaryRows),
		folder.Write("report.html", page), folder.Write("summary.json", content))
	if err != nil {
		return err
	}
	return folder.CommitWith(s.Announce)
}
