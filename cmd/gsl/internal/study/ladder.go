package study

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// A Ladder is the values that a search may try, in rising order. Neighbours may be the same.
type Ladder struct {
	Name  string
	Rungs int
	At    func(rung int) string
}

const (
	maxRungs = 1 << 30
	// A range with no step is searched to three digits if it spans this factor, and otherwise in at least a hundred steps.
	wideRange = 10
)

// ParseLadder reads a range, or a list as for ParseAxis.
func ParseLadder(text string) (Ladder, error) {
	name, values, err := cutName(text)
	if err != nil {
		return Ladder{}, err
	}
	s, err := parseSpan(values)
	if s == nil || len(splitList(values)) > 1 {
		axis, err := ParseAxis(text)
		if err == nil && len(axis.Values) < 2 {
			err = errors.New("it has only one value\n  give a range, as in bandwidth=1Gbps..100Gbps")
		}
		slices.SortStableFunc(axis.Values, func(a, b string) int {
			x, _ := ParseQuantity(a) // what is no number keeps its order
			y, _ := ParseQuantity(b)
			return cmp.Compare(x.Base(), y.Base())
		})
		return Ladder{name, len(axis.Values), func(rung int) string { return axis.Values[rung] }}, err
	}
	digits := exactDigits
	switch {
	case s.step > 0:
	case s.low == s.high || s.symbol == "" && s.low == math.Trunc(s.low) && s.high == math.Trunc(s.high) && s.high-s.low > 1:
		s.step = 1
	case s.low > 0 && s.high >= wideRange*s.low:
		s.step, s.geometric, digits = 1.001, true, 3
	default:
		s.step = math.Pow(10, math.Floor(math.Log10((s.high-s.low)/100)))
	}
	if !(s.count() <= maxRungs) {
		return Ladder{}, errors.New("it has too many values\n  take a larger step")
	}
	rungs := int(s.count())
	if s.text(s.amount(rungs-1)) != s.text(s.high) {
		rungs++
	}
	return Ladder{name, rungs, func(rung int) string {
		switch rung {
		case 0:
			return s.text(s.low)
		case rungs - 1:
			return s.text(s.high)
		}
		return s.text(min(max(round(s.amount(rung), digits), s.low), s.high))
	}}, err
}
