package interp

import (
	"encoding/json"
	"iter"
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Result summarises a run, in seconds, bytes and flop. Its statistics start after the warm-up.
type Result struct {
	Seed uint64 `json:"seed"`
	// Params holds numbers, bools, strings, and slices and maps of them.
	Params map[string]any `json:"params"`
	End    float64        `json:"end"`
	Warmup float64        `json:"warmup"`
	// Partial is set if the run was cut short by an error or by its context.
	Partial    bool                `json:"partial"`
	Events     int64               `json:"events"`
	Metrics    map[string]Metric   `json:"metrics"`
	Links      map[string]Link     `json:"links"` // those that the script names
	Resources  map[string]Resource `json:"resources"`
	Farms      map[string]Farm     `json:"farms"`
	Stores     map[string]Store    `json:"stores"`
	Datasets   map[string]Dataset  `json:"datasets"`
	Processes  ProcessCounts       `json:"processes"`
	Transfers  TransferCounts      `json:"transfers"`
	Guarantees Guarantees          `json:"guarantees"`
	Jobs       JobCounts           `json:"jobs"`
	// Random is false only if no seed could have given another result.
	Random   bool         `json:"-"`
	Chances  []Chance     `json:"-"`
	Measures []Measure    `json:"-"`
	Expects  ExpectCounts `json:"expects"`
	Warnings []Warning    `json:"warnings"`
}

// A Number is a figure that may be undefined. It is then NaN, and null in JSON.
type Number float64

// MarshalJSON writes null for NaN and the infinities.
func (n Number) MarshalJSON() ([]byte, error) {
	if !(math.Abs(float64(n)) <= math.MaxFloat64) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// A Metric summarises what was recorded under one name.
type Metric struct {
	Unit  string `json:"unit"`
	Gauge bool   `json:"gauge"` // its statistics are weighted by time, and Sum is its integral
	Count int64  `json:"count"`
	Mean  Number `json:"mean"`
	SD    Number `json:"sd"`
	Min   Number `json:"min"`
	Max   Number `json:"max"`
	Sum   Number `json:"sum"`
	Last  Number `json:"last"`
	P50   Number `json:"p50"`
	P95   Number `json:"p95"`
	P99   Number `json:"p99"`
}

// A Resource is how a resource was used.
type Resource struct {
	Capacity    int     `json:"capacity"`
	Utilization float64 `json:"utilization"`
	QueueMean   float64 `json:"queue_mean"`
	Grants      int64   `json:"grants"`
	WaitMean    Number  `json:"wait_mean"`
}

// ProcessCounts counts processes by how they ended, the warm-up included. One has failed if its host did.
type ProcessCounts struct {
	Done   int64 `json:"done"`
	Killed int64 `json:"killed"`
	Failed int64 `json:"failed"`
}

// TransferCounts counts transfers, messages included, by how they ended.
type TransferCounts struct {
	Done       int64 `json:"done"`
	Failed     int64 `json:"failed"`
	Rejected   int64 `json:"rejected"`
	Unfinished int64 `json:"unfinished"`
}

// ExpectCounts counts the expects. They are not checked after a partial run.
type ExpectCounts struct {
	Passed int `json:"passed"`
	Failed int `json:"failed"`
}

func (r *Run) result() *Result {
	result := &Result{
		Seed: r.seed, Params: r.params, End: r.clock.Now(), Warmup: r.warmup, Events: r.clock.Events(), Metrics: r.metricSummaries(),
		Links: map[string]Link{}, Resources: map[string]Resource{}, Transfers: r.transferCounts,
		Guarantees: r.guarantees(), Processes: ProcessCounts{r.endings[done], r.endings[killed], r.endings[failed]},
	}
	result.Random = r.mayDraw || r.draws.Used() || len(r.code.entries) > 0 || r.config.Model == netmodels.Packet
	result.Chances = r.chances()
	result.Warnings = r.Diagnostics()
	r.summariseSites(result)
	for _, link := range r.namedLinks {
		if !r.mayTake(summaryBytes) {
			break
		}
		result.Links[link.Name()] = r.linkUse(link)
	}
	for _, res := range r.resources {
		if !r.mayTake(summaryBytes) {
			break
		}
		if r.clock.Now() < r.warmup {
			res.restart(r.clock.Now())
		}
		result.Resources[res.name] = res.summary()
	}
	return result
}

// Links gives the name and the use of every link, named in the script or not.
func (r *Run) Links() iter.Seq2[string, Link] {
	return func(yield func(string, Link) bool) {
		for _, link := range r.model.Links() {
			if !yield(link.Name(), r.linkUse(link)) {
				return
			}
		}
	}
}

// Seed returns the one that the run has.
func (r *Run) Seed() uint64 { return r.seed }

// Warmup returns when its statistics start.
func (r *Run) Warmup() float64 { return r.warmup }

// Params returns what Result.Params will hold.
func (r *Run) Params() map[string]any { return r.params }

// ParamUnits returns the base unit, such as "B/s", of each param that is a number.
func (r *Run) ParamUnits() map[string]string {
	bases := map[string]string{}
	for _, param := range r.program.Params {
		if param.Type.Kind == ir.Number {
			bases[param.Name] = param.Type.Dim.Base()
		}
	}
	return bases
}

// captureParams notes the params before any process can change a list among them.
func (r *Run) captureParams() {
	r.params = map[string]any{}
	for _, param := range r.program.Params {
		r.params[param.Name] = r.export(r.machine.Global(param), param.Type, shownDepth)
	}
}

func (r *Run) export(v value.Value, t *ir.Type, depth int) any {
	switch {
	case v.Missing() || depth == 0:
		return nil
	case t.Kind == ir.Number:
		return Number(v.Num)
	case t.Kind == ir.Bool:
		return v.Num != 0
	case t.Kind == ir.List:
		items := make([]any, len(v.Ref.Items))
		for i, item := range v.Ref.Items {
			items[i] = r.export(item, t.Elem, depth-1)
		}
		return items
	case t.Kind == ir.Map:
		entries := map[string]any{}
		for _, key := range v.Ref.Keys() {
			entries[r.show(key, t.Key)] = r.export(v.Ref.Items[v.Ref.Find(key)], t.Elem, depth-1)
		}
		return entries
	case t.Kind == ir.Record:
		fields := map[string]any{}
		for i, field := range t.Fields {
			fields[field.Name] = r.export(v.Ref.Items[i], field.Type, depth-1)
		}
		return fields
	}
	return r.show(v, t)
}
