package results

import (
	"io/fs"
	"os"
	"time"
)

// A claim is a file that says that a process is at work. The system's lock on it ends with the process, however that ends.
// It is also touched now and then, for those who cannot see the lock: some file systems have none, or keep each to its host.
type claim struct {
	file *os.File
	done chan struct{}
}

// A liveness is what can be known of the process that made a file.
type liveness int

const (
	unknown liveness = iota
	alive
	dead
)

// newClaim fails with fs.ErrExist if the file is there.
func newClaim(path string, pulse time.Duration) (*claim, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	hold(file)

	c := &claim{file, make(chan struct{})}
	go c.keepFresh(pulse)
	return c, nil
}

func (c *claim) keepFresh(pulse time.Duration) {
	for {
		select {
		case <-c.done:
			return
		case now := <-time.After(pulse):
			_ = os.Chtimes(c.file.Name(), now, now) // the next may succeed
		}
	}
}

func (c *claim) release() {
	close(c.done)
	removeHeld(c.file)
}

// freshStat opens the file, which makes NFS ask its server.
func freshStat(path string) (fs.FileInfo, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return file.Stat()
}
