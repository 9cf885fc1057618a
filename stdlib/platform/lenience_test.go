package platform

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/lang/source"
)

// configured is inZone with settings, which are written as id=value with spaces between.
func configured(settings, tags string) string {
	props := regexp.MustCompile(`(\S+)=(\S+)`).ReplaceAllString(settings, `<prop id="$1" value="$2"/>`)
	return strings.Replace(inZone(tags), "<zone", "<config>"+props+"</config><zone", 1)
}

func TestWhatSimGridLoadsIsLoaded(t *testing.T) {
	const connect = `<trace_connect kind="SPEED" trace="t" element="a"/>`
	vivaldi := func(tags string) string { return inZone(`<zone id="y" routing="Vivaldi">` + tags + `</zone>`) }
	for content, warning := range map[string]string{
		inZone(`<link id="k" bandwidth="0Bps"/>`):                                         "",
		inZone(cluster("c", "0-1", `bb_bw="" bb_lat="0s" loopback_lat=""`)):               "",
		inZone("<trace id=\"t\"><![CDATA[\n0 1\n]]><!-- noon -->5 0.5</trace>" + connect): "",
		vivaldi(cluster("c", "0-1", "")):                                                  "",
		configured("cpu/model=Cas01 network/solver=maxmin network/weight_S=0.0", ""):      "",
		vivaldi(`<host id="c" speed="1f"/>`):                                              "no coordinates",
		vivaldi(cluster("c", "0-1", "") + `<zone id="x" routing="Full"/>`):                "c has no gateway with coordinates",
		inZone(`<zone id="y" routing="Cluster"><host id="c" speed="1f"/></zone>`):         "no <host_link>",
		configured("network/model=SMPI", ""):                                              "does not model the setting network/model = SMPI",
		configured("host/model=ptask_L07", ""):                                            "does not model",
		configured("network/latency-factor=0:1;1000:2", ""):                               "does not model",
		configured("network/weight-S=1 network/weight-S=2", ""):                           "the first holds",
	} {
		m, err := load(t, "p.xml", content)
		if err != nil {
			t.Fatalf("%s: %v", content, err)
		}
		said := source.Errors(m.Warnings).Error()
		if !strings.Contains(said, warning) || warning == "" && said != "" {
			t.Errorf("%s: warned %q, want %q", content, said, warning)
		}
	}
}

func TestProfilesAreFoundAlongThePath(t *testing.T) {
	folder := t.TempDir()
	err := os.WriteFile(filepath.Join(folder, "speed.txt"), []byte("0 1\n5 0.25\n"), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	m, err := load(t, "p.xml", configured("path=nowhere path=../"+filepath.Base(folder), `<host id="c" speed="1f" speed_file="speed.txt"/>`))
	if err != nil || m.Variations[0].Profile.Points[1].Value != 0.25 || hidden.Of(m).Network.Model != "" {
		t.Errorf("got %v and the model %q", err, hidden.Of(m).Network.Model)
	}
}

func TestOnlyALegToAGatewayMayBeMissing(t *testing.T) {
	m, err := load(t, "p.xml", inZone(`<zone id="x" routing="Full"><host id="c" speed="1f"/><host id="d" speed="1f"/><router id="g"/></zone>
<zone id="y" routing="Full"><host id="e" speed="1f"/></zone>
<zoneRoute src="x" dst="y" gw_src="g" gw_dst="e"><link_ctn id="l"/></zoneRoute>`))
	if err != nil {
		t.Fatal(err)
	}
	route, _, out := m.Trace(m.Lookup("c"), m.Lookup("e"))
	_, _, within := m.Trace(m.Lookup("c"), m.Lookup("d"))
	if out != nil || len(route.Channels) != 1 || within == nil || len(m.Warnings) != 1 {
		t.Errorf("got %v, %v, %v and %v", route, out, within, m.Warnings)
	}
}
