//go:build unix

package main

import (
	"os"
	"syscall"
	"time"
)

// become puts another program in this one's place, with its arguments, process and files. It returns only if it cannot.
func become(program string) error { return syscall.Exec(program, os.Args, os.Environ()) }

// cpuTime returns what the program has used, or 0 if the system does not say.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
