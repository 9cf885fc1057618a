package tests

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const energyEnd = "100"

// An energyStep is "compute", "off" or "on".
type energyStep struct {
	time       float64
	host, step string
	flop       float64
}

// randomSteps loads each host from not at all to beyond its cores, and turns all but the first off twice, idle or not.
func randomSteps(seed uint64, hosts []string) (steps []energyStep) {
	random := rand.New(rand.NewPCG(seed, 0))
	for i, host := range hosts {
		for range 25 {
			at := 10 + 60*random.Float64()*random.Float64()
			steps = append(steps, energyStep{at, host, "compute", 4e8 * random.Float64()})
		}
		for _, from := range []float64{15, 80}[:min(2*i, 2)] {
			at := from + 10*random.Float64()
			steps = append(steps, energyStep{at, host, "off", 0}, energyStep{at + 5*random.Float64(), host, "on", 0})
		}
	}
	return steps
}

// simgridEnergy returns an expect for each host, with the joules that the plugin gives it.
func simgridEnergy(t *testing.T, platform, controller string, steps []energyStep) (expects []string) {
	t.Helper()
	cache, _ := os.UserCacheDir()
	driver := filepath.Join(cache, "gsl-bench", "energy")
	_, err := os.Stat(driver)
	if err != nil {
		missing(t, "SimGrid's drivers: sh tests/peers/simgrid/build.sh "+filepath.Dir(driver))
	}

	lines := []string{"time,host,step,flop"}
	for _, s := range steps {
		lines = append(lines, fmt.Sprintf("%v,%s,%s,%v", s.time, s.host, s.step, s.flop))
	}
	table := write(t, filepath.Join(t.TempDir(), "steps.csv"), strings.Join(lines, "\n"))
	var stderr strings.Builder
	command := exec.Command(driver, platform, table, controller, energyEnd, "--cfg=contexts/stack-size:256")
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%v: %s", err, stderr.String())
	}

	for line := range strings.FieldsSeq(string(output)) {
		host, joules, _ := strings.Cut(line, ",")
		expects = append(expects, fmt.Sprintf("expect abs(host(%q).energy - %sJ) <= 1e-6 * %[2]sJ", host, joules))
	}
	return expects
}

func checkEnergy(t *testing.T, platform string, hosts ...string) {
	t.Helper()
	platform, err := filepath.Abs(platform)
	if err != nil {
		t.Fatal(err)
	}
	for seed := range uint64(5) {
		steps := randomSteps(seed, hosts)
		lines := []string{fmt.Sprintf("import %q\nrun { until = %ss }\nactivity { wait(%[2]ss) }", platform, energyEnd)}
		for _, s := range steps {
			verb := map[string]string{"compute": fmt.Sprintf("compute(%vflop, on = ", s.flop), "off": "fail(", "on": "restore("}[s.step]
			lines = append(lines, fmt.Sprintf("activity { wait(%vs); %shost(%q)) }", s.time, verb, s.host))
		}
		lines = append(lines, simgridEnergy(t, platform, hosts[0], steps)...)

		result := run(t, write(t, filepath.Join(t.TempDir(), "s.gsl"), strings.Join(lines, "\n")))
		if result.Expects.Passed < len(hosts) {
			t.Errorf("only %d hosts were compared", result.Expects.Passed)
		}
	}
}

func TestEnergyIsSimGridsOnItsOwnPlatform(t *testing.T) {
	t.Parallel()
	platform := shared(t, "data/simgrid/energy_platform.xml")
	checkEnergy(t, platform, "MyHost1", "MyHost2", "MyHost3")
	checkEnergy(t, platform, "MyHost3", "MyHost1")
}

func TestEnergyIsSimGridsWithLevelsProfilesAndClusters(t *testing.T) {
	t.Parallel()
	platform := writePlatform(t, `<zone id="all" routing="Full">
<zone id="single" routing="Full">
  <host id="two" core="3" speed="100Mf"><prop id="wattage_per_state" value="70:190"/></host>
  <host id="level" core="8" speed="100Mf,60Mf" pstate="1"><prop id="wattage_per_state" value="1:2:3, 80:95:170"/><prop id="wattage_off" value="7.5"/></host>
  <host id="varying" core="2" speed="100Mf" speed_file="speed.txt"><prop id="wattage_per_state" value="50:60:120"/></host>
</zone>
<cluster id="c" prefix="n" suffix="" radical="0-1,5" core="2" speed="100Mf" bw="1GBps" lat="0s">
  <prop id="wattage_per_state" value="5:6:9"/><prop id="wattage_off" value="1"/>
</cluster></zone>`)
	write(t, filepath.Join(filepath.Dir(platform), "speed.txt"), "0 1\n13 0.5\n40 0.8\n")
	checkEnergy(t, platform, "two", "level", "varying", "n0", "n5")
}
