package entry

import (
	"strconv"

	"github.com/gsl-sim/gsl/lang/vocab"
)

// A Param is the handle of one parameter of a verb, or of one key of a kind.
type Param struct{ index int }

// Params take those of one entry, in the order that scripts give them.
// Its methods are kept from being inlined, or the verbs and kinds of each feature would have copies of them all, and the program would start more slowly.
type Params struct {
	entry *vocab.Entry
	first int // among the arguments
}

// Param adds any parameter. The methods below are short for the usual ones.
//
//go:noinline
func (p *Params) Param(param vocab.Param) Param {
	p.entry.Params = append(p.entry.Params, param)
	return Param{p.first + len(p.entry.Params) - 1}
}

// Takes adds one that must be given, and whose name and type say it all.
//
//go:noinline
func (p *Params) Takes(name, typeName string) Param {
	return p.Param(vocab.Param{Name: name, Type: typeName})
}

// Required adds one that must be given.
//
//go:noinline
func (p *Params) Required(name, typeName string, bound vocab.Bound, help string) Param {
	return p.Param(vocab.Param{Name: name, Type: typeName, Bound: bound, Help: help})
}

// Optional adds one that is absent unless it is given.
//
//go:noinline
func (p *Params) Optional(name, typeName string, bound vocab.Bound, help string) Param {
	return p.Param(vocab.Param{Name: name, Type: typeName, Optional: true, Bound: bound, Help: help})
}

// Default adds one with a default, which is script text.
//
//go:noinline
func (p *Params) Default(name, typeName, byDefault string, bound vocab.Bound, help string) Param {
	return p.Param(vocab.Param{Name: name, Type: typeName, Default: byDefault, Bound: bound, Help: help})
}

// Count adds a whole number from 1 up. With no default, it must be given.
//
//go:noinline
func (p *Params) Count(name, byDefault, help string) Param {
	return p.Default(name, "number", byDefault, vocab.Count, help)
}

// Flag adds a bool.
//
//go:noinline
func (p *Params) Flag(name string, byDefault bool, help string) Param {
	return p.Default(name, "bool", strconv.FormatBool(byDefault), vocab.Unbounded, help)
}

// Duration adds a time that is 0 unless it is given.
//
//go:noinline
func (p *Params) Duration(name, help string) Param {
	return p.Default(name, "time", "0s", vocab.NotNegative, help)
}

// Timeout adds that of a verb which blocks.
//
//go:noinline
func (p *Params) Timeout() Param {
	return p.Optional("timeout", "time", vocab.NotNegative, "how long to wait at most")
}

// Weight adds the claim of some work on what it shares.
//
//go:noinline
func (p *Params) Weight() Param {
	return p.Default("weight", "number", "1", vocab.Weight, "its claim when sharing: twice the weight gets twice the rate")
}

// Choice adds one of some names. With no default, it is optional.
//
//go:noinline
func (p *Params) Choice(name, byDefault, help string, choices ...string) Param {
	return p.Param(ChoiceOf(name, byDefault, help, choices...))
}

// ChoiceOf describes what Choice adds.
func ChoiceOf(name, byDefault, help string, choices ...string) vocab.Param {
	return vocab.Param{Name: name, Type: "choice", Default: byDefault, Optional: byDefault == "", Choices: choices, Help: help}
}
