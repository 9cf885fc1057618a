package check

import (
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/internal/syntax"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Go struct is a record that has its fields and no others, since Go code finds them by their positions.
// It comes among the Go functions, as an entry of the form Plain whose parameters are the fields.
type goRecords struct {
	types map[*vocab.Entry]*infer.Type // of those that the script meets
	given []givenField
}

type givenField struct {
	record *infer.Type
	name   *syntax.Node
}

func isGoRecord(entry *vocab.Entry) bool { return entry.Form == vocab.Plain }

// goRecord returns the one type of a struct, or nil if there is none of that name.
func (c *checker) goRecord(name string) *infer.Type {
	entry := find(c.Go, name)
	if entry == nil || !isGoRecord(entry) {
		return nil
	}
	if c.records.types[entry] != nil {
		return c.records.types[entry]
	}

	if c.records.types == nil {
		c.records.types = map[*vocab.Entry]*infer.Type{}
	}
	record := infer.New(ir.Record)
	c.records.types[entry] = record // first, since a process in it receives it
	for _, param := range entry.Params {
		field := record.Field(param.Name)
		field.Given = true
		field.Type = c.parseType(param.Type, nil)
		if strings.HasSuffix(param.Type, " or nil") {
			field.Type.AllowNil()
		}
	}
	return record
}

func (c *checker) noteGivenField(record *infer.Type, name *syntax.Node) {
	if len(c.Go) > 0 {
		c.records.given = append(c.records.given, givenField{record, name})
	}
}

func (c *checker) checkGoRecords() {
	for _, entry := range c.Go {
		record := c.records.types[entry]
		if record == nil {
			continue
		}
		var own []string
		for _, param := range entry.Params {
			own = append(own, param.Name)
		}

		for _, name := range record.FieldNames() {
			if !slices.Contains(own, name) {
				c.errorf(c.whereGiven(record, name, entry.Span), "Go's %s has no field called %s", entry.Name, name).
					Mendf("it has %s", source.List(own, "and")).Suggest(name, own)
			}
		}
	}
}

func (c *checker) whereGiven(record *infer.Type, name string, fallback source.Span) source.Span {
	for _, given := range c.records.given {
		if given.name.Text == name && given.record.Root() == record.Root() {
			return given.name.Span
		}
	}
	return fallback
}
