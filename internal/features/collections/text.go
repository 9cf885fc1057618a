package collections

import (
	"strings"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// printSteps is what a line counts for, so that an endless loop of prints is stopped before the disk is full.
const printSteps = 1000

func valuesParam(verb *entry.Verb[Collections]) entry.Param {
	return verb.Param(vocab.Param{Name: "values", Type: "anything or nil", Repeated: true})
}

func strVerb(set *entries) {
	verb := newVerb(set, "str", "string", "The values as text, with their units and nothing between them.")
	values := valuesParam(verb)

	verb.Does(func(c *Collections, call entry.Call) (value.Value, error) {
		c.machine.Spend(50 * len(call.From(values)))
		return c.machine.Text(c.showAll(call.From(values), call.Use().Args, ""))
	})
}

func printVerb(set *entries) {
	verb := newVerb(set, "print", "", "Writes the values on one line, with spaces between them.")
	values := valuesParam(verb)

	verb.Acts(func(c *Collections, call entry.Call) error {
		line := c.showAll(call.From(values), call.Use().Args, " ") + "\n"
		c.machine.Spend(printSteps + 10*len(line))
		return c.run.Write(line)
	})
}

func (c *Collections) showAll(values []value.Value, written []*ir.Node, separator string) string {
	parts := make([]string, len(values))
	for i, v := range values {
		parts[i] = c.run.Show(v, written[i].Type)
	}
	return strings.Join(parts, separator)
}
