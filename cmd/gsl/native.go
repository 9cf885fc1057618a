package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/toolchain"
	"github.com/gsl-sim/gsl/internal/native"
)

// nativeFlags is for the commands that run a scenario for its results.
type nativeFlags struct {
	Native bool `help:"Compile the scenario's Go with the installed toolchain, and keep the program for next time."`
}

// isNative reports whether this is a program that --native has built.
func isNative() bool { return len(native.Linked) > 0 }

// chooseProgram hands the whole command over to a gsl with the Go compiled in that load meets, if --native asks for that.
// It returns if this program is to go on, as it is with a script that has no Go or has an error. So nothing may be printed or written before it.
func (f nativeFlags) chooseProgram(c *console, load func(context.Context)) error {
	if !f.Native {
		c.ctx = c.goShare.watch(c.ctx)
		return nil
	}
	if isNative() {
		c.ctx = native.WithOnCore(c.ctx, c.noteUnlinked())
		return nil
	}
	cores := map[string]native.Core{}
	load(native.WithOnCore(c.ctx, func(core native.Core) { cores[core.Key()] = core }))
	if len(cores) == 0 {
		return nil
	}

	c.catchInterrupt()
	program, err := toolchain.Program(c.ctx, slices.Collect(maps.Values(cores)), func() {
		if isTerminal(c.stderr) {
			c.warn("Compiling the scenario's Go, which is needed only once.")
		}
	})
	if c.ctx.Err() != nil {
		return failure{errors.New("interrupted while the Go code was being compiled")}
	} else if err != nil {
		return err
	}
	return fmt.Errorf("--native cannot start %s: %w\n  remove it, or give gsl a cache folder in which programs may run", program, become(program))
}

// noteUnlinked returns a function that says, once, that a core is not among those of this program.
func (c *console) noteUnlinked() func(native.Core) {
	var said atomic.Bool
	return func(core native.Core) {
		if native.Linked[core.Key()] == nil && !said.Swap(true) {
			c.warn("Some Go code is interpreted, with the same results, since it is not what --native met at the start.")
		}
	}
}
