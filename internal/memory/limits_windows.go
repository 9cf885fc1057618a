package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

// memoryStatus is MEMORYSTATUSEX.
type memoryStatus struct {
	length, _        uint32
	totalPhysical, _ uint64
	_, commitLeft    uint64
	_                [3]uint64
}

func systemLimits(now usage) []limit {
	status := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	ask := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	succeeded, _, _ := ask.Call(uintptr(unsafe.Pointer(&status)))
	if succeeded == 0 {
		return nil
	}
	room := min(float64(status.totalPhysical), float64(status.commitLeft)+now.used)
	return []limit{{ofMachine, room, room}}
}
