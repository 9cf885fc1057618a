package platform

import (
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/gsl-sim/gsl/lang/source"
)

func withDefaults() MapOptions {
	return MapOptions{Host: Host{Cores: 1}, Bandwidth: new(1e3), Latency: new(1.0), LatencyPerKm: 5e-6}
}

func mustLoadMap(t *testing.T, name, content string, options MapOptions) *Model {
	t.Helper()
	m, err := loadWith(t, name, content, options)
	if err != nil {
		t.Fatalf("%s: %v", content, err)
	}
	return m
}

func TestSpeedsWithinLabels(t *testing.T) {
	reader := newSpeedReader()
	for label, megabits := range map[string]float64{
		"45 Mbps DS-3": 45, "Peering, 4Gbps": 4000, "2,5 Gbit/s": 2500, "2 x 10GE": 20000, "10G wave": 10000, "1 GB/s trunk": 8000, "64 Kb/s": 0.064,
		"leased T1": 1.544, "OC-12 POS": 622.08, "2xSTM-1": 311.04, "622 Mbps (622Mb/s)": 622,
		"Dark fibre": 0, "E7": 0, "Route 66": 0, "built in 2010 Mai": 0,
		"10-20 Mbps": math.NaN(), "<10 Gbps": math.NaN(), "1 Gbps, 155 Mbps": math.NaN(), "1 Gbps 155 Mbps": math.NaN(), "OC-3/OC-12": math.NaN(), "n x 10 Gbps": math.NaN(),
		"STM-16 x 2": math.NaN(), "10 Gbps x 4 lambdas": math.NaN(), "Duplex 10 Gbps": 10000,
	} {
		got := reader.within(label) * 8 / 1e6
		if math.IsNaN(got) != math.IsNaN(megabits) || math.Abs(got-megabits) > 1e-9 {
			t.Errorf("%q gives %v Mbit/s, want %v", label, got, megabits)
		}
	}
}

func TestWhatAMapSaysIsUsedOrWarnedOf(t *testing.T) {
	const (
		plane = `node [ id 0 lon 120 lat 310 ] node [ id 1 lon 420 lat 710 ] `
		earth = `node [ id 0 lon 0 lat 0 ] node [ id 1 lon 0 lat 0 ] `
		bare  = `node [ id 0 ] node [ id 1 ] node [ label "alone" ] `
	)
	edge := func(more string) string { return "edge [ source 0 target 1 " + more + " ] " }
	asking := withDefaults()
	asking.LabelSpeeds, asking.Distances = true, true

	for _, c := range []struct {
		graph              string
		options            MapOptions
		bandwidth, latency float64
		warning            string
	}{
		{plane + edge("dist 500"), withDefaults(), 1e3, 2.5e-3, ""},
		{plane + edge(""), withDefaults(), 1e3, 1, "no position on this map is used"},
		{earth + edge("dist 500"), withDefaults(), 1e3, 0, "dist that is passed over"},
		{earth + edge("dist 0.2"), withDefaults(), 1e3, 0, ""},
		{earth + edge("dist 500"), asking, 1e3, 2.5e-3, ""},
		{bare + edge("dist 500"), withDefaults(), 1e3, 1, "dist that is passed over"},
		{bare + edge("dist 500"), MapOptions{Bandwidth: new(1e3), LatencyPerKm: 1e-5}, 1e3, 5e-3, ""},
		{bare + edge(`LinkLabel "34 Mbps E3"`), withDefaults(), 1e3, 1, "speed in a label"},
		{bare + edge(`LinkLabel "34 Mbps E3"`), asking, 34e6 / 8, 1, ""},
		{bare + edge(`LinkLabel "<10 Gbps"`), asking, 1e3, 1, "give no one speed"},
		{bare + edge("LinkSpeedRaw 8") + edge("LinkSpeedRaw 80"), withDefaults(), 1, 1, "faster than a parallel edge"},
		{bare + edge("LinkSpeedRaw 80") + edge("LinkSpeedRaw 8"), withDefaults(), 10, 1, ""},
		{bare + edge("LinkSpeedRaw 80") + edge(`LinkSpeedRaw 8 delay "1 ms"`), withDefaults(), 1, 1e-3, "faster than a parallel edge"},
	} {
		m := mustLoadMap(t, "m.gml", "graph [ "+c.graph+"]", c.options)
		route, _, err := m.Trace(0, 1)
		if err != nil || route.Bottleneck().Spec().Bandwidth != c.bandwidth || math.Abs(route.Latency()-c.latency) > 1e-12 {
			t.Errorf("%s: got %+v and %v", c.graph, route.Bottleneck().Spec(), err)
		}
		said := source.Errors(m.Warnings).Error()
		if !strings.Contains(said, c.warning) || c.warning == "" && said != "" {
			t.Errorf("%s: warned %q, want %q", c.graph, said, c.warning)
		}
	}
}

func drawnNode(id, label string) string {
	return `<node id="` + id + `"><data key="d"><y:ShapeNode><y:NodeLabel>` + label + `<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>`
}

func drawnEdge(from, to, atSource, atTarget string) string {
	return `<edge source="` + from + `" target="` + to + `"><data key="e"><y:Edge><y:Arrows source="` + atSource + `" target="` + atTarget + `"/></y:Edge></data></edge>`
}

func drawing() string {
	return `<graphml xmlns:y="y"><graph edgedefault="directed">` + drawnNode("n0", "main\n lab") + drawnNode("n1", "n2") + drawnNode("n2", "store") +
		`<node id="n3"><graph edgedefault="directed">` + drawnNode("n3::n0", "store") + `</graph></node>` +
		drawnEdge("n0", "n1", "none", "none") + drawnEdge("n1", "n2", "none", "standard") + drawnEdge("n3::n0", "n2", "standard", "none") + `</graph></graphml>`
}

func TestADrawingMeansWhatItShows(t *testing.T) {
	m := mustLoadMap(t, "m.graphml", drawing(), withDefaults())
	for id, name := range map[string]string{"n0": "main lab", "n1": "n2#n1", "n2": "store", "n3::n0": "store#n3::n0"} {
		if m.Name(m.Lookup(id)) != name || m.Lookup(name) != m.Lookup(id) {
			t.Errorf("%s is called %s, want %s", id, m.Name(m.Lookup(id)), name)
		}
	}
	if m.Nodes() != 4 || m.LinkCalled("n1--n2") == nil || m.LinkCalled("n1--n2") != m.LinkCalled("n2#n1--store") {
		t.Errorf("%d nodes, and the links %v", m.Nodes(), m.DeclaredLinks())
	}

	_, _, undirected := m.Trace(1, 0)
	_, _, alongArrows := m.Trace(0, 3)
	_, _, against := m.Trace(2, 0)
	if undirected != nil || alongArrows != nil || against == nil || !strings.HasSuffix(against.Error(), "the link from n2#n1 to store is one-way") {
		t.Errorf("got %v, %v and %v", undirected, alongArrows, against)
	}
}

func TestDirectionsOfEdges(t *testing.T) {
	graphML := func(graph, edge string) string {
		return `<graphml><graph edgedefault="` + graph + `"><node id="a"/><node id="b"/><edge source="a" target="b" directed="` + edge + `"/></graph></graphml>`
	}
	yEdGML := func(graphics string) string {
		return `Creator "yFiles" graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 graphics [ ` + graphics + ` ] ] ]`
	}
	for content, oneWay := range map[string]bool{
		graphML("undirected", "1"): true, graphML("undirected", "True"): true, graphML("directed", "0"): false, graphML("directed", ""): true,
		yEdGML(`targetArrow "standard"`): true, yEdGML(`fill "#000000"`): false,
	} {
		name := map[bool]string{true: "m.graphml", false: "m.gml"}[content[0] == '<']
		_, _, err := mustLoadMap(t, name, content, withDefaults()).Trace(1, 0)
		if (err != nil) != oneWay {
			t.Errorf("%s: the way back gives %v", content, err)
		}
	}
}

func TestDeclaredEncodings(t *testing.T) {
	for declared, name := range map[string]string{"windows-1251": "Дубна", "KOI8-R": "Дубна", "ISO-8859-2": "Łódź", "Shift_JIS": "筑波", "ISO-8859-1": "Genève"} {
		text := `<?xml version="1.0" encoding="` + declared + `"?><graphml><graph><node id="` + name + `"/></graph></graphml>`
		encoding, _ := htmlindex.Get(declared)
		encoded, _ := encoding.NewEncoder().String(text)
		for _, content := range []string{encoded, text} {
			got := mustLoadMap(t, "m.graphml", content, withDefaults()).Name(0)
			if got != name {
				t.Errorf("%s: got %s, want %s", declared, got, name)
			}
		}
	}

	_, err := load(t, "m.graphml", "<?xml version='1.0' encoding='cp999'?><graphml>\xe9</graphml>")
	if err == nil || !strings.Contains(err.Error(), `the encoding "cp999"`) {
		t.Error(err)
	}
}
