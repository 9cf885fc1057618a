package study

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/internal/features/random"
	"github.com/gsl-sim/gsl/internal/features/states"
	"github.com/gsl-sim/gsl/internal/power"
	"github.com/gsl-sim/gsl/interp"
)

// How a run ended. Only the first two have figures.
const (
	statusDone     = "done"
	statusExpect   = "expect failed"
	statusFailed   = "failed"
	statusRefused  = "refused"
	maxErrorLength = 2000
)

// A Record is what is kept of one run.
type Record struct {
	Point   string  `json:"point"`
	Seed    uint64  `json:"seed"`
	Version string  `json:"version"`
	Inputs  digests `json:"inputs"`
	Status  string  `json:"status"`
	Error   string  `json:"error,omitempty"`
	// Random says that the script can draw numbers, Fixed that this run drew none, and Early that it ended in its warm-up.
	Random  bool     `json:"random,omitempty"`
	Fixed   bool     `json:"fixed,omitempty"`
	Early   bool     `json:"early,omitempty"`
	Params  []Figure `json:"params,omitempty"` // those of the axes that are numbers
	Figures []Figure `json:"figures,omitempty"`
	Clauses []clause `json:"clauses,omitempty"`

	Chances  map[string]uint8 `json:"chances,omitempty"` // the ways that each call of bernoulli went, by its place
	Warnings []interp.Warning `json:"warnings,omitempty"`
	Effort   *effort          `json:"effort,omitempty"` // in a gap
}

// A Column names one figure of every run.
type Column struct {
	Name   string `json:"name"`
	Source source `json:"source"`
	Unit   string `json:"unit,omitempty"`
}

type source uint8

const (
	ofMetric source = iota
	ofMeasure
	ofRun
	ofEnergy // after those, so that its columns stand to the right
	ofState

	// Only a gap has the rest.
	ofTail
	ofCount
	ofLink
)

// A Figure is one number that a run gave.
type Figure struct {
	Column
	Value exact `json:"value"`
}

type clause struct {
	Subject  string `json:"subject"`
	Relation string `json:"relation"`
	Left     exact  `json:"left"`
	Right    exact  `json:"right"`
}

// exact is stored as a string, since JSON has no NaN.
type exact float64

func (x exact) MarshalText() ([]byte, error) {
	return strconv.AppendFloat(nil, float64(x), 'g', -1, 64), nil
}

func (x *exact) UnmarshalText(text []byte) error {
	number, err := strconv.ParseFloat(string(text), 64)
	*x = exact(number)
	return err
}

func (r *Record) fail(status string, err error) {
	r.Status, r.Error = status, err.Error()
	if len(r.Error) > maxErrorLength {
		r.Error = r.Error[:maxErrorLength]
	}
	r.Error = string([]rune(r.Error)) // as it will be read back
}

func (r *Record) add(name string, from source, unit string, x float64) {
	if !math.IsNaN(x) && !math.IsInf(x, 0) {
		r.Figures = append(r.Figures, Figure{Column{name, from, unit}, exact(x)})
	}
}

func (r *Record) takeChances(chances []random.Chance) {
	for _, chance := range chances {
		if r.Chances == nil {
			r.Chances = map[string]uint8{}
		}
		if chance.False {
			r.Chances[chance.Place] |= wentFalse
		}
		if chance.True {
			r.Chances[chance.Place] |= wentTrue
		}
	}
}

func (r *Record) takeFigures(result *interp.Result, d *Design) {
	r.Random, r.Early = result.Random, result.End < result.Warmup
	for _, name := range slices.Sorted(maps.Keys(result.Metrics)) {
		r.add(name, ofMetric, result.Metrics[name].Unit, float64(result.Metrics[name].Mean))
	}
	for i, m := range result.Measures {
		r.add(d.Measures[i].Name, ofMeasure, m.Unit, m.Value)
		for j := 0; j < len(m.Clauses) && d.Kind == Find && i == 0; j++ {
			c := m.Clauses[j]
			r.Clauses = append(r.Clauses, clause{c.Subject, c.Relation, exact(c.Left), exact(c.Right)})
			r.add(c.Subject, ofMeasure, c.Unit, c.Left)
		}
	}
	r.add("end", ofRun, "s", result.End)
	var jobs, waits, slowdowns float64
	for _, name := range slices.Sorted(maps.Keys(result.Farms)) {
		if f := result.Farms[name]; f.Jobs > 0 {
			n := float64(f.Jobs)
			jobs, waits, slowdowns = jobs+n, waits+n*float64(f.WaitMean), slowdowns+n*float64(f.SlowdownMean)
		}
	}
	r.add("jobs.wait_mean", ofRun, "s", waits/jobs)
	r.add("jobs.slowdown_mean", ofRun, "", slowdowns/jobs)
	r.add("guarantees.blocking", ofRun, "", float64(result.Guarantees.Blocking))
	r.takeFeatureFigures(result.Figures)
	r.takeEnergy(result.Figures)
	t, j := result.Transfers, result.Jobs
	for i, count := range [...]int64{t.Done, t.Failed, t.Rejected, j.Done, j.Failed, j.Killed, j.Rejected} {
		r.add(countNames()[i], ofRun, "", float64(count))
	}
}

// takeFeatureFigures leaves out one whose name the user has given to a metric or a measure.
func (r *Record) takeFeatureFigures(figures []interp.Figure) {
	taken := map[string]bool{}
	for _, f := range r.Figures {
		taken[f.Name] = true
	}
	for _, f := range figures {
		name := f.Object + "." + f.Name
		switch {
		case taken[name] || power.IsFigure(f.Name):
		case f.Kind == messages.FigureKind:
			r.add(name, ofRun, "", float64(f.Value))
		case f.Kind == states.FigureKind:
			r.add(name, ofState, f.Unit, float64(f.Value))
		default:
			r.add(name, ofMeasure, strings.TrimSuffix(f.Unit, "%"), float64(f.Value))
		}
	}
}

// isCount reports whether a column says how many transfers, jobs or posts ended in some way.
func (c Column) isCount() bool {
	counts := countNames()
	return c.Source == ofRun && (slices.Contains(counts[:], c.Name) || strings.HasPrefix(c.Name, messages.FigureObject+"."))
}

func countNames() [7]string {
	return [...]string{"transfers.done", "transfers.failed", "transfers.rejected", "jobs.done", "jobs.failed", "jobs.killed", "jobs.rejected"}
}
