package memory

import "golang.org/x/sys/unix"

func systemLimits(usage) []limit {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return nil
	}
	return []limit{{ofMachine, float64(bytes), float64(bytes)}}
}
