package main

import (
	"os"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/lsp"
)

type lspCommand struct {
	Stdio bool `help:"Has no effect; some editors always pass it."`
}

func (lspCommand) Run(c *console) error { return failed(lsp.Serve(c.ctx, os.Stdin, c.stdout, version)) }
