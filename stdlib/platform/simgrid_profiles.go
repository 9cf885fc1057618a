package platform

import (
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/trace"
)

// A profileKey lets the many hosts that name one file share one reading of it.
type profileKey struct {
	path     string
	property Property
}

// simgridRange returns what the values of a SimGrid profile are. Those of speed are factors.
func simgridRange(p Property) (string, units.Dim, vocab.Bound) {
	switch p {
	case Bandwidth:
		return "bandwidth", units.Dim{Time: -1, Data: 1}, vocab.NotNegative
	case Latency:
		return "latency", units.Dim{Time: 1}, vocab.NotNegative
	case Speed:
		return "the speed factor", units.Dim{}, vocab.NotNegative
	}
	return "the state", units.Dim{}, vocab.Finite
}

// CheckProfile holds every value of a profile, which messages call name, to a bound.
func CheckProfile(profile *trace.Profile, name string, dim units.Dim, bound vocab.Bound) error {
	for _, point := range profile.Points {
		if !bound.Holds(point.Value) {
			return source.Place(bound.Explain(name, point.Value, dim), point.Span)
		}
	}
	return nil
}

// vary makes a target follow the profile in the file that an attribute names, if it names one.
func (r *simgridReader) vary(t *tag, attribute string, target Target) {
	if t.get(attribute) != "" && t.err == nil {
		profile, err := r.profileFile(r.locate(t, attribute), target.Property)
		t.fail(attribute, err)
		r.addVariation(target, profile)
	}
}

// locate looks for a file beside the platform, and then along its path setting, which may start there or, as in SimGrid, from the working folder.
func (r *simgridReader) locate(t *tag, attribute string) string {
	name := t.get(attribute)
	places := []string{t.span.File.Resolve(name)}
	for _, folder := range r.folders {
		within := filepath.Join(folder, name)
		places = append(places, t.span.File.Resolve(within), within)
	}
	for _, place := range places {
		_, err := os.Stat(place)
		if err == nil {
			return place
		}
	}
	return places[0]
}

func (r *simgridReader) profileFile(path string, property Property) (*trace.Profile, error) {
	key := profileKey{path, property}
	if r.profiles[key] != nil {
		return r.profiles[key], nil
	}
	name, dim, bound := simgridRange(property)
	if r.OnRead != nil {
		r.OnRead(path)
	}
	profile, err := trace.ReadProfile(path, dim)
	if err != nil {
		return nil, err
	}
	r.profiles[key] = profile
	return profile, CheckProfile(profile, name, dim, bound)
}

func (r *simgridReader) addVariation(target Target, profile *trace.Profile) {
	scale := 1.0
	if target.Property == Speed {
		scale = r.Hosts.At(target.Node).Speed
	}
	r.Variations = append(r.Variations, Variation{target, profile, scale})
}

func (r *simgridReader) trace(e *element) error {
	err := e.checkAttributes("id", "periodicity file")
	if err != nil {
		return err
	}

	first := r.traces[e.get("id")]
	if first != nil {
		return declaredTwice("the trace "+e.get("id"), e.span, first.span)
	}

	r.traces[e.get("id")] = e
	return nil
}

func (r *simgridReader) connectTrace(e *element) error {
	t := newTag(e, "trace element", "kind")
	kind := t.choice("kind", "HOST_AVAIL", "SPEED", "LINK_AVAIL", "BANDWIDTH", "LATENCY")
	target := Target{Property: map[string]Property{"HOST_AVAIL": Up, "LINK_AVAIL": Up, "SPEED": Speed, "BANDWIDTH": Bandwidth, "LATENCY": Latency}[kind]}
	if kind == "HOST_AVAIL" || kind == "SPEED" {
		target.Node = r.node(t, "element")
	} else {
		var err error
		target.Link, err = r.FindLink(r.prefix + e.get("element"))
		t.fail("element", err)
	}
	declared := r.traces[e.get("trace")]
	if declared == nil {
		t.fail("trace", problem("there is no trace called %q", e.get("trace")).Mendf("declare it with <trace>").
			Suggest(e.get("trace"), slices.Collect(maps.Keys(r.traces))))
	}
	if t.err != nil {
		return t.err
	}
	profile, err := r.traceProfile(&tag{element: declared}, target.Property)
	if err != nil {
		return source.Place(err, declared.span)
	}
	r.addVariation(target, profile)
	return nil
}

func (r *simgridReader) traceProfile(t *tag, property Property) (profile *trace.Profile, err error) {
	if t.get("file") != "" {
		profile, err = r.profileFile(r.locate(t, "file"), property)
	} else {
		name, dim, bound := simgridRange(property)
		profile, err = trace.ParseProfile(t.plainContent(), dim)
		if err == nil {
			err = CheckProfile(profile, name, dim, bound)
		}
	}
	period := t.quantity("periodicity", units.Dim{Time: 1}, vocab.Finite, 0)
	t.fail("", err)
	if t.err != nil || period <= 0 {
		return profile, t.err
	}
	return profile.Repeated(period, t.at("periodicity"))
}
