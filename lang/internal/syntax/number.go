package syntax

import (
	"math"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang/units"
)

// blanks may stand between a number and its unit: space, tab, and the no-break and thin spaces.
const blanks = " \t\u00a0\u202f\u2009"

func startsDigit(text string) bool { return text != "" && text[0] >= '0' && text[0] <= '9' }

func startsNumber(text string) bool {
	return startsDigit(strings.TrimPrefix(text, "."))
}

func (s *scanner) digits() {
	for rest := s.text[s.at:]; startsDigit(strings.TrimPrefix(rest, "_")); rest = s.text[s.at:] {
		s.at++
	}
}

// number scans a number with its unit, if it has one.
func (s *scanner) number() {
	start := s.at
	s.digits()
	if rest := s.text[s.at:]; strings.HasPrefix(rest, ".") && startsDigit(rest[1:]) {
		s.at++
		s.digits()
	}
	if rest := s.text[s.at:]; len(rest) > 1 && (rest[0] == 'e' || rest[0] == 'E') {
		sign := strings.IndexAny(rest[1:2], "+-") + 1
		if startsDigit(rest[1+sign:]) {
			s.at += 1 + sign
			s.digits()
		}
	}
	x, _ := strconv.ParseFloat(strings.ReplaceAll(s.text[start:s.at], "_", ""), 64) // too large shows as Inf below

	if rest := s.text[s.at:]; (strings.HasPrefix(rest, "%-") || strings.HasPrefix(rest, "%+")) && startsOperand(rest[2:]) {
		s.at++
		s.bad(start, "this %% could be a percentage or a remainder").Mendf("put a space after it for a percentage, or before it for a remainder")
		return
	}
	symbol, per := s.unit()
	unit, known := units.Lookup(symbol)
	if known {
		x = unit.Of(x)
	}
	switch {
	case symbol != "" && !known:
		s.bad(start, "%s is not a unit", symbol).Mendf("%s", unitAdvice(symbol))
	case math.IsInf(x, 0):
		s.bad(start, "this number is too large").Mendf("numbers go up to about 1.8e308")
	default:
		t := s.emit(tokenNumber, start)
		t.num, t.dim, t.str = x, unit.Dim, per
	}
}

// unit consumes what follows a number as its unit. If that ends in "/name", per
// is the name, unless the unit is a bandwidth per second, which has one reading.
func (s *scanner) unit() (symbol, per string) {
	rest := s.text[s.at:]
	operand, isPercent := strings.CutPrefix(rest, "%")
	if isPercent {
		if startsOperand(strings.TrimLeft(operand, blanks)) {
			return "", ""
		}
		s.at++
		return "%", ""
	}

	spaced := strings.TrimLeft(rest, blanks)
	symbol = wordAt(spaced)
	if Reserved(symbol) || symbol == "on" {
		return "", ""
	}

	if symbol != "" {
		s.at += len(rest) - len(spaced) + len(symbol)
	}

	after, found := strings.CutPrefix(s.text[s.at:], "/")
	per = wordAt(after)
	unit, known := units.Lookup(symbol + "/" + per)
	after = after[len(per):]
	if !found || !known || strings.HasPrefix(after, "(") || strings.HasPrefix(after, "[") ||
		strings.HasPrefix(after, ".") && !strings.HasPrefix(after, "..") {
		return symbol, ""
	}

	s.at += 1 + len(per)
	symbol += "/" + per
	if per == "s" && unit.Dim.Data != 0 {
		per = ""
	}
	return symbol, per
}

func startsOperand(text string) bool {
	word := wordAt(text)
	return startsNumber(text) || strings.HasPrefix(text, "(") || word != "" && !Reserved(word) && word != "on"
}

func unitAdvice(symbol string) string {
	var alike []string
	for _, prefix := range []string{"", "k", "M", "G", "T", "P", "Ki", "Mi", "Gi", "Ti", "Pi", "m", "u", "n"} {
		for _, base := range []string{"B", "b", "Bps", "bps", "flop", "flops", "s", "min", "h", "d", "W", "J", "Wh"} {
			candidate := prefix + base
			_, known := units.Lookup(candidate)
			if known && (strings.EqualFold(candidate, symbol) || candidate == symbol+"lops") {
				alike = append(alike, candidate)
			}
		}
	}
	switch strings.TrimSuffix(strings.ToLower(symbol), "s") {
	case "second", "sec":
		alike = []string{"s"}
	case "minute", "min", "m":
		alike = append(alike, "min")
	case "hour", "hr":
		alike = []string{"h"}
	case "day":
		alike = []string{"d"}
	case "byte":
		alike = []string{"B"}
	case "watt":
		alike = []string{"W"}
	case "joule":
		alike = []string{"J"}
	}
	if len(alike) > 0 {
		return "did you mean " + strings.Join(alike, " or ") + "?"
	}
	return "units are like 10ms, 2h, 5MB, 1Gbps, 10MB/s, 3Gflop and 1Gflops; to multiply, write *"
}
