package interp

import (
	"cmp"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A job is a script's hold on one of the grid's.
type job struct {
	*grid.Job
	handle    value.Value
	submitter *process // blocked in submit
	joiners   []*process
}

func jobOf(v value.Value) *job { return value.Owner[job](v) }

func (r *Run) jobNatives() natives {
	field := fieldOf(jobOf)
	table := natives{
		"submit": r.submit, "launch": r.launch, "join job": r.joinJob,
		"kill job": func(_ *vm.Site, args []value.Value) (value.Value, error) {
			jobOf(args[0]).Kill("it was killed")
			return nothing(nil)
		},
		"job.id":       field(func(j *job) value.Value { return value.Number(j.ID) }),
		"job.status":   field(func(j *job) value.Value { return value.String(j.Status.String()) }),
		"job.phase":    field(func(j *job) value.Value { return value.String(j.Phase().String()) }),
		"job.reason":   field(func(j *job) value.Value { return value.String(j.Reason) }),
		"job.attempts": field(func(j *job) value.Value { return value.Number(j.Attempts) }),
		"job.site":     field(func(j *job) value.Value { return r.siteValue(j.Site()) }),
		"job.host":     field(func(j *job) value.Value { return nodeValue(j.Host) }),
		"job.duration": field(func(j *job) value.Value {
			if j.Phase() == grid.Ended {
				return value.Number(j.Finished - j.Submitted)
			}
			return value.Number(r.clock.Now() - j.Submitted)
		}),
	}
	for phase := range grid.Ended {
		table["job."+phase.String()] = field(func(j *job) value.Value { return value.Number(j.Time(phase)) })
	}
	return table
}

// target returns where a job goes that names a site, a farm or, if to is absent, neither.
func (r *Run) target(to value.Value, n *ir.Node, from netmodels.Node) (*grid.Site, *grid.Farm, error) {
	switch {
	case to.Given() && n.Type.Name == "farm":
		return r.farmOf(to).Site, r.farmOf(to), nil
	case to.Given():
		return r.siteOf(to), nil, nil
	case r.grid.SiteOf(from) != nil:
		return r.grid.SiteOf(from), nil, nil
	case len(r.grid.Sites) == 1:
		return r.grid.Sites[0], nil, nil
	}
	return nil, nil, problem("there are %d sites, and nothing says which gets the jobs", len(r.grid.Sites)).Mendf("give to = SITE")
}

// gather reads an optional list of objects.
func gather[T any](k key, of func(value.Value) T) (all []T, err error) {
	if !k.Given() {
		return nil, nil
	}
	items, err := presentItems(k.Value, k.node)
	for _, item := range items {
		all = append(all, of(item))
	}
	return all, err
}

func (r *Run) launch(site *vm.Site, args []value.Value) (value.Value, error) {
	arg := func(name string) key { return findKey(site.Node.Entry, args, site.Node.Args, name) }
	spec := grid.JobSpec{
		Work: arg("work").Num, Cores: int(arg("cores").Num), Spans: arg("span").Num != 0,
		Memory: arg("memory").Num, Priority: arg("priority").Num, Weight: arg("weight").Num, Estimate: arg("estimate").Or(math.NaN()),
		InputSize: arg("input_size").Num, OutputSize: arg("output_size").Num, Retries: int(arg("retries").Num), RetryAfter: arg("retry_after").Num,
	}
	var faults [4]error
	spec.Site, spec.Farm, faults[0] = r.target(arg("to").Value, arg("to").node, r.current.host)
	spec.Inputs, faults[1] = gather(arg("inputs"), fileOf)
	spec.Outputs, faults[2] = gather(arg("outputs"), fileOf)
	spec.After, faults[3] = gather(arg("after"), func(v value.Value) *grid.Job { return jobOf(v).Job })
	if err := cmp.Or(faults[:]...); err != nil {
		return nothing(err)
	}
	return r.enter(site, spec)
}

// enter submits a job for the running process.
func (r *Run) enter(site *vm.Site, spec grid.JobSpec) (value.Value, error) {
	if spec.InputSize+spec.OutputSize > 0 {
		if _, err := r.ownHost(value.Absent(), ""); err != nil {
			return nothing(err)
		}
	}
	if err := vm.TooMany(float64(len(r.grid.LiveJobs()) + 1)); err != nil {
		return nothing(err)
	}
	r.nextJob++
	spec.Cause, spec.ID, spec.From = r.cause(site), r.nextJob, r.current.host
	j := new(job)
	j.handle = value.Handle(j)
	j.Job = r.grid.Submit(spec, j)
	r.explainer.jobBegan(j.Job)
	return j.handle, nil
}

func (r *Run) submit(site *vm.Site, args []value.Value) (value.Value, error) {
	return r.awaitJob(r.launch(site, args))
}

func (r *Run) awaitJob(handle value.Value, err error) (value.Value, error) {
	if r.current.interrupted = false; err != nil || jobOf(handle).Phase() == grid.Ended {
		return handle, err
	}
	jobOf(handle).submitter = r.current
	return r.block(submitting, jobOf(handle), value.Absent(), handle)
}

func (r *Run) joinJob(_ *vm.Site, args []value.Value) (value.Value, error) {
	j := jobOf(args[0])
	if r.current.interrupted = false; j.Phase() == grid.Ended {
		return value.Bool(true), nil
	}
	j.joiners = append(j.joiners, r.current)
	return r.block(joining, j, args[1], value.Bool(false))
}

func (j *job) abandon(p *process) {
	if p != j.submitter {
		j.joiners = slices.DeleteFunc(j.joiners, func(joiner *process) bool { return joiner == p })
		return
	}
	j.submitter = nil
	j.Kill("its submitter was interrupted, or has ended")
}

func (*job) setPaused(bool) {}

func (r *Run) jobEnded(ended *grid.Job) {
	r.reportJob(ended)
	r.watchJob(ended)
	r.overview.ended.add(ended)
	log, replayed := ended.Owner.(*replayedLog)
	if replayed {
		log.jobEnded(ended.ID)
	}

	j, held := ended.Owner.(*job)
	if !held {
		return
	}
	if j.submitter != nil {
		r.wake(j.submitter, j.handle)
	}
	for _, p := range j.joiners {
		r.wake(p, value.Bool(true))
	}
	j.submitter, j.joiners = nil, nil
}

func (r *Run) reportJob(j *grid.Job) {
	if r.explainer.jobEnded(j); r.options.OnJob == nil {
		return
	}
	r.fail(r.options.OnJob(Job{
		Serial: j.Serial, ID: j.ID, Site: cmp.Or(j.Site(), j.Spec().Site).Name, Cores: j.Cores, Submit: j.Submitted, Start: j.Started, Finish: j.Finished,
		Status: j.Status.String(), Reason: j.Reason, Attempts: j.Attempts,
		Held: j.Time(grid.Held), Queued: j.Time(grid.Queued), StageIn: j.Time(grid.StagingIn), Run: j.Time(grid.Running), StageOut: j.Time(grid.StagingOut),
	}))
}
