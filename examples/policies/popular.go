package policies

import "github.com/gsl-sim/gsl/stdlib/sim"

const popularAfter = 3 // reads

type interest struct {
	file *sim.File
	site *sim.Site
}

// Each interpreted run has package variables of its own. Compiled runs share them, but not their files and sites.
var reads = map[interest]int{}

// KeepPopular is a replication policy. A site keeps a copy of a file once it has read it from afar often enough.
func KeepPopular(event sim.Event, file *sim.File, at *sim.Site, _ []*sim.Site) []*sim.Site {
	if event != sim.Accessed || at == nil {
		return nil
	}
	key := interest{file, at}
	reads[key]++
	if reads[key] < popularAfter {
		return nil
	}

	delete(reads, key)
	return []*sim.Site{at}
}
