package main

import (
	"github.com/gsl-sim/gsl/cmd/gsl/internal/reference"
	"github.com/gsl-sim/gsl/stdlib"
)

type docCommand struct {
	Name     string `arg:"" optional:"" help:"A kind, key, verb, field, choice or keyword, or \"units\"."`
	Markdown bool   `help:"Print the whole reference as Markdown."`
}

func (cmd *docCommand) Run(c *console) error {
	vocabulary := stdlib.Vocabulary()
	switch {
	case cmd.Markdown:
		return c.print(reference.Markdown(vocabulary))
	case cmd.Name == "":
		return c.print(reference.Index(vocabulary))
	}
	text, err := reference.Explain(vocabulary, cmd.Name)
	if err != nil {
		return err
	}
	return c.print(text)
}
