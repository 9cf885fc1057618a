package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// catchInterrupt turns the next Ctrl-C or hang-up into the end of c's context. A further Ctrl-C ends the program at once.
func (c *console) catchInterrupt() {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	underNohup := signal.Ignored(syscall.SIGHUP)
	if !underNohup && !c.leaveOnHangUp {
		signals = append(signals, syscall.SIGHUP)
		survive(syscall.SIGHUP) // it often comes twice, from the shell and from the system
	}

	ctx, restore := signal.NotifyContext(c.ctx, signals...)
	context.AfterFunc(ctx, restore)
	c.ctx = ctx
}

// outlastPipes makes a closed pipe an error of the write, if there is a folder to finish. Otherwise it ends gsl in silence, as it does any filter.
func outlastPipes(folder string) {
	if folder != "" {
		survive(syscall.SIGPIPE)
	}
}

// survive is signal.Ignore, but programs that gsl starts do not inherit it.
func survive(s os.Signal) { signal.Notify(make(chan os.Signal, 1), s) }
