package memory

import (
	"io/fs"
	"math"
	"os"
	"syscall"
)

// Go reserves addresses in steps of this size.
const arenaSize = 64 << 20

func systemLimits(now usage) []limit {
	root := os.DirFS("/")
	own := readFigures(root, "proc/self/status")
	limits := sharedLimits(root, own["RssAnon"])
	limits = appendUlimit(limits, ofData, syscall.RLIMIT_DATA, own["VmData"]-now.mapped)
	return appendUlimit(limits, ofAddresses, syscall.RLIMIT_AS, own["VmSize"]-now.mapped+arenaSize)
}

func appendUlimit(limits []limit, source string, resource int, overhead float64) []limit {
	var set syscall.Rlimit
	err := syscall.Getrlimit(resource, &set)
	if err != nil || set.Cur >= math.MaxInt64 {
		return limits
	}
	return append(limits, limit{source, float64(set.Cur), float64(set.Cur) - max(0, overhead)})
}

// sharedLimits returns those that other processes have a share in, for one that holds so many bytes itself.
func sharedLimits(root fs.FS, resident float64) []limit {
	limits := cgroupLimits(root, resident)
	machine := readFigures(root, "proc/meminfo")
	room := machine["MemTotal"]
	available, known := machine["MemAvailable"]
	if known {
		room = min(room, available+machine["SwapFree"]+resident)
	}
	if room == 0 {
		return limits
	}
	return append(limits, limit{ofMachine, room, room})
}
