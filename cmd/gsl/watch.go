package main

import (
	"context"
	"os"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/watch"
)

// watch runs a scenario again after each save. A save in the middle of a run cuts that short.
func (cmd *runCommand) watch(c *console) error {
	watcher, err := watch.New()
	if err != nil {
		return err
	}
	defer watcher.Close()
	watcher.Add(cmd.File)
	here, _ := os.Getwd() // without one, the run says what it cannot read
	c.catchInterrupt()
	for c.ctx.Err() == nil {
		ctx, stale := context.WithCancel(c.ctx)
		go func() {
			select {
			case <-watcher.Saved:
			case <-ctx.Done():
			}
			stale()
		}()

		err := cmd.runOnce(&console{ctx: ctx, stdout: c.stdout, stderr: c.stderr, onRead: watcher.Add}, func() {})
		if err != nil {
			c.warn(err.Error())
		}

		if ctx.Err() == nil {
			c.warn("Waiting for a file to be saved. Ctrl-C ends.")
		}
		<-ctx.Done()
		_ = os.Chdir(here) // it may have been made anew
	}
	return nil
}
