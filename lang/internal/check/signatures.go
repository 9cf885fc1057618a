package check

import (
	"strings"

	"github.com/gsl-sim/gsl/lang/internal/infer"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// An instantiation holds what the placeholders in an entry's types stand for at one use.
type instantiation struct {
	call     *ir.Node
	letters  map[string]*infer.Type
	quantity *infer.Dim
	metric   *infer.Type
}

func (g *instantiation) dim() infer.Dim {
	if g.quantity == nil {
		dim := infer.AnyDim()
		g.quantity = &dim
	}
	return *g.quantity
}

// genericsOf gives the keys and the fields of an object the dimension of what it holds.
func genericsOf(object *infer.Type) *instantiation {
	held := object.Elem()
	if held == nil || held.Kind() != ir.Number {
		return &instantiation{}
	}
	return &instantiation{quantity: new(held.Dim())}
}

func (c *checker) resultType(entry *vocab.Entry, generics *instantiation) *infer.Type {
	t := c.parseType(entry.Result, generics)
	if strings.HasSuffix(entry.Result, " or nil") {
		t.AllowNil()
	}
	return t
}

// parseType reads the notation that package vocab describes.
func (c *checker) parseType(text string, generics *instantiation) *infer.Type {
	head, rest, compound := strings.Cut(strings.TrimSuffix(text, " or nil"), " of ")
	if !compound {
		return c.simpleType(head, generics)
	}
	switch head {
	case "root":
		return infer.Number(infer.Dim{}.Times(generics.dim(), 0.5))
	case "power":
		return c.powerType(generics)
	case "map", "func":
		key, elem, _ := strings.Cut(rest, " to ")
		kind := ir.Map
		if head == "func" {
			kind = ir.Function
		}
		return infer.Of(kind, c.parseType(key, generics), c.parseType(elem, generics))
	case "indexed set":
		return infer.Of(ir.Family, plainNumber(), c.parseType(rest, generics))
	case "process":
		return infer.Of(ir.Process, nil, c.parseType(rest, generics))
	case "profile":
		return infer.Of(ir.Profile, nil, c.parseType(rest, generics))
	case "list", "sequence":
		return infer.Of(ir.List, nil, c.parseType(rest, generics))
	}
	return infer.Holder(head, c.parseType(rest, generics))
}

func (c *checker) simpleType(word string, generics *instantiation) *infer.Type {
	dim, found := units.Named(word)
	if found {
		return infer.Number(infer.Known(dim))
	}

	switch word {
	case "":
		return infer.New(ir.Void)
	case "bool":
		return infer.New(ir.Bool)
	case "string", "metric name":
		return infer.New(ir.String)
	case "choice":
		return infer.New(ir.Choice)
	case "quantity":
		return infer.Number(generics.dim())
	case "anything":
		return unknown()
	case "process":
		return infer.Of(ir.Process, nil, unknown())
	case "message":
		return c.fn.mailbox
	case "metric":
		if generics.metric == nil {
			return infer.New(infer.Invalid)
		}
		return infer.Number(generics.metric.Dim())
	}
	record := c.goRecord(word)
	if record != nil {
		return record
	}
	if len(word) > 1 {
		return c.objectType(word)
	}
	if generics.letters == nil {
		generics.letters = map[string]*infer.Type{}
	}
	if generics.letters[word] == nil {
		generics.letters[word] = unknown()
	}
	return generics.letters[word]
}

func (c *checker) powerType(generics *instantiation) *infer.Type {
	base, exponent := generics.call.Args[0], generics.call.Args[1]
	if exponent.Op == ir.Const && vocab.Finite.Holds(exponent.Num) {
		return infer.Number(infer.Dim{}.Times(generics.dim(), exponent.Num))
	}
	return c.need(value{base, infer.Number(generics.dim())}, plainNumber(), "unless the exponent is written as a number, the base").t
}
