package check

import (
	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// A mention waits until the types are known. Either of them may be nil.
type mention struct {
	span, definition source.Span
	t, owner         *infer.Type
}

func (c *checker) mention(m mention) {
	if c.OnMention != nil {
		c.mentions = append(c.mentions, m)
	}
}

func (c *checker) tellMentions() {
	for _, m := range c.mentions {
		told, global := source.Mention{Span: m.span, Definition: m.definition}, c.globals[m.span.Text()]
		told.Global = global != nil && global.span == m.definition
		if m.t != nil {
			told.Type = m.t.String()
			if m.t.Kind() == ir.Number {
				dim, _ := m.t.Dim().Value()
				told.Unit = dim.Base()
			}
		}

		if m.owner != nil {
			told.Owner, told.Members = m.owner.Name(), m.owner.FieldNames()
		}
		c.OnMention(told)
	}
}
