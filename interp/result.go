package interp

import (
	"encoding/json"
	"math"

	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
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
	// Waits is nil if there is no farm, and RealWaits if no job has a wait in its log.
	Waits     *Waits     `json:"waits,omitempty"`
	RealWaits *RealWaits `json:"real_waits,omitempty"`
	// Figures are those of the kinds that have no field of their own here.
	Figures []Figure `json:"figures,omitempty"`
	// Random is false only if no seed could have given another result.
	Random   bool         `json:"-"`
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

// A Figure is one number of one object.
type Figure struct {
	Kind   string `json:"kind"`
	Object string `json:"object"`
	Name   string `json:"name"`
	Value  Number `json:"value"`
	Unit   string `json:"unit"` // a base unit such as "s"; "%" for a share from 0 to 1; "" for a plain number
}

// A Warning says that a result is likely not what the user meant.
type Warning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	// Place is "file:line:column", or empty if no line is to blame.
	Place string `json:"place"`
	Mend  string `json:"mend"`
	// Span is the same place, with no file if there is none or the warning has been stored.
	Span source.Span `json:"-"`
}

// String gives the place, the message and the code, then the line with the spot marked, then the mend.
func (w Warning) String() string { return warning.Warning(w).String() }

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

// ExpectCounts counts the expects. They are not checked after a partial run.
type ExpectCounts struct {
	Passed int `json:"passed"`
	Failed int `json:"failed"`
}

// A Measure is the value of one of Loader.Measures when a run has ended. A condition is 1 or 0.
type Measure struct {
	Name  string
	Value float64 // NaN if it is nil
	Unit  string
	// Clauses are the parts that && joins, if it is a condition.
	Clauses []Clause
}

// A Clause compares two figures. One that is written as no comparison has 1 or 0 on the left, and a half on the right.
type Clause struct {
	Subject     string // the text on the left
	Relation    string // "<", "<=", ">" or ">="
	Left, Right float64
	Unit        string
}
