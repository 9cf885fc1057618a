package results

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// hold has nothing to do, since Windows lets nobody remove a file that Go has open.
func hold(*os.File) {}

func removeHeld(file *os.File) {
	_ = file.Close()
	_ = os.Remove(file.Name()) // this fails while another process looks at it, which then reaps it
}

// reap removes a claim if its process is surely dead.
func reap(path string) liveness {
	err := os.Remove(path)
	switch {
	case err == nil:
		return dead
	case errors.Is(err, windows.ERROR_SHARING_VIOLATION):
		return alive
	}
	return unknown
}

// writerOf says whether a process has a file open. If none has, the file may be gone afterwards.
func writerOf(path string) liveness { return reap(path) }
