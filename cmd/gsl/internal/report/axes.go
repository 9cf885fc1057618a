package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/gsl-sim/gsl/lang/units"
)

// An axis holds values in a base unit, and shows them in one that suits their size.
type axis struct {
	name, unit string // the unit "%" is for shares, and "bps" shows bytes per second as bits
	log        bool
	tight      bool     // it need not start at 0
	names      []string // of the places 0, 1, 2 and so on, if it is not a scale
	low, high  float64
	seen       bool
}

func (a *axis) shows(x float64) bool { return math.Abs(x) < 1e300 && (!a.log || x > 1e-300) }

func (a *axis) include(values ...float64) {
	for _, x := range values {
		if !a.shows(x) {
			continue
		} else if !a.seen {
			a.low, a.high, a.seen = x, x, true
		}
		a.low, a.high = min(a.low, x), max(a.high, x)
	}
}

// scale returns the unit to show, and its size.
func (a *axis) scale() (symbol string, size float64) {
	var choices []string
	switch a.unit {
	case "s":
		choices = strings.Fields("ns µs ms s min h d")
	case "B", "B/s", "bps", "flop", "flops":
		choices = strings.Fields(strings.ReplaceAll("_ k_ M_ G_ T_ P_", "_", a.unit))
	case "%":
		return "%", 0.01
	}
	symbol, size = a.unit, 1
	for i, choice := range choices {
		unit, _ := units.Lookup(choice)
		least, extent := unit.Of(2), max(math.Abs(a.low), math.Abs(a.high))
		if choice == "min" || choice == "h" || choice == "d" {
			least = unit.Of(5)
		}
		if a.log {
			extent = 3 * math.Sqrt(a.low*a.high)
		}
		if extent >= least || i == 0 && extent > 0 {
			symbol, size = choice, unit.Of(1)
		}
	}
	return symbol, size
}

func (a *axis) apply(to *plot.Axis, margin float64) {
	to.Label.TextStyle, to.Tick.Label.Font, to.Tick.Length, to.Padding = textStyle(10, to.Label.TextStyle), sans(9), 4, 0
	to.Label.Padding = 5
	symbol, size := a.scale()
	if to.Label.Text = label(a.name, 40); symbol != "" {
		to.Label.Text += " (" + symbol + ")"
	}
	low, high := a.low, a.high
	var ticks plot.ConstantTicks
	switch {
	case a.names != nil:
		low, high = -0.5, float64(len(a.names))-0.5
		for i, name := range a.names {
			if name != "" {
				ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
			}
		}
	case a.log:
		room := max(1.05, math.Pow(high/low, margin))
		low, high, to.Scale = low/room, high*room, plot.LogScale{}
		ticks = labelled(logTicks(low/size, high/size), size)
	default:
		if !a.tight || high-low <= 1e-9*math.Abs(high) {
			low, high = min(low, 0), max(high, 0)
		}
		if high-low < 1e-300 {
			high = low + size
		}
		room := (high - low) * margin
		if high += room; low != 0 || a.tight {
			low -= room
		}
		ticks = labelled(linearTicks(low/size, high/size), size)
	}
	to.Min, to.Max, to.Tick.Marker = low, high, ticks
}

func labelled(values []float64, size float64) (ticks []plot.Tick) {
	for _, x := range values {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x+0, 'g', 12, 64), 64) // what was just written parses
		text := strconv.FormatFloat(x, 'f', -1, 64)
		if short := strconv.FormatFloat(x, 'g', -1, 64); len(text) > 7 && len(short) < len(text) {
			text = short
		}
		ticks = append(ticks, plot.Tick{Value: x * size, Label: text})
	}
	return ticks
}

// linearTicks are 1, 2 or 5 times a power of ten apart, which plot's own need not be.
func linearTicks(low, high float64) (values []float64) {
	const most = 7
	step := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
	step *= []float64{1, 2, 5, 10}[slices.IndexFunc([]float64{1, 2, 5, math.Inf(1)}, func(factor float64) bool { return (high-low)/(step*factor) <= most })]
	for i := math.Ceil(low/step - 1e-9); i*step <= high+1e-9*step && len(values) <= most; i++ {
		values = append(values, i*step)
	}
	return values
}

func logTicks(low, high float64) (values []float64) {
	decades, factors := math.Log10(high)-math.Log10(low), []float64{1}
	if decades < 1 {
		return linearTicks(low, high)
	} else if decades < 3 {
		factors = []float64{1, 2, 5}
	}
	stride := math.Ceil(decades / 8)
	for power := stride * math.Floor(math.Log10(low)/stride); power <= math.Log10(high); power += stride {
		for _, factor := range factors {
			if x := factor * math.Pow(10, power); x >= low && x <= high {
				values = append(values, x)
			}
		}
	}
	return values
}
