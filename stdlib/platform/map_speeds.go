package platform

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

// A speedReader finds speeds in what people write on the edges of maps.
type speedReader struct{ carrier, figure, line, vague *regexp.Regexp }

func newSpeedReader() speedReader {
	const times = `(?:(\d{1,3})\s*[x×*]\s*)?`
	return speedReader{
		carrier: regexp.MustCompile(`^(?i)(OC|STM)[- ]?(\d{1,4})c?$`),
		figure:  regexp.MustCompile(`(?:^|[^\w.,])` + times + `(\d+(?:\.\d+|,\d{1,2})?)[ -]*([kKMGT])(B/s|Bps|(?i:bits?/s(?:ec)?|bits?|bps|b/s(?:ec)?|bE|igE|E)|b|)(?:$|[^\w/])`),
		line:    regexp.MustCompile(`(?i)\b` + times + `(OC|STM|DS|T|E)[- ]?(\d{1,4})c?\b`),
		vague:   regexp.MustCompile(`(?i)[<>≤≥]|\d\s*(-|–|/|\+|to|or)\s*\d|up to|\bn\s*x|(ps|/s|\d[GM]E?|\b(OC|STM|DS|T|E)[- ]?\d+c?)[\s(]*[x×*]\s*\d`),
	}
}

// exact reads text that is just a speed with its unit, OC-n or STM-n. It returns 0 for any other.
func (s speedReader) exact(text string) float64 {
	speed, given := withUnit(text, units.Dim{Time: -1, Data: 1})
	if given {
		return speed
	}
	m := s.carrier.FindStringSubmatch(text)
	if m == nil {
		return 0
	}
	return lineRate(m[1], m[2])
}

// lineRate returns that of a carrier of the telephone hierarchies, or 0 if there is none of that name.
func lineRate(family, level string) float64 {
	const sonet = 51.84e6 / 8
	n, _ := strconv.ParseFloat(level, 64)
	family = strings.ToUpper(family)
	switch family {
	case "OC":
		return n * sonet
	case "STM":
		return n * 3 * sonet
	}

	bits := map[string]float64{"T1": 1.544e6, "DS1": 1.544e6, "T3": 44.736e6, "DS3": 44.736e6, "E1": 2.048e6, "E3": 34.368e6}
	return bits[family+level] / 8
}

// within finds the speed in a label such as "45 Mbps DS-3" or "2 x 10GE". It is 0 if the label has none, and NaN if it has a range or several.
func (s speedReader) within(label string) float64 {
	count := func(text string) float64 {
		n, _ := strconv.ParseFloat(text, 64)
		return max(1, n)
	}

	var speeds []float64
	// Spaces are doubled so that one match does not take the gap that the next needs.
	for _, m := range s.figure.FindAllStringSubmatch(strings.ReplaceAll(label, " ", "  "), -1) {
		x, _ := strconv.ParseFloat(strings.Replace(m[2], ",", ".", 1), 64)
		x *= map[string]float64{"k": 1e3, "K": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}[m[3]]
		if m[4] != "B/s" && m[4] != "Bps" {
			x /= 8
		}
		speeds = append(speeds, count(m[1])*x)
	}
	if len(speeds) == 0 {
		for _, m := range s.line.FindAllStringSubmatch(label, -1) {
			speeds = append(speeds, count(m[1])*lineRate(m[2], m[3]))
		}
	}

	speeds = slices.DeleteFunc(slices.Compact(speeds), func(x float64) bool { return x == 0 || math.IsInf(x, 0) })
	switch {
	case len(speeds) == 0:
		return 0
	case len(speeds) > 1 || s.vague.MatchString(label):
		return math.NaN()
	}
	return speeds[0]
}

func (b *mapBuilder) bandwidth(item *mapItem) (float64, error) {
	stated, err := b.statedSpeed(item)
	if stated > 0 || err != nil {
		return stated, err
	}

	label, speed := b.labelledSpeed(item)
	switch {
	case speed > 0 && b.Map.LabelSpeeds:
		return speed, nil
	case speed > 0:
		b.unusedLabels.add(item, label)
	case math.IsNaN(speed):
		b.vagueLabels.add(item, label)
	}
	if b.Map.Bandwidth == nil {
		b.noSpeed.add(item, "")
		return 1, nil // never used: the import fails
	}
	return *b.Map.Bandwidth, nil
}

func (b *mapBuilder) statedSpeed(item *mapItem) (float64, error) {
	raw := item.get("LinkSpeedRaw")
	if raw != "" {
		bits, err := strconv.ParseFloat(raw, 64)
		if err != nil || !(bits > 0) || math.IsInf(bits, 0) {
			return 0, source.Errorf(item.span, "LinkSpeedRaw is %q, which is no speed", raw).Mendf("give bits per second, above zero")
		}
		return bits / 8, nil
	}

	for _, name := range []string{"bandwidth", "LinkLabel", "LinkType"} {
		speed := b.speeds.exact(item.get(name))
		if speed > 0 {
			return speed, nil
		}
		if name == "bandwidth" && item.get(name) != "" && !(b.speeds.within(item.get(name)) > 0) {
			b.warn(item.span, "the bandwidth of an edge is ignored, since it is not a positive number with a unit", `write it like "10 Gbps"`)
		}
	}
	return 0, nil
}

// labelledSpeed returns the first text of an edge that speaks of a speed, and that speed.
func (b *mapBuilder) labelledSpeed(item *mapItem) (label string, speed float64) {
	for _, label := range []string{item.get("bandwidth"), item.get("LinkLabel"), item.get("LinkType"), item.get("label"), item.caption, item.get("capacity"), item.get("speed")} {
		speed := b.speeds.within(label)
		if speed != 0 {
			return label, speed
		}
	}
	return "", 0
}

// withUnit reads text that is exactly a number and a unit of a dimension. A bare number could mean anything.
func withUnit(text string, dim units.Dim) (float64, bool) {
	symbol := strings.TrimLeft(text, "0123456789.eE+-") // no unit starts with an e
	x, err := strconv.ParseFloat(text[:len(text)-len(symbol)], 64)
	unit, known := units.Lookup(strings.TrimSpace(symbol))
	return unit.Of(x), err == nil && known && unit.Dim == dim && x >= 0 && !math.IsInf(unit.Of(x), 0)
}
