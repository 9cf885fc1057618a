// Package say puts figures and faults into the words of gsl's messages.
package say

import (
	"fmt"
	"strconv"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// Errorf returns an error with no place. The machine gives it that of the verb or the declaration.
func Errorf(format string, args ...any) *source.Diagnostic {
	return source.Errorf(source.Span{}, format, args...)
}

// Seconds writes a time with all the digits that a reader could need.
func Seconds(time float64) string { return units.Format(time, units.Dim{Time: 1}, 10) }

// Roughly writes a time with three digits.
func Roughly(time float64) string { return units.Format(time, units.Dim{Time: 1}, 3) }

const cellDigits = 6

// Time writes one for a table.
func Time(seconds float64) string { return units.Format(seconds, units.Dim{Time: 1}, cellDigits) }

// Data writes an amount for a table.
func Data(bytes float64) string { return units.Format(bytes, units.Dim{Data: 1}, cellDigits) }

// Work writes an amount of it.
func Work(flop float64) string { return units.Format(flop, units.Dim{Work: 1}, cellDigits) }

// Bandwidth writes one for a table.
func Bandwidth(rate float64) string {
	return units.Format(rate, units.Dim{Time: -1, Data: 1}, cellDigits)
}

// Speed writes one for a table.
func Speed(flops float64) string {
	return units.Format(flops, units.Dim{Time: -1, Work: 1}, cellDigits)
}

// Power writes one for a table.
func Power(watts float64) string {
	return units.Format(watts, units.Dim{Time: -1, Energy: 1}, cellDigits)
}

// Energy writes an amount for a table.
func Energy(joules float64) string { return units.Format(joules, units.Dim{Energy: 1}, cellDigits) }

// State writes "up" or "down".
func State(up bool) string {
	if up {
		return "up"
	}
	return "down"
}

// Count writes "1 job" or "2 jobs".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

// Rounded writes a count as 950, 21,000 or 2.1 million.
func Rounded(count int) string {
	switch {
	case count < 10_000:
		return strconv.Itoa(count)
	case count < 999_500:
		return fmt.Sprintf("%d,000", (count+500)/1000)
	}
	return fmt.Sprintf("%.1f million", float64(count)/1e6)
}
