package tests

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var freshSeeds = flag.Uint64("fresh", 12, "how many random platforms to ask SimGrid about")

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
		if clusters += tag + "\n"; i > 0 {
			clusters += fmt.Sprintf(`<link id="l%d" bandwidth="200MBps" latency="%[1]dms"/>`, i)
			routes += fmt.Sprintf(`<zoneRoute src="c%d" dst="c%d" gw_src="%s" gw_dst="%s"><link_ctn id="l%[2]d"/></zoneRoute>`, i-1, i, last, gateway)
		}
		last = gateway
	}
	return `<?xml version="1.0"?><!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1"><zone id="all" routing="Floyd">` + "\n" + clusters + routes + "</zone></platform>\n"
}

// TestFreshCasesFromSimGrid asks the installed SimGrid about platforms that no one has looked at.
func TestFreshCasesFromSimGrid(t *testing.T) {
	cache, _ := os.UserCacheDir()
	drivers := filepath.Join(cache, "gsl-bench")
	if _, err := os.Stat(filepath.Join(drivers, "routes")); err != nil {
		missing(t, "SimGrid's drivers: sh tests/peers/simgrid/build.sh "+drivers)
	}
	for seed := range *freshSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			folder, text := t.TempDir(), randomPlatform(seed)
			platform := write(t, filepath.Join(folder, "p.xml"), text)
			t.Log(text)
			if output, err := exec.Command("python3", "peers/simgrid/gen_reference.py", drivers, platform, fmt.Sprint(seed), folder).CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, output)
			}
			for _, sharing := range []string{"maxmin", "cm02", "lv08"} {
				checkReplay(t, "scenarios/replay.gsl", platform, filepath.Join(folder, "p.transfers.csv"), sharing, filepath.Join(folder, "p."+sharing+".expected.csv"))
			}
		})
	}
}
