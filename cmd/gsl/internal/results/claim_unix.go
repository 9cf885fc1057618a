//go:build unix

package results

import (
	"errors"
	"io"
	"os"
	"syscall"
)

const longestHostName = 256

func tryLock(file *os.File) error {
	return syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
}

// hold locks a new claim, and then signs it with the name of the host. Without a lock it stays empty.
func hold(file *os.File) {
	host, _ := os.Hostname()
	if tryLock(file) == nil {
		_, _ = file.WriteString(host) // on a full disk, only its age will speak for it
	}
}

// removeHeld removes a claim before it lets go of the lock, and spares one that has taken its place.
func removeHeld(file *os.File) {
	if isInPlace(file) {
		_ = os.Remove(file.Name()) // if it stays, it is found to be dead
	}
	_ = file.Close()
}

func isInPlace(file *os.File) bool {
	opened, err := file.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(file.Name())
	return err == nil && os.SameFile(opened, named)
}

// reap removes a claim if its process is surely dead.
func reap(path string) liveness {
	file, err := os.OpenFile(path, os.O_RDWR, 0) // NFS locks only what is open for writing
	if err != nil {
		return unknown
	}
	defer func() { _ = file.Close() }()

	signature, _ := io.ReadAll(io.LimitReader(file, longestHostName))
	if len(signature) == 0 {
		return unknown
	}
	host, _ := os.Hostname()
	err = tryLock(file)
	switch {
	case errors.Is(err, syscall.EWOULDBLOCK):
		return alive
	case err != nil || string(signature) != host || !isInPlace(file):
		return unknown
	}

	err = os.Remove(path)
	if err != nil {
		return unknown
	}
	return dead
}
