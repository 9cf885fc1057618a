package tests

import (
	"flag"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
)

var freshSeeds = flag.Uint64("fresh", 12, "how many random platforms to ask SimGrid about under GSL_TEST_ALL; otherwise it is a third of them")

// randomCluster returns a <cluster> of any topology, and the name of a node to join it by.
func randomCluster(random *rand.Rand, id string, topology uint64) (tag, gateway string) {
	pick := func(most int) int { return 1 + random.IntN(most) }
	hosts, more, gateway := 1, "", id+"-0"
	switch topology % 4 {
	case 0:
		hosts, gateway = 1+pick(9), id+"-"+id+"_router"
		if random.IntN(2) == 0 {
			more = `bb_bw="150MBps" bb_lat="300us"`
		}
	case 1:
		x, y, z := 1+pick(5), 1+pick(3), pick(3)
		hosts, more = x*y*z, fmt.Sprintf(`topology="TORUS" topo_parameters="%d,%d,%d"`, x, y, z)
	case 2:
		var children, parents, cables []string
		for range pick(3) {
			m := 1 + pick(5) // SimGrid runs out of names if there are more switches than hosts
			hosts *= m
			children, parents, cables = append(children, fmt.Sprint(m)), append(parents, fmt.Sprint(pick(m/2))), append(cables, fmt.Sprint(pick(3)))
		}
		more = fmt.Sprintf(`topology="FAT_TREE" topo_parameters="%d;%s;%s;%s"`,
			len(children), strings.Join(children, ","), strings.Join(parents, ","), strings.Join(cables, ","))
	default:
		groups, chassis, perRouter := pick(3), pick(3), 1+pick(2)
		routers := groups + random.IntN(2)
		hosts = groups * chassis * routers * perRouter
		more = fmt.Sprintf(`topology="DRAGONFLY" topo_parameters="%d,%d;%d,%d;%d,%d;%d"`, groups, pick(2), chassis, pick(2), routers, pick(2), perRouter)
	}
	for _, option := range []string{` limiter_link="130MBps"`, ` loopback_bw="300MBps" loopback_lat="2us"`, ` sharing_policy="SHARED"`} {
		if random.IntN(3) == 0 {
			more += option
		}
	}
	return fmt.Sprintf(`<cluster id="%s" prefix="%[1]s-" suffix="" radical="0-%d" speed="1Gf" bw="%dMBps" lat="%dus" %s/>`, id, hosts-1, 50*pick(3), 20*pick(5), more), gateway
}

// randomPlatform is one cluster, or a chain of them.
func randomPlatform(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	var clusters, routes, last string
	for i := range 1 + seed/4%3 {
		tag, gateway := randomCluster(random, fmt.Sprint("c", i), seed+i*random.Uint64N(4))
		clusters += tag + "\n"
		if i > 0 {
			clusters += fmt.Sprintf(`<link id="l%d" bandwidth="200MBps" latency="%[1]dms"/>`, i)
			routes += fmt.Sprintf(`<zoneRoute src="c%d" dst="c%d" gw_src="%s" gw_dst="%s"><link_ctn id="l%[2]d"/></zoneRoute>`, i-1, i, last, gateway)
		}
		last = gateway
	}
	return `<zone id="all" routing="Floyd">` + "\n" + clusters + routes + "</zone>"
}

// oddPlatforms use corners of the format in which only SimGrid itself says what is right.
func oddPlatforms() map[string]string {
	cluster := func(id, more string) string {
		return fmt.Sprintf(`<cluster id="%s" prefix="%[1]s" suffix="" radical="0-2" speed="1Gf" bw="90MBps" lat="40us" router_id="%[1]sr" %s/>`, id, more)
	}
	const (
		hosts = `<host id="x" speed="1Gf"/><host id="y" speed="1Gf"/>`
		links = `<link id="l" bandwidth="9MBps" latency="1ms"/><link id="m" bandwidth="7MBps" latency="6ms"/>`
		split = `<link id="s" bandwidth="5MBps" latency="2ms" sharing_policy="SPLITDUPLEX"/>`
		aToB  = `<zoneRoute src="a" dst="b" gw_src="ar" gw_dst="br"><link_ctn id="l"/></zoneRoute>`
	)
	full := func(id, body string) string { return `<zone id="` + id + `" routing="Full">` + body + `</zone>` }
	bypass := func(from, to string) string {
		return `<bypassZoneRoute src="a" dst="b" gw_src="` + from + `" gw_dst="` + to + `"><link_ctn id="m"/></bypassZoneRoute>`
	}
	pair := cluster("a", "") + cluster("b", "") + links + aToB
	return map[string]string{
		"a bypass whose gateways are ends": full("all", pair+bypass("a0", "b1")),
		"a bypass in an outer zone":        full("all", full("inner", pair)+bypass("ar", "br")),
		"a bypass between hosts":           full("all", hosts+links+`<route src="x" dst="y"><link_ctn id="l"/></route><bypassRoute src="x" dst="y"><link_ctn id="m"/></bypassRoute>`),
		"half of a split link":             full("all", hosts+split+`<route src="x" dst="y"><link_ctn id="s_UP"/></route>`),
		"the loopback in a route":          full("all", hosts+links+`<route src="x" dst="y"><link_ctn id="l"/><link_ctn id="__loopback__"/></route>`),
		"empty attributes":                 cluster("a", `bb_bw="" bb_lat="" limiter_link="" loopback_bw="" loopback_lat=""`),
		"no route to a gateway": full("all", full("in", `<host id="x" speed="1Gf"/><router id="g"/>`)+full("out", `<host id="y" speed="1Gf"/>`)+links+
			`<zoneRoute src="in" dst="out" gw_src="g" gw_dst="y"><link_ctn id="l"/></zoneRoute>`),
		"a host with no link of its own": `<zone id="all" routing="Cluster">` + hosts + links + `<backbone id="b" bandwidth="8MBps" latency="3ms"/><host_link id="y" up="m" down="m"/></zone>`,
		"one link up and down":           `<zone id="all" routing="Cluster">` + hosts + links + `<host_link id="x" up="l" down="l"/><host_link id="y" up="m" down="m"/></zone>`,
	}
}

// askSimGrid has it draw transfers on a platform and replay them. It returns the start of the names of the files with those and its answers.
func askSimGrid(t *testing.T, platform string, seed uint32) string {
	t.Helper()
	cache, _ := os.UserCacheDir()
	drivers := filepath.Join(cache, "gsl-bench")
	_, err := os.Stat(filepath.Join(drivers, "routes"))
	if err != nil {
		missing(t, "SimGrid's drivers: sh tests/peers/simgrid/build.sh "+drivers)
	}

	folder := t.TempDir()
	output, err := exec.Command("python3", "peers/simgrid/gen_reference.py", drivers, platform, fmt.Sprint(seed), folder).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return filepath.Join(folder, strings.TrimSuffix(filepath.Base(platform), ".xml"))
}

func writePlatform(t *testing.T, content string) string {
	t.Helper()
	text := `<?xml version="1.0"?><!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">` + content + "</platform>\n"
	t.Log(text)
	return write(t, filepath.Join(t.TempDir(), "p.xml"), text)
}

// TestFreshCasesFromSimGrid asks the installed SimGrid about platforms that no one has looked at.
func TestFreshCasesFromSimGrid(t *testing.T) {
	platforms := oddPlatforms()
	// Every third seed still gives each topology, and chains of each length.
	for seed := uint64(0); seed < *freshSeeds; seed += testsize.Pick[uint64](3, 1) {
		platforms[fmt.Sprint(seed)] = randomPlatform(seed)
	}
	for name, zones := range platforms {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			platform := writePlatform(t, zones)
			answers := askSimGrid(t, platform, crc32.ChecksumIEEE([]byte(name)))
			for _, sharing := range []string{"maxmin", "cm02", "lv08"} {
				checkReplay(t, "scenarios/replay.gsl", platform, answers+".transfers.csv", sharing, answers+"."+sharing+".expected.csv")
			}
		})
	}
}

// checkSettings replays with a script that says nothing of the network, and with one that chooses cm02 as SimGrid's flags would.
func checkSettings(t *testing.T, platform string) {
	t.Helper()
	script := write(t, filepath.Join(t.TempDir(), "s.gsl"), `param platform = ""
param trace = ""
param sharing = maxmin
import platform
if sharing != maxmin { network flow { sharing = sharing } }
replay trace`)
	answers := askSimGrid(t, platform, 1)
	checkReplay(t, script, platform, answers+".transfers.csv", "maxmin", answers+".lv08.expected.csv")
	checkReplay(t, script, platform, answers+".transfers.csv", "cm02", answers+".cm02.expected.csv")
}

func TestSettingsGiveSimGridsTimes(t *testing.T) {
	zone := `<zone id="z" routing="Floyd"><host id="a" speed="1Gf"/><host id="b" speed="1Gf"/><host id="c" speed="1Gf"/>
<link id="near" bandwidth="90MBps" latency="1ms"/><link id="far" bandwidth="200MBps" latency="30ms"/>
<route src="a" dst="b"><link_ctn id="near"/></route><route src="b" dst="c"><link_ctn id="far"/></route></zone>`
	for _, settings := range []string{
		"loopback-bw=3e7 loopback-lat=0.002",
		"model=CM02",
		"model=CM02 weight-S=90000 crosstraffic=no",
		"TCP-gamma=0 crosstraffic=0",
		"TCP-gamma=-1 latency-factor=1 bandwidth-factor=1 crosstraffic=0 weight-S=0.0",
		"TCP-gamma=500000 bandwidth-factor=0.8",
		"latency-factor=0",
	} {
		t.Run(settings, func(t *testing.T) {
			t.Parallel()
			props := regexp.MustCompile(`(\S+)=(\S+)`).ReplaceAllString(settings, `<prop id="network/$1" value="$2"/>`)
			checkSettings(t, writePlatform(t, "<config>"+props+"</config>"+zone))
		})
	}
}

func TestPlatformsWithSettingsGiveSimGridsTimes(t *testing.T) {
	for _, name := range []string{"data/platforms/WLCG_disklessTier2.xml", "cases/files/config-loopback.xml", "cases/files/config-model.xml"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkSettings(t, shared(t, name))
		})
	}
}
