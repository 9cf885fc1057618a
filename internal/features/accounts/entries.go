package accounts

import (
	"fmt"

	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, waitsVerb, waitsFields) }

type entries = entry.Set[Accounts]

func waitsVerb(set *entries) {
	verb := set.Verb("Jobs", vocab.Entry{
		Name: "waits", Result: "waits", Effects: vocab.NeedsRun,
		Help: "The times in the queue of the jobs that have had cores and ended since the warm-up: of all, or of one user, group or range of sizes.",
	})
	user := verb.Optional("user", "string", vocab.Unbounded, "only the jobs of this user")
	group := verb.Optional("group", "string", vocab.Unbounded, "only those of this group")
	cores := verb.Optional("cores", "list of number", vocab.Unbounded, "only those of these sizes, such as 1..4; it must not divide one of the classes 1, 2, 3..4, 5..8 and so on")

	verb.Does(func(a *Accounts, call entry.Call) (value.Value, error) {
		var figures Figures
		var err error
		byUser, byGroup, bySize := call.Given(user), call.Given(group), call.Given(cores)
		switch {
		case byUser && byGroup, bySize && (byUser || byGroup):
			err = say.Errorf("waits are kept by user, by group and by size, but not by two of these together").
				Mendf("give one of user, group and cores; jobs.csv, which --out writes, has all three for each job")
		case byUser:
			figures, err = a.named(a.users, call.Text(user), call.Node(user).Span)
		case byGroup:
			figures, err = a.named(a.groups, call.Text(group), call.Node(group).Span)
		case bySize:
			figures, err = a.sized(call.Arg(cores))
		default:
			figures = a.All()
		}
		return value.Handle(&figures), err
	})
}

func waitsFields(set *entries) {
	fields := entry.ObjectsOf(set, "waits", func(_ *Accounts, v value.Value) *Figures { return value.Owner[Figures](v) })
	fields.Shown(describe)
	fields.Count("jobs", "How many jobs they cover. With none, the waits and the slowdown are NaN.", func(f *Figures) int { return int(f.Jobs) })
	fields.Number("core_time", "time", "The sum of each job's cores times how long it had them.", func(f *Figures) float64 { return f.CoreTime })
	fields.Number("mean", "time", "The mean wait.", func(f *Figures) float64 { return f.Mean })
	fields.Number("median", "time", "The least wait with half of the jobs at or below it, to within 0.8%.", func(f *Figures) float64 { return f.Median })
	fields.Number("p95", "time", "The same for 95% of the jobs.", func(f *Figures) float64 { return f.P95 })
	fields.Number("max", "time", "The longest wait.", func(f *Figures) float64 { return f.Max })
	fields.Number("slowdown", "number", "The mean of max(1, (wait + run) / max(run, 10 s)).", func(f *Figures) float64 { return f.Slowdown })
}

func describe(f *Figures) string {
	if f.Jobs == 0 {
		return "no jobs"
	}
	return fmt.Sprintf("%s: mean %s, median %s, p95 %s, max %s", jobs.Count(int(f.Jobs)), say.Time(f.Mean), say.Time(f.Median), say.Time(f.P95), say.Time(f.Max))
}
