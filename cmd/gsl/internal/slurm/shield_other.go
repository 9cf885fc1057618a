//go:build !unix

package slurm

import "os/exec"

// shieldFromTerminal has nothing to do where Slurm does not run.
func shieldFromTerminal(*exec.Cmd) {}
