package platform

import (
	"math"
	"regexp"
	"strings"
	"testing"
)

// Both describe three nodes, a quarter of the equator or of a meridian apart, with a repeated label and a parallel edge.
const (
	smallGML = `Creator "x" graph [ # a note
  node [ id 0 label "A &amp; B" Latitude 0 Longitude 0 graphics [ x 1 ] ]
  node [ id 1 label "C" latitude 0.0 longitude -90 ]
  node [ id 2 label "C" Latitude 90 Longitude 0 ]
  edge [ source 0 target 1 LinkSpeedRaw 8000000.0 ]
  edge [ source 0 target 1 LinkLabel "STM-1" ]
  edge [ source 1 target 2 LinkLabel "16 Mbps" ]
]`
	smallGraphML = `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="a" for="node" attr.name="label"/><key id="b" for="node" attr.name="Latitude"><default>0</default></key>
  <key id="c" for="node" attr.name="Longitude"/><key id="d" for="edge" attr.name="LinkSpeedRaw"/><key id="e" attr.name="LinkLabel"/>
  <graph edgedefault="undirected">
  <edge source="0" target="1"><data key="d">8e6</data></edge>
  <node id="0"><data key="a">A &amp; B</data><data key="c">0</data></node>
  <node id="1"><data key="a">C</data><data key="c">-90</data></node>
  <node id="2"><data key="a">C</data><data key="b">90</data><data key="c">0</data></node>
  <edge source="0" target="1"><data key="e">OC-3</data></edge>
  <edge source="1" target="2"><data key="e">16Mbit/s</data></edge>
</graph></graphml>`
)

func TestMaps(t *testing.T) {
	const quarter = math.Pi / 2 * 6371 * 5e-6
	for name, content := range map[string]string{"m.gml": smallGML, "m.graphml": smallGraphML, "m.xml": smallGraphML} {
		m, err := load(t, name, content)
		if err != nil {
			t.Fatal(err)
		}
		route, _, err := m.Trace(m.Lookup("C#2"), m.Lookup("A & B"))
		if err != nil || math.Abs(route.Latency()/(2*quarter)-1) > 1e-5 || route.Bottleneck().Spec().Bandwidth != 1e6 {
			t.Errorf("%s: got a latency of %v and %v", name, route.Latency(), err)
		}

		second := m.LinkCalled("A & B--C#2")
		if second == nil || second.Spec().Bandwidth != 155.52e6/8 {
			t.Errorf("%s: the parallel edge is %v", name, second)
		}
	}
}

func TestDirectedMapsGoOneWay(t *testing.T) {
	m, err := load(t, "m.gml", strings.Replace(smallGML, "# a note", "directed 1", 1))
	if err != nil {
		t.Fatal(err)
	}
	_, _, there := m.Trace(0, 2)
	_, _, back := m.Trace(2, 0)
	if there != nil || back == nil {
		t.Errorf("got %v and %v", there, back)
	}
}

func TestBadMapsNameTheirLine(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{`LinkLabel "16 Mbps"`, `LinkLabel "10-20 Mbps" bandwidth 16`, `(?s):7:3: 1 of the 3 edges have no speed.*bandwidth = `},
		{"Latitude 90", "", `(?s):7:3: 1 of the 3 edges end at a node with no position.*latency = `},
		{"Latitude 90", "Latitude 91", `:4:3: "91" is not a latitude`},
		{"id 2", "id 1", `(?s):4:3: the node id 1 is declared twice.*:3:3: first`},
		{"target 2", "target 9", `:7:3: this edge joins "1" and "9"`},
		{"8000000.0", "0", `:5:3: LinkSpeedRaw is "0"`},
		{"\n]", "", `:1:19: this \[ is never closed`},
		{`"16 Mbps"`, `"16 Mbps`, `:7:28: broken GML`},
		{"graphics [", strings.Repeat("a [ ", 1e5), "nest more than"},
		{"graph [", "tree [", "holds no graph"},
	} {
		_, err := load(t, "m.gml", strings.Replace(smallGML, c.old, c.new, 1))
		if err == nil || !regexp.MustCompile(c.want).MatchString(err.Error()) {
			t.Errorf("with %.40q: got %v, want %s", c.new, err, c.want)
		}
	}
}

func FuzzGML(f *testing.F) {
	f.Add(smallGML)
	fuzzImport(f, "m.gml")
}

func FuzzGraphML(f *testing.F) {
	f.Add(smallGraphML)
	f.Add(drawing())
	fuzzImport(f, "m.graphml")
}

func TestEdgesWithTheirOwnFigures(t *testing.T) {
	for figures, want := range map[string][2]float64{`bandwidth "1e2 Mbps" latency "2.5e-3 s"`: {12.5e6, 0}, `bandwidth 100 latency "-1 ms"`: {2e6, 2}} {
		m, err := load(t, "m.gml", strings.Replace(smallGML, `LinkLabel "16 Mbps"`, `LinkLabel "16 Mbps" `+figures, 1))
		if err != nil {
			t.Fatal(err)
		}

		link := m.LinkCalled("C--C#2").Spec()
		if link.Bandwidth != want[0] || len(m.Warnings) < int(want[1]) || (link.Latency == 2.5e-3) != (want[1] == 0) {
			t.Errorf("%s: got %+v and the warnings %v", figures, link, m.Warnings)
		}
	}
}
