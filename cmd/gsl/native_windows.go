package main

import (
	"os"
	"os/exec"
	"time"

	"golang.org/x/sys/windows"
)

// become runs another program with this one's arguments and console, which gives Ctrl-C to both, and exits as that does. It returns only if it cannot.
func become(program string) error {
	cmd := exec.Command(program, os.Args[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	err := cmd.Run()
	if cmd.ProcessState != nil {
		os.Exit(cmd.ProcessState.ExitCode())
	}
	return err
}

// cpuTime returns what the program has used outside the kernel, or 0 if the system does not say.
func cpuTime() time.Duration {
	var created, exited, kernel, user windows.Filetime
	_ = windows.GetProcessTimes(windows.CurrentProcess(), &created, &exited, &kernel, &user)
	return 100 * time.Duration(int64(user.HighDateTime)<<32|int64(user.LowDateTime))
}
