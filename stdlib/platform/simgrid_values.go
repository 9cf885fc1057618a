package platform

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/gsl-sim/gsl/internal/lookalike"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// A tag reads the attributes of one element, and keeps the first error so that its user can check once.
type tag struct {
	*element
	required string
	err      error
}

func newTag(e *element, required, optional string) *tag {
	return &tag{e, required, e.checkAttributes(required, optional)}
}

func (t *tag) fail(attribute string, err error) {
	if t.err == nil && err != nil {
		t.err = source.Place(err, t.at(attribute))
	}
}

func problem(format string, args ...any) *source.Diagnostic {
	return source.Errorf(source.Span{}, format, args...)
}

// simgridScale returns what one of SimGrid's units is in base units, or 0 if the dimension has no such unit.
func simgridScale(unit string, dim units.Dim) float64 {
	switch {
	case unit == "":
		return 1
	case dim == units.Dim{}:
		return 0
	case dim == units.Dim{Time: 1}:
		return map[string]float64{"w": 604800, "d": 86400, "h": 3600, "m": 60, "s": 1, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "ps": 1e-12}[unit]
	case dim.Work != 0:
		word, found := strings.CutSuffix(unit, "flops")
		if found {
			return raised(1000, slices.Index([]string{"", "kilo", "mega", "giga", "tera", "peta", "exa", "zeta", "yotta"}, word))
		}
		return prefixScale(unit, "f")
	case dim.Time == 0:
		return prefixScale(unit, "B") + prefixScale(unit, "b")/8
	}
	return prefixScale(unit, "Bps") + prefixScale(unit, "bps")/8
}

func prefixScale(unit, base string) float64 {
	prefix, found := strings.CutSuffix(unit, base)
	if !found {
		return 0
	}
	if strings.HasSuffix(prefix, "i") {
		return raised(1024, slices.Index([]string{"", "Ki", "Mi", "Gi", "Ti", "Pi", "Ei", "Zi", "Yi"}, prefix))
	}
	return raised(1000, slices.Index([]string{"", "k", "M", "G", "T", "P", "E", "Z", "Y"}, prefix))
}

func raised(base float64, index int) float64 {
	if index < 0 {
		return 0
	}
	return math.Pow(base, float64(index))
}

// parse reads text, which is all or part of an attribute, as a quantity within a bound.
func (t *tag) parse(attribute, text string, dim units.Dim, bound vocab.Bound) float64 {
	text = strings.TrimSpace(text)
	number := strings.TrimRightFunc(text, func(r rune) bool { return !unicode.IsDigit(r) && r != '.' })
	unit := strings.TrimSpace(text[len(number):])
	x, err := strconv.ParseFloat(number, 64)
	scale := simgridScale(unit, dim)
	example := map[string]string{"time": "50us or 1.5s", "bandwidth": "125MBps, 10kBps or 1Gbps", "speed": "1Gf or 500Mf", "data": "500GiB", "number": "4"}[dim.String()]
	switch {
	case err != nil:
		t.fail(attribute, lookalike.Name(problem("%s must be a number, but it is %q", attribute, text).Mendf("write it like %s", example), text))
	case scale == 0:
		t.fail(attribute, lookalike.Name(problem("%s is not one of SimGrid's units of %v", unit, dim).Mendf("write it like %s", example), text))
	case !bound.Holds(x * scale):
		t.fail(attribute, bound.Explain(attribute, x*scale, dim))
	}
	return x * scale
}

func (t *tag) quantity(attribute string, dim units.Dim, bound vocab.Bound, absent float64) float64 {
	text, given := t.lookup(attribute)
	leftEmpty := strings.TrimSpace(text) == "" && !slices.Contains(strings.Fields(t.required), attribute)
	if !given || leftEmpty {
		return absent
	}
	return t.parse(attribute, text, dim, bound)
}

// capacity is a bandwidth that may be 0, as that of a link which is kept for later.
func (t *tag) capacity(attribute string) float64 {
	return t.quantity(attribute, units.Dim{Time: -1, Data: 1}, vocab.NotNegative, 0)
}

func (t *tag) bandwidth(attribute string) float64 {
	return t.quantity(attribute, units.Dim{Time: -1, Data: 1}, vocab.Positive, 0)
}

func (t *tag) latency(attribute string) float64 {
	return t.quantity(attribute, units.Dim{Time: 1}, vocab.NotNegative, 0)
}

// choice returns an attribute in upper case. The first of the choices is the default.
func (t *tag) choice(attribute string, choices ...string) string {
	text, given := t.lookup(attribute)
	for _, choice := range choices {
		if !given || strings.EqualFold(strings.TrimSpace(text), choice) {
			return strings.ToUpper(choice)
		}
	}
	if strings.EqualFold(text, "wifi") {
		t.fail(attribute, problem("gsl does not model Wi-Fi").Mendf("describe the access point as a SHARED link"))
	}
	t.fail(attribute, problem("%s cannot be %q", attribute, text).Mendf("choose %s", source.List(choices, "or")).Suggest(text, choices))
	return ""
}

func (t *tag) duplex(attribute, byDefault string) netmodels.Duplex {
	choices := slices.DeleteFunc([]string{"SHARED", "SPLITDUPLEX", "FULLDUPLEX", "FATPIPE"}, func(c string) bool { return c == byDefault })
	policy := t.choice(attribute, append([]string{byDefault}, choices...)...)
	switch policy {
	case "SHARED":
		return netmodels.Shared
	case "FATPIPE":
		return netmodels.FatPipe
	}
	return netmodels.FullDuplex
}

// host reads what all of SimGrid's ways to declare hosts have in common.
func (t *tag) host() *Host {
	host := &Host{Span: t.span, Cores: int(t.quantity("core", units.Dim{}, vocab.Count, 1))}
	levels := strings.Split(t.get("speed"), ",")
	level := int(t.quantity("pstate", units.Dim{}, vocab.Whole, 0))
	if level >= len(levels) {
		t.fail("pstate", problem("pstate is %d, but speed lists %d levels", level, len(levels)).Mendf("levels count from 0"))
	}
	for i, text := range levels {
		speed := t.parse("speed", text, units.Dim{Time: -1, Work: 1}, vocab.NotNegative)
		if i == level {
			host.Speed = speed
		}
	}
	host.Properties = t.properties()
	return host
}

func (t *tag) properties() (properties map[string]string) {
	for _, child := range t.children {
		if child.name != "prop" {
			continue
		}
		t.fail("", child.checkAttributes("id value", ""))
		if properties == nil {
			properties = map[string]string{}
		}
		properties[child.get("id")] = child.get("value")
	}
	return properties
}

// allow refuses any child but those named.
func (t *tag) allow(children ...string) {
	for _, child := range t.children {
		if !slices.Contains(children, child.name) {
			t.fail("", misplaced(child, t.name, children))
		}
	}
}

func misplaced(e *element, parent string, allowed []string) error {
	d := source.Errorf(e.span, "<%s> cannot stand in <%s>", e.name, parent).Mendf("remove it")
	if len(allowed) > 0 {
		d = d.Mendf("the tags here are %s", source.List(allowed, "and")).Suggest(e.name, allowed)
	}
	return d
}
