package study

import (
	"errors"
	"math"
)

const (
	fitDigits = 5 // of a value that is tried
	// A range from 0 is spread evenly over orders of size, down to about this factor below its top, or to its step.
	depthFromZero = 1000
)

// A Free is a param to be fitted. A search knows its values by their positions in the range, from 0 to 1.
type Free struct {
	Name string
	span
}

// ParseFree reads "name=low..high", which a step may follow.
func ParseFree(text string) (Free, error) {
	name, values, err := cutName(text)
	if err != nil {
		return Free{}, errors.New("it has no name and range\n  write it like latency=0s..1s")
	}
	s, err := parseSpan(values)
	switch {
	case err != nil:
		return Free{}, err
	case s == nil:
		return Free{}, errors.New("it is no range of numbers\n  write it like latency=0s..1s")
	case s.low == s.high || s.step > 0 && s.count() < 2:
		return Free{}, errors.New("it has only one value\n  widen it, or give the value with --set")
	case s.step > 0 && s.count() > maxRungs:
		return Free{}, errors.New("it has too many values\n  take a larger step, or none")
	case s.step > 0:
		s.high = s.amount(int(s.count()) - 1)
	}
	return Free{name, *s}, nil
}

// mayBeWhole says that only the script can tell whether the param takes fractions.
func (f Free) mayBeWhole() bool {
	return f.step == 0 && f.symbol == "" && f.low == math.Trunc(f.low) && f.high == math.Trunc(f.high)
}

// middle is a value that the script should take, whether or not it takes fractions.
func (f Free) middle() float64 {
	if f.mayBeWhole() {
		return math.Ceil(f.at(0.5))
	}
	return f.at(0.5)
}

func (f Free) at(position float64) float64 {
	x := f.low + position*(f.high-f.low)
	switch {
	case position <= 0:
		return f.low
	case position >= 1:
		return f.high
	case f.low == 0:
		depth := min(depthFromZero, f.count())
		x = f.high * (math.Pow(depth, position) - 1) / (depth - 1)
	case f.low > 0 && f.high >= wideRange*f.low:
		x = math.Exp((1-position)*math.Log(f.low) + position*math.Log(f.high))
	}

	switch {
	case f.geometric:
		return f.amount(int(math.Round(math.Log(x/f.low) / math.Log(f.step))))
	case f.step > 0:
		return f.amount(int(math.Round((x - f.low) / f.step)))
	}
	return min(max(round(x, f.digits()), f.low), f.high)
}

// digits are those of a value that is tried.
func (f Free) digits() int {
	shared := max(0, math.Log10(math.Abs(f.high)/(f.high-f.low))) // by all values of a narrow range
	return fitDigits + int(shared)
}

func (f Free) isBound(value float64) bool { return value == f.low || value == f.high }

// fold reflects a coordinate at the ends of its range, so that a search meets no flat ground beyond them.
func fold(x float64) float64 { return math.Abs(x - 2*math.Round(x/2)) }
