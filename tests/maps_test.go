package tests

import (
	"fmt"
	"path/filepath"
	"testing"
)

func TestMapsCarryATransferBetweenAnyTwoNodes(t *testing.T) {
	// The counts are those that come with the files.
	for name, size := range map[string][2]int{
		"Abilene.graphml": {11, 14}, "Geant2001.gml": {27, 38}, "Geant2012.graphml": {40, 61}, "Renater2010.graphml": {43, 56}, "Garr201201.gml": {61, 89},
	} {
		result := run(t, write(t, filepath.Join(t.TempDir(), "s.gsl"), fmt.Sprintf(`
			param map = ""
			import map { bandwidth = 1Gbps, latency = 5ms }
			activity all[h in hosts()] on h { for other in hosts() { transfer(1MB, to = other) } }
			expect len(hosts()) == %d && len(links()) == %d`, size[0], size[1])), "--set", "map="+shared(t, "data/topologies/"+name))
		if result.Transfers.Done != int64(size[0]*size[0]) {
			t.Errorf("%s: %+v", name, result.Transfers)
		}
	}
}

func TestAbileneNeedsNoDefaults(t *testing.T) {
	route, err := newRun(t, shared(t, "data/topologies/Abilene.graphml")).Route("New York", "Chicago")
	// The two cities are 1,145 km apart, and OC-192 is 9,953.28 Mbit/s.
	if err != nil || !near(route.Latency, 1145*5e-6, 0.005) || !near(float64(route.Bandwidth), 9953.28e6/8, 1e-12) {
		t.Errorf("got %+v and %v", route, err)
	}
}
