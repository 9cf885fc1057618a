package check

import (
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Go function is called like a verb. As a value it is a choice, like the stock policies.

func (c *checker) collectGo() {
	for _, entry := range c.Go {
		if isGoRecord(entry) {
			continue
		}
		if own := c.globals[entry.Name]; own != nil {
			c.errorf(own.span, "%s is declared twice", entry.Name).Relate(entry.Span, "it is a Go function too").Mendf("rename one of them")
		} else {
			c.globals[entry.Name] = &symbol{role: goFunction, span: entry.Span, kind: entry}
			if entry.Span.File != nil {
				c.mention(mention{span: entry.Span, definition: entry.Span})
			}
		}
	}
}

func (c *checker) callGo(entry *vocab.Entry, n *syntax.Node) value {
	args := c.arguments(n.Args[1:])
	if entry.Refusal != "" {
		c.errorf(n.Args[0].Span, "a script cannot call %s", entry.Name).Relate(entry.Span, "it is a "+entry.Help).Mendf("%s", entry.Refusal)
		return c.invalid(n.Span)
	}
	if entry.Receives != "" {
		c.need(value{&ir.Node{Span: n.Span}, c.fn.mailbox}, c.parseType(entry.Receives, nil), "since it runs Go code, what this process receives")
	}
	return c.invoke([]*vocab.Entry{entry}, n.Span, args)
}
