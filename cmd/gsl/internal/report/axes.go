package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang/units"
)

const largestShown = 1e150

// An axis holds values in a base unit, and shows them in one that suits their size.
type axis struct {
	name, unit string // the unit "%" is for shares, and "bps" shows bytes per second as bits
	log        bool
	floor      float64  // if set, lower values are drawn there, since a logarithmic axis has no 0
	shared     bool     // it is the run's time, which all charts zoom together
	tight      bool     // it need not start at 0
	names      []string // of the places 0, 1, 2 and so on, if it is not a scale
	low, high  float64
	seen       bool
}

func (a *axis) shows(x float64) bool {
	return math.Abs(x) < largestShown && (!a.log || max(x, a.floor) > 1/largestShown)
}

func (a *axis) include(values ...float64) {
	for _, x := range values {
		if !a.shows(x) {
			continue
		}
		if a.floor > 0 {
			x = max(x, a.floor)
		}
		if !a.seen {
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
	case "B", "B/s", "bps", "flop", "flops", "J", "W":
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

// A ruler is an axis as it is drawn.
type ruler struct {
	title     string
	low, high float64
	log       bool
	ticks     []tick
}

type tick struct {
	at   float64
	text string
}

// share says how far along a value lies, from 0 to 1.
func (r ruler) share(x float64) float64 {
	x = min(max(x, r.low), r.high)
	if r.log {
		return (math.Log(x) - math.Log(r.low)) / (math.Log(r.high) - math.Log(r.low))
	}
	return (x - r.low) / (r.high - r.low)
}

// ruler leaves a margin around the values, as a share of their extent.
func (a *axis) ruler(margin float64) ruler {
	r := ruler{title: label(a.name, 40), low: a.low, high: a.high, log: a.log}
	symbol, size := a.scale()
	if symbol != "" {
		r.title += " (" + symbol + ")"
	}
	switch {
	case a.names != nil:
		r.low, r.high = -0.5, float64(len(a.names))-0.5
		for i, name := range a.names {
			if name != "" {
				r.ticks = append(r.ticks, tick{float64(i), name})
			}
		}
	case a.log:
		room := max(1.05, math.Exp(margin*(math.Log(r.high)-math.Log(r.low))))
		r.low, r.high = r.low/room, r.high*room
		r.ticks = labelled(logTicks(r.low/size, r.high/size), size)
	default:
		if !a.tight || r.high-r.low <= 1e-9*math.Abs(r.high) {
			r.low, r.high = min(r.low, 0), max(r.high, 0)
		}
		if r.high-r.low < 1/largestShown {
			r.high = r.low + size
		}
		room := (r.high - r.low) * margin
		r.high += room
		if r.low != 0 || a.tight {
			r.low -= room
		}
		r.ticks = labelled(linearTicks(r.low/size, r.high/size), size)
	}
	return r
}

func labelled(values []float64, size float64) (ticks []tick) {
	for _, x := range values {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x+0, 'g', 12, 64), 64) // what was just written parses
		text := strconv.FormatFloat(x, 'f', -1, 64)
		short := strconv.FormatFloat(x, 'g', -1, 64)
		if len(text) > 7 && len(short) < len(text) {
			text = short
		}
		ticks = append(ticks, tick{x * size, text})
	}
	return ticks
}

// linearTicks are 1, 2 or 5 times a power of ten apart.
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
			x := factor * math.Pow(10, power)
			if x >= low && x <= high {
				values = append(values, x)
			}
		}
	}
	return values
}
