package study

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang/units"
)

// An Axis is a param with the values that it takes, each as --set would have it.
type Axis struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// A Quantity is a number as it was typed.
type Quantity struct {
	Amount float64
	Symbol string
	Unit   units.Unit
}

// ParseQuantity reads a number with or without a unit.
func ParseQuantity(text string) (q Quantity, ok bool) {
	text = strings.TrimSpace(text)
	end := len(text) - len(strings.TrimLeft(text, "+-0123456789._eE"))
	amount, err := strconv.ParseFloat(strings.ReplaceAll(text[:end], "_", ""), 64)
	q = Quantity{Amount: amount, Symbol: strings.TrimSpace(text[end:])}
	q.Unit, ok = units.Lookup(q.Symbol)
	return q, err == nil && (ok || q.Symbol == "")
}

// Base returns the quantity in its base unit.
func (q Quantity) Base() float64 {
	if q.Symbol == "" {
		return q.Amount
	}
	return q.Unit.Of(q.Amount)
}

// in returns the amount in another's unit.
func (q Quantity) in(other Quantity) float64 {
	other.Amount = 1
	return round(q.Base()/other.Base(), exactDigits)
}

// exactDigits hides the rounding of steps such as 0.1.
const exactDigits = 14

func round(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64) // what was just written parses
	return x
}

// A span is a range of values, all in the unit of its first.
type span struct {
	low, high float64
	symbol    string
	step      float64 // 0 if none was given
	geometric bool    // the step is a factor
	oneUnit   bool
}

// parseSpan returns nil for a text that is no range of numbers, such as a path.
func parseSpan(text string) (*span, error) {
	ends, stride, stepped := strings.Cut(text, ":")
	from, to, _ := strings.Cut(ends, "..")
	low, hasLow := ParseQuantity(from)
	high, hasHigh := ParseQuantity(to)
	if !hasLow || !hasHigh || strings.HasPrefix(to, ".") {
		return nil, nil
	}
	s := &span{low: low.Amount, high: high.in(low), symbol: low.Symbol, oneUnit: low.Symbol == high.Symbol}
	stride, s.geometric = strings.CutPrefix(strings.TrimSpace(stride), "x")
	step, hasStep := ParseQuantity(stride)
	s.step = step.in(low)
	if s.geometric {
		s.step = step.Amount
	}

	switch {
	case low.Unit.Dim != high.Unit.Dim:
		return nil, errors.New("its ends are not of one kind\n  give each a unit, as in 1MB..10MB")
	case s.high < s.low || math.IsInf(s.high-s.low, 0):
		return nil, errors.New("it is empty, or has no end\n  write the lower end first")
	case !stepped:
		s.step = 0
	case s.geometric && (!hasStep || step.Symbol != "" || s.step <= 1 || s.low <= 0):
		return nil, errors.New("a factor must be above 1, and the range must start above 0\n  write it like 1MB..1GB:x10")
	case !s.geometric && (!hasStep || step.Unit.Dim != low.Unit.Dim || !(s.step > 0) || math.IsInf(s.step, 0)):
		return nil, errors.New("its step must be above 0, and of the kind of its ends\n  write it like 10MB..50MB:10MB")
	}
	return s, nil
}

func (s *span) count() float64 {
	const slack = 1e-9
	if s.geometric {
		return 1 + math.Floor((math.Log(s.high)-math.Log(s.low))/math.Log(s.step)+slack)
	}
	return 1 + math.Floor((s.high-s.low)/s.step+slack)
}

func (s *span) amount(i int) float64 {
	if s.geometric {
		return s.low * math.Pow(s.step, float64(i))
	}

	x := s.low + float64(i)*s.step
	if math.Abs(x) > 1e-9*s.step {
		return x
	}
	return 0
}

func (s *span) text(amount float64) string {
	return strconv.FormatFloat(round(amount, exactDigits), 'f', -1, 64) + s.symbol
}

func cutName(text string) (name, values string, err error) {
	name, values, _ = strings.Cut(text, "=")
	name = strings.TrimSpace(name)
	if name == "" || strings.TrimSpace(values) == "" {
		return "", "", errors.New("it has no name and values\n  write it like size=1MB,10MB or n=10..50:10")
	}
	return name, values, nil
}

// ParseAxis reads "name=a,b,c". Each item may be a range: low..high, low..high:step or low..high:xfactor.
func ParseAxis(text string) (Axis, error) {
	name, values, err := cutName(text)
	if err != nil {
		return Axis{}, err
	}
	axis, seen := Axis{Name: name}, map[string]bool{}
	for _, item := range splitList(values) {
		more, err := expand(item, maxPoints-len(axis.Values))
		if err != nil {
			return Axis{}, err
		}
		for _, value := range more {
			if !seen[value] {
				seen[value], axis.Values = true, append(axis.Values, value)
			}
		}
	}
	return axis, nil
}

func expand(item string, room int) (values []string, err error) {
	s, err := parseSpan(item)
	switch {
	case err != nil:
		return nil, err
	case item == "":
		return nil, errors.New("one of its values is empty\n  take out the comma, or write \"\" for an empty string")
	case s == nil:
		if regexp.MustCompile(`^"[^"]*"$`).MatchString(item) {
			item = item[1 : len(item)-1]
		}
		return []string{item}, nil
	case s.step == 0 && (!s.oneUnit || s.high-s.low != math.Trunc(s.high-s.low)):
		return nil, errors.New("this range needs a step\n  write it like 0.1..0.9:0.2, or 1MB..1GB:x10 for a factor")
	case s.step == 0:
		s.step = 1
	}
	if !(s.count() <= float64(room)) {
		return nil, fmt.Errorf("it has more than %d values\n  take a larger step", maxPoints)
	}
	for i := range int(s.count()) {
		values = append(values, s.text(s.amount(i)))
	}
	return values, nil
}

// splitList cuts at the commas that are outside brackets and quotes.
func splitList(text string) (items []string) {
	depth, quoted, start := 0, false, 0
	for i, c := range text {
		switch {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == ',' && depth <= 0:
			items, start = append(items, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(items, strings.TrimSpace(text[start:]))
}
