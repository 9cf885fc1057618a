//go:build !linux && !windows

package results

// writerOf cannot tell here whether a process has a file open.
func writerOf(string) liveness { return unknown }
