package results

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// writerOf says whether a process has a file open. Linux grants a write lease only if no other has.
func writerOf(path string) liveness {
	file, err := os.Open(path)
	if err != nil {
		return unknown
	}
	defer func() { _ = file.Close() }()
	if !isOnLocalDisk(file) {
		return unknown
	}

	_, err = unix.FcntlInt(file.Fd(), unix.F_SETLEASE, unix.F_WRLCK)
	switch {
	case err == nil:
		return dead
	case errors.Is(err, unix.EAGAIN):
		return alive
	}
	return unknown
}

func isOnLocalDisk(file *os.File) bool {
	var system unix.Statfs_t
	err := unix.Fstatfs(int(file.Fd()), &system)
	if err != nil {
		return false
	}
	switch uint32(system.Type) {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC, unix.TMPFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC:
		return true
	}
	return false
}
