// Package units reads and writes quantities. Values are kept in seconds, bytes, flop and joules.
package units

import (
	"math"
	"strconv"
	"strings"
)

// A Dim is a dimension, as exponents. The zero Dim is that of a plain number.
type Dim struct{ Time, Data, Work, Energy float64 }

// Times returns the dimension of d multiplied by other to a power.
func (d Dim) Times(other Dim, power float64) Dim {
	// Rounding lets three thirds make one; adding 0 turns -0 into 0.
	tidy := func(x float64) float64 {
		whole := math.Round(x)
		if math.Abs(x-whole) < 1e-9 {
			return whole + 0
		}
		return x
	}
	return Dim{tidy(d.Time + other.Time*power), tidy(d.Data + other.Data*power), tidy(d.Work + other.Work*power), tidy(d.Energy + other.Energy*power)}
}

type dimension struct {
	name, base, usual string
	dim               Dim
}

func dimensions() [9]dimension {
	return [...]dimension{
		{"number", "", "", Dim{}},
		{"time", "s", "s", Dim{Time: 1}},
		{"data", "B", "MB", Dim{Data: 1}},
		{"bandwidth", "B/s", "MB/s", Dim{Time: -1, Data: 1}},
		{"work", "flop", "Gflop", Dim{Work: 1}},
		{"speed", "flops", "Gflops", Dim{Time: -1, Work: 1}},
		{"frequency", "/s", "/s", Dim{Time: -1}},
		{"energy", "J", "J", Dim{Energy: 1}},
		{"power", "W", "W", Dim{Time: -1, Energy: 1}},
	}
}

// Named returns the dimension with a name such as "bandwidth".
func Named(name string) (Dim, bool) {
	for _, known := range dimensions() {
		if known.name == name {
			return known.dim, true
		}
	}
	return Dim{}, false
}

func (d Dim) describe() dimension {
	for _, known := range dimensions() {
		if known.dim == d {
			return known
		}
	}
	var factors []string
	for i, power := range []float64{d.Data, d.Work, d.Energy, d.Time} {
		if symbol := []string{"B", "flop", "J", "s"}[i]; power == 1 {
			factors = append(factors, symbol)
		} else if power != 0 {
			factors = append(factors, symbol+"^"+strconv.FormatFloat(power, 'g', 4, 64))
		}
	}
	base := strings.Join(factors, "*")
	return dimension{name: "quantity in " + base, base: base}
}

// String returns the dimension's name.
func (d Dim) String() string { return d.describe().name }

// Base returns the unit that values are kept in, such as "B/s".
func (d Dim) Base() string { return d.describe().base }

// Usual returns a unit to propose in a message, or "" if no single unit has the dimension.
func (d Dim) Usual() string { return d.describe().usual }

// A Unit converts a written number to the base unit of its dimension.
type Unit struct {
	Dim Dim
	// Kept apart so that 9ms is 9/1000, which 9 * 0.001 is not.
	times, over float64
}

// Of returns x of the unit in base units.
func (u Unit) Of(x float64) float64 { return x * u.times / u.over }

// Lookup returns the unit with a symbol such as "ms", "MiB", "Gbps", "MB/s", "/h" or "%".
func Lookup(symbol string) (Unit, bool) {
	amount, per, found := strings.Cut(symbol, "/")
	if found {
		top, ok := Unit{times: 1, over: 1}, true
		if amount != "" {
			top, ok = Lookup(amount)
		}
		time, isTime := timeUnit(per)
		if !ok || !isTime || top.Dim.Time != 0 || amount == "%" {
			return Unit{}, false
		}
		return Unit{top.Dim.Times(time.Dim, -1), top.times * time.over, top.over * time.times}, true
	}

	switch symbol {
	case "%":
		return Unit{times: 1, over: 100}, true
	case "MI":
		symbol = "Mflop"
	case "MIPS":
		symbol = "Mflops"
	case "mJ", "mW", "mWh":
		unit, _ := prefixedUnit(symbol[1:])
		unit.over = 1000
		return unit, true
	}

	unit, ok := timeUnit(symbol)
	if ok {
		return unit, true
	}
	return prefixedUnit(symbol)
}

func timeUnit(symbol string) (Unit, bool) {
	unit := Unit{Dim{Time: 1}, 1, 1}
	switch symbol {
	case "ns":
		unit.over = 1e9
	case "us", "\u00b5s", "\u03bcs": // the micro sign, and the Greek letter that looks the same
		unit.over = 1e6
	case "ms":
		unit.over = 1e3
	case "s", "sec":
	case "min":
		unit.times = 60
	case "h":
		unit.times = 3600
	case "d":
		unit.times = 86400
	default:
		return Unit{}, false
	}
	return unit, true
}

func prefixedUnit(symbol string) (Unit, bool) {
	unit, binary := Unit{times: 1, over: 1}, false
	if len(symbol) > 1 {
		power := strings.IndexByte("kKMGTP", symbol[0])
		if power >= 0 {
			unit.times = math.Pow(1000, float64(max(power, 1)))
			symbol, binary = strings.CutPrefix(symbol[1:], "i")
			if binary {
				unit.times = math.Pow(1024, float64(max(power, 1)))
			}
		}
	}
	switch symbol {
	case "B":
		unit.Dim = Dim{Data: 1}
	case "b", "bit":
		unit.Dim, unit.over = Dim{Data: 1}, 8
	case "Bps":
		unit.Dim = Dim{Time: -1, Data: 1}
	case "bps":
		unit.Dim, unit.over = Dim{Time: -1, Data: 1}, 8
	case "flop":
		unit.Dim = Dim{Work: 1}
	case "flops":
		unit.Dim = Dim{Time: -1, Work: 1}
	case "J":
		unit.Dim = Dim{Energy: 1}
	case "Wh":
		unit.Dim, unit.times = Dim{Energy: 1}, unit.times*3600
	case "W":
		unit.Dim = Dim{Time: -1, Energy: 1}
	default:
		return Unit{}, false
	}
	return unit, !binary || unit.Dim.Data != 0
}

// Format writes a value for people, in a handy unit and to so many significant digits.
func Format(x float64, d Dim, digits int) string {
	unit, size := d.Base(), math.Abs(x)
	if size != math.Trunc(size) {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(size, 'g', digits, 64), 64)
		size = rounded * (1 + 1e-15) // so that 0.99999999999 ms is not 1000 us
	}
	switch {
	case size == 0 || !(size <= math.MaxFloat64):
	case unit == "s":
		for _, smaller := range []string{"ms", "us", "ns"} {
			if size < 1 {
				x, size, unit = x*1000, size*1000, smaller
			}
		}
	case unit == "B" || unit == "B/s" || unit == "flop" || unit == "flops" || unit == "J" || unit == "W":
		for _, prefix := range []string{"k", "M", "G", "T", "P"} {
			if size >= 1000 {
				x, size, unit = x/1000, size/1000, prefix+d.Base()
			}
		}
	}
	if unit != "" && unit != "/s" {
		unit = " " + unit
	}
	if x != math.Trunc(x) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64) // what was just written parses
	}
	if size == 0 || size >= 1e-5 && size < 1e16 {
		return strconv.FormatFloat(x+0, 'f', -1, 64) + unit
	}
	return strconv.FormatFloat(x, 'g', digits, 64) + unit
}

// FormatBits writes a bandwidth as network planners do, as in "2.5 Gbps".
func FormatBits(bytesPerSecond float64) string {
	return strings.Replace(Format(8*bytesPerSecond, Dim{Time: -1, Data: 1}, 6), "B/s", "bps", 1)
}
