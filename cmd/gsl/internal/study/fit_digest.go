package study

import (
	"strconv"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/interp"
)

type fitDigest struct {
	Error        interp.Number             `json:"error"`
	LeftOutError interp.Number             `json:"left_out_error"`
	Trials       int                       `json:"trials"`
	Observations []observationDigest       `json:"observations"`
	Intervals    map[string]intervalDigest `json:"intervals"`
}

type intervalDigest struct {
	Low    interp.Number `json:"low"`
	High   interp.Number `json:"high"`
	Reason string        `json:"reason,omitempty"`
}

type observationDigest struct {
	Line      int           `json:"line"`
	Point     int           `json:"point"`
	Figure    string        `json:"figure"`
	Unit      string        `json:"unit"`
	Measured  interp.Number `json:"measured"`
	Simulated interp.Number `json:"simulated"`
	Error     interp.Number `json:"error"`
	LeftOut   bool          `json:"left_out"`
	Predicted interp.Number `json:"predicted"`
}

// Digest takes the script's params.
func (f *Fitting) Digest(params map[string]any) Digest {
	d := f.Table.Digest(params, nil)
	d.Fitted = map[string]any{}
	for _, axis := range f.Table.Axes[:len(f.Values)] {
		d.Fitted[axis.Name] = d.Points[0].Params[axis.Name]
	}
	d.Fit = &fitDigest{Error: interp.Number(f.Error), LeftOutError: interp.Number(f.LeftOutError), Trials: f.Trials}
	d.Fit.Intervals = map[string]intervalDigest{}
	for i, interval := range f.Intervals {
		d.Fit.Intervals[f.Table.Axes[i].Name] = intervalDigest{interp.Number(interval.Low), interp.Number(interval.High), interval.Reason}
	}
	for _, o := range f.Observations {
		d.Fit.Observations = append(d.Fit.Observations, observationDigest{
			o.Line, o.Point, o.Name, o.Unit, interp.Number(o.Measured), interp.Number(o.Simulated.Mean),
			interp.Number(o.ErrorOf(o.Simulated.Mean)), o.LeftOut, interp.Number(o.Predicted),
		})
	}
	return d
}

// Rows gives fit.csv.
func (f *Fitting) Rows(yield func([]string) bool) {
	more := yield([]string{"line", "point", "figure", "unit", "measured", "simulated", "error", "left_out", "predicted"})
	for _, o := range f.Observations {
		more = more && yield([]string{
			strconv.Itoa(o.Line), strconv.Itoa(o.Point), results.Text(o.Name), o.Unit, results.Number(o.Measured), results.Number(o.Simulated.Mean),
			results.Number(o.ErrorOf(o.Simulated.Mean)), strconv.FormatBool(o.LeftOut), results.Number(o.Predicted),
		})
	}
}
