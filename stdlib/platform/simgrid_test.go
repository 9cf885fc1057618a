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
	return loadWith(tb, name, content, MapOptions{Host: Host{Cores: 1}, LatencyPerKm: 5e-6})
}

func loadWith(tb testing.TB, name, content string, options MapOptions) (*Model, error) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	err := os.WriteFile(path, []byte(content), 0o600)
	if err != nil {
		tb.Fatal(err)
	}

	m := New()
	return m, m.Import(path, Into{Zone: m.Root(), Map: options})
}

// inZone puts tags on line 3 of a platform with the hosts a and b and the link l.
func inZone(tags string) string {
	return `<platform version="4.1"><zone id="z" routing="Full">
<host id="a" speed="1Gf"/><host id="b" speed="1Gf"/><link id="l" bandwidth="1MBps" latency="1ms"/>
` + tags + "\n</zone></platform>"
}

const routeAB = `<route src="a" dst="b"><link_ctn id="l"/></route>`

func cluster(id, radical, more string) string {
	return `<cluster id="` + id + `" prefix="n" suffix="" radical="` + radical + `" speed="1Gf" bw="1MBps" lat="1ms" ` + more + `/>`
}

func badPlatforms() map[string]string {
	return map[string]string{
		inZone(`<host id="a" speed="1Gf"/>`):                               `(?s):3:1: a is declared twice.*:2:1: first declared`,
		inZone(`<link id="l" bandwidth="1MBps"/>`):                         `(?s):3:1: the link l is declared twice.*:2:53: first`,
		inZone(routeAB + "\n" + `<route src="b" dst="a"/>`):                `(?s):4:1: the route from b to a is declared twice.*:3:1: first`,
		inZone(`<route src="a" dst="b"><link_ctn id="k"/></route>`):        `:3:34: there is no link called "k"`,
		inZone(`<route src="a" dst="c"/>`):                                 `:3:16: there is no host called "c"`,
		inZone(`<link id="k" bandwith="1MBps"/>`):                          `(?s):3:14: .*did you mean bandwidth`,
		inZone(`<link id="k" bandwidth="-1MBps"/>`):                        `:3:14: bandwidth must be zero or more`,
		inZone(`<link id="k" bandwidth="1KBps"/>`):                         `KBps is not one of SimGrid's units`,
		inZone(`<link id="k" bandwidth="1,2MBps" sharing_policy="WIFI"/>`): `does not model Wi-Fi`,
		inZone(`<host id="c"/><!-- a -- b -->`):                            `:3:1: <host> needs the attribute speed`,
		inZone(`<host id="c" speed="1f,2f" pstate="2"/>`):                  `lists 2 levels`,
		inZone(`<host id="c" speed="1f" state_file="none"/>`):              `:3:25: cannot read`,
		inZone(`<link id="k" bandwidth=""/>`):                              `bandwidth must be a number`,
		inZone(`<host id="c" speed="1f" coordinates="1 2"/>`):              `c needs three coordinates`,
		inZone(cluster("c", "0–3", "")):                                    `a dash \(U\+2013\)`,
		inZone(`<link id="k" bandwidth="1MBps" latency="5µs"/>`):           `a micro sign`,
		`<svg/>`: `not a SimGrid platform`,
		`<platform><config><prop id="network/crosstraffic" value="maybe"/></config></platform>`: `value cannot be "maybe"`,
		`<platform><config><prop id="network/bandwidth-factor" value="0"/></config></platform>`: `must be above zero`,
		inZone(`<hots/>`):                  `did you mean host`,
		inZone(`<host id="c" speed="1f">`): `(?s):4:7: broken XML.*:3:1: inside this tag`,
		`<!DOCTYPE p [<!ENTITY e SYSTEM "secret">]><platform>&e;</platform>`:                                           `expands no entities`,
		inZone(cluster("c", "0-3", "") + "\n" + cluster("d", "3-5", "")):                                               `(?s):4:1: n3 is declared twice.*:3:1: first`,
		inZone(cluster("c", "0-20", "") + "\n" + strings.Replace(cluster("d", "0-9", ""), `"n"`, `"n1"`, 1)):           `:4:1: n10 is declared twice`,
		inZone(`<host id="n7" speed="1f"/>` + cluster("c", "0-99", "")):                                                `n7 is declared twice`,
		inZone(cluster("c", "0-3", "") + `<host id="n2" speed="1f"/>`):                                                 `n2 is declared twice`,
		inZone(cluster("z", "0-3", "")):                                                                                `the zone z is declared twice`,
		inZone(cluster("c", "3-0", "")):                                                                                `not a number or a rising range`,
		inZone(cluster("c", "0-2000000000", "")):                                                                       `more than 50000000 hosts`,
		inZone(cluster("c", "0-4", `topology="TORUS" topo_parameters="2,3"`)):                                          `names 5 hosts, but the topology has 6`,
		inZone(cluster("c", "0-3", `topology="FAT_TREE" topo_parameters="2;2,2;1"`)):                                   `not the parameters of a FAT_TREE`,
		inZone(`<zone id="y" routing="Full"/>` + cluster("c", "0", "") + `<zoneRoute src="c" dst="y"/>`):               `(?s)the zone y has no gateway.*gw_dst`,
		inZone(cluster("c", "0", "") + cluster("d", "1", "") + `<zoneRoute src="c" dst="d" gw_src="n1" gw_dst="n1"/>`): `n1 is not in c`,
		inZone(`<zone id="y" routing="Wifi"/>`):                                                                        `does not model Wi-Fi`,
		inZone(`<storage_type id="s"/>`):                                                                               `<storage_type> is no longer`,
		strings.Repeat("<zone>", 1e5):                                                                                  `nest more than`,
		`<platform version="3"/>`:                                                                                      `simgrid_update_xml`,
		`<html/>`:                                                                                                      `it is a web page`,
		``:                                                                                                             `holds no XML`,
	}
}

func TestBadPlatformsNameTheirLine(t *testing.T) {
	for content, want := range badPlatforms() {
		_, err := load(t, "p.xml", content)
		if err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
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
	host := m.Hosts.At(m.Lookup("c"))
	if host.Speed != 2e9 || host.Cores != 4 || link.Spec() != (netmodels.LinkSpec{Bandwidth: 2048, Latency: 120, Duplex: netmodels.Shared}) {
		t.Errorf("got %+v and %+v", host, link.Spec())
	}
}

const oldSpellings = `<platform version="4"><AS id="all" routing="Floyd">
	<AS id="x" routing="None"><host id="a" speed="1f"/></AS><AS id="y" routing="None"><host id="b" speed="1f"/></AS>
	<link id="l" bandwidth="1MBps" latency="1s" sharing_policy="FULLDUPLEX"/><link id="k" bandwidth="1MBps" latency="2s"/>
	<ASroute src="x" dst="y" gw_src="a" gw_dst="b"><link_ctn id="l" direction="UP"/></ASroute>
	<bypassASroute src="y" dst="x" gw_src="b" gw_dst="a"><link_ctn id="k"/></bypassASroute></AS></platform>`

func TestOldSpellings(t *testing.T) {
	m, err := load(t, "p.xml", oldSpellings)
	if err != nil {
		t.Fatal(err)
	}
	there, _, _ := m.Trace(m.Lookup("a"), m.Lookup("b"))
	back, _, _ := m.Trace(m.Lookup("b"), m.Lookup("a"))
	if there.Latency() != 1 || back.Latency() != 2 {
		t.Errorf("latencies %v and %v, want 1 and 2", there.Latency(), back.Latency())
	}
}

// fuzzImport holds a reader to the rule for bad input, and routes on whatever it accepts.
func fuzzImport(f *testing.F, name string) {
	f.Helper()
	huge := regexp.MustCompile(`-\s*\d{6,8}\D`)
	f.Fuzz(func(t *testing.T, content string) {
		if strings.Contains(content, "file") || huge.MatchString(content) {
			t.Skip("would read other files, or take long")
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
	f.Add(oldSpellings)
	f.Add(configured(`network/TCP_gamma=-1 network/loopback-lat=1e-3 network/model=CM02`, ""))
	f.Add(inZone(cluster("c", "0-11", `topology="DRAGONFLY" topo_parameters="2,1;1,1;3,1;2" limiter_link="1MBps"`)))
	f.Add(inZone(cluster("c", "0-3", `topology="FAT_TREE" topo_parameters="2;2,2;1,2;2,2"`)))
	for content := range badPlatforms() {
		f.Add(content[:min(len(content), 2000)])
	}
	fuzzImport(f, "p.xml")
}
