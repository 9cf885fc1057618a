package platform

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/netmodels"
)

func load(tb testing.TB, name, content string) (*Model, error) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	m := New()
	return m, m.Import(path, Into{Zone: m.Root(), Map: MapOptions{Host: Host{Cores: 1}, LatencyPerKm: 5e-6}})
}

// inZone puts tags on line 3 of a platform with the hosts a and b and the link l.
func inZone(tags string) string {
	return `<platform version="4.1"><zone id="z" routing="Full">
<host id="a" speed="1Gf"/><host id="b" speed="1Gf"/><link id="l" bandwidth="1MBps" latency="1ms"/>
` + tags + "\n</zone></platform>"
}

const routeAB = `<route src="a" dst="b"><link_ctn id="l"/></route>`

func badPlatforms() map[string]string {
	return map[string]string{
		inZone(`<host id="a" speed="1Gf"/>`):                               `(?s):3:1: a is declared twice.*:2:1: first declared`,
		inZone(`<link id="l" bandwidth="1MBps"/>`):                         `(?s):3:1: the link l is declared twice.*:2:53: first`,
		inZone(routeAB + "\n" + `<route src="b" dst="a"/>`):                `(?s):4:1: the route from b to a is declared twice.*:3:1: first`,
		inZone(`<route src="a" dst="b"><link_ctn id="k"/></route>`):        `:3:34: there is no link called "k"`,
		inZone(`<route src="a" dst="c"/>`):                                 `:3:16: there is no host called "c"`,
		inZone(`<link id="k" bandwith="1MBps"/>`):                          `(?s):3:14: .*did you mean bandwidth`,
		inZone(`<link id="k" bandwidth="0MBps"/>`):                         `:3:14: bandwidth must be above zero`,
		inZone(`<link id="k" bandwidth="1KBps"/>`):                         `KBps is not one of SimGrid's units`,
		inZone(`<link id="k" bandwidth="1,2MBps" sharing_policy="WIFI"/>`): `does not model Wi-Fi`,
		inZone(`<host id="c"/>`):                                           `:3:1: <host> needs the attribute speed`,
		inZone(`<host id="c" speed="1f,2f" pstate="2"/>`):                  `lists 2 levels`,
		inZone(`<host id="c" speed="1f" state_file="none"/>`):              `:3:25: cannot read`,
		inZone(`<hots/>`):                  `did you mean host`,
		inZone(`<host id="c" speed="1f">`): `(?s):4:7: broken XML.*:3:1: inside this tag`,
		`<platform><config><prop id="network/model" value="CM02"/></config></platform>`: `choose the model in the script`,
		`<!DOCTYPE p [<!ENTITY e SYSTEM "secret">]><platform>&e;</platform>`:            `expands no entities`,
		strings.Repeat("<zone>", 1e5): `nest more than`,
		`<platform version="3"/>`:     `simgrid_update_xml`,
		`<html/>`:                     `not a SimGrid platform`,
		``:                            `holds no XML`,
	}
}

func TestBadPlatformsNameTheirLine(t *testing.T) {
	for content, want := range badPlatforms() {
		if _, err := load(t, "p.xml", content); err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
			t.Errorf("%.300s:\ngot %v\nwant %s", content, err, want)
		}
	}
}

func TestSimGridUnits(t *testing.T) {
	m, err := load(t, "P.XML", inZone(`<host id="c" speed="9f, 2gigaflops" pstate="1" core="4"/><link id="k" bandwidth="16Kibps" latency="2m"/>`))
	if err != nil {
		t.Fatal(err)
	}
	link, _ := m.FindLink("k")
	if host := m.Hosts[m.Lookup("c")]; host.Speed != 2e9 || host.Cores != 4 || link.Spec() != (netmodels.LinkSpec{Bandwidth: 2048, Latency: 120, Duplex: netmodels.Shared}) {
		t.Errorf("got %+v and %+v", host, link.Spec())
	}
}

// fuzzImport holds a reader to the rule for bad input, and routes on whatever it accepts.
func fuzzImport(f *testing.F, name string) {
	f.Helper()
	f.Fuzz(func(t *testing.T, content string) {
		if strings.Contains(content, "file") {
			t.Skip("would read other files")
		}
		m, err := load(t, name, content)
		if err != nil {
			if !strings.Contains(err.Error(), name) {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		for pair := range 64 * min(1, m.Nodes()) {
			var route netmodels.Route
			if m.Route(&route, netmodels.Node(pair/8*m.Nodes()/8), netmodels.Node(pair%8*m.Nodes()/8)) == nil && !(route.Latency() >= 0) {
				t.Errorf("a latency of %v", route.Latency())
			}
		}
	})
}

func FuzzSimGrid(f *testing.F) {
	f.Add(inZone(routeAB + `<trace id="t" periodicity="5">0 1</trace><trace_connect kind="SPEED" trace="t" element="a"/>`))
	for content := range badPlatforms() {
		f.Add(content[:min(len(content), 2000)])
	}
	fuzzImport(f, "p.xml")
}
