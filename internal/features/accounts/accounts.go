// Package accounts sums up the waits of jobs by user, by group and by size, and sets them beside the real waits of a log.
package accounts

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

const accountBytes = 160 // roughly, without its bins

// Accounts are those of one run, since its warm-up.
type Accounts struct {
	// Real has the jobs whose log says how long they waited.
	Real RealWaits

	run           *kernel.Run
	grid          *grid.Grid
	sizes         []sizeAccount // by Size
	users, groups *ledger
	doubts        []doubt
	ended         bool
}

func start(run *kernel.Run) *Accounts {
	whole := kernel.State[world.World](run)
	a := &Accounts{
		run:    run,
		grid:   whole.Grid,
		users:  newLedger("user", func(t *batch.Terms) string { return t.User }),
		groups: newLedger("group", func(t *batch.Terms) string { return t.Group }),
	}
	kernel.State[jobs.Jobs](run).Ended.Add(a.jobEnded)
	whole.Attempts.Add(a.Real.jobChanged)

	run.Hooks.WarmedUp.Add(a.restart)
	run.Hooks.Ended.Add(func() { a.ended = true })
	run.Hooks.Closing.Add(a.warnings)
	run.Hooks.Tables.Add(kernel.NamedTable{Name: "waits", Make: a.table})
	run.Memory.Weigh(a.hog)
	return a
}

func (a *Accounts) ledgers() [2]*ledger { return [2]*ledger{a.users, a.groups} }

func (a *Accounts) jobEnded(job *grid.Job) {
	if job.Phase() != grid.Ended {
		return
	}

	own, counts := chargeOf(job), job.Attempts > 0
	if counts {
		entryAt(&a.sizes, sizeOf(job.Cores)).add(own, job.Cores)
	}
	for _, l := range a.ledgers() {
		name := l.nameOf(&hidden.Of(job.Spec()).Terms)
		if name != "" && counts {
			l.add(name, own)
		} else if name != "" {
			l.open(name)
		}
	}
}

func (a *Accounts) restart() {
	a.sizes = nil
	a.users.restart()
	a.groups.restart()
	a.Real = RealWaits{}
}

// All returns the figures of all jobs.
func (a *Accounts) All() Figures {
	var all account
	for i := range a.sizes {
		all.merge(&a.sizes[i].account)
	}
	return all.figures()
}

// Users returns the figures of each that has any.
func (a *Accounts) Users() map[string]Figures { return a.users.figures() }

// Groups is the same for groups.
func (a *Accounts) Groups() map[string]Figures { return a.groups.figures() }

// Sizes gives the classes that have jobs, the smallest first.
func (a *Accounts) Sizes(yield func(Size, Figures) bool) {
	for i := range a.sizes {
		own := &a.sizes[i]
		if own.jobs > 0 && !yield(Size(i), own.figures()) {
			return
		}
	}
}

// Tolerance returns the share by which a percentile of a user or a group may be off.
func (a *Accounts) Tolerance() float64 { return max(a.users.tolerance(), a.groups.tolerance()) }

// A namedFigures is a row of the REPL's table.
type namedFigures struct {
	name string
	Figures
}

func (a *Accounts) table() *kernel.Table {
	rows := []namedFigures{{"all", a.All()}}
	for size, figures := range a.Sizes {
		rows = append(rows, namedFigures{SizeName(size.Least(), size.Most()), figures})
	}
	for _, l := range []*ledger{a.groups, a.users} {
		all := l.figures()
		names := slices.Sorted(maps.Keys(all))
		slices.SortStableFunc(names, func(x, y string) int { return cmp.Compare(all[y].CoreTime, all[x].CoreTime) })
		for _, name := range names {
			rows = append(rows, namedFigures{l.noun + " " + name, all[name]})
		}
	}
	return kernel.TableOf(rows, namedFigures.cells, "waits of", "jobs", "core time", "mean", "median", "p95", "max", "slowdown")
}

func (f namedFigures) cells() []string {
	cells := []string{f.name, strconv.FormatInt(f.Jobs, 10), say.Time(f.CoreTime)}
	if math.IsNaN(f.Mean) {
		return append(cells, "-", "-", "-", "-", "-")
	}
	return append(cells, say.Time(f.Mean), say.Time(f.Median), say.Time(f.P95), say.Time(f.Max), strconv.FormatFloat(f.Slowdown, 'f', 2, 64))
}

func (a *Accounts) hog() quota.Hog {
	count := len(a.users.byName) + len(a.groups.byName)
	return quota.Hog{
		Bytes: count*accountBytes + 16*(a.users.bins+a.groups.bins),
		What:  "the jobs have " + say.Rounded(count) + " users and groups",
		Mend:  "tell jobs apart by name, not by user or group",
	}
}
