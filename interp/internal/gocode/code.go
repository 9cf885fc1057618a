// Package gocode joins a scenario's Go functions, interpreted or compiled in, to its runs: as verbs, as policies and as the bodies of processes.
package gocode

import (
	"context"
	"go/token"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/native"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/interp/internal/snippet"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Code is a scenario's Go functions, as scripts see them. It never changes, so runs may share it.
type Code struct {
	Entries   []*vocab.Entry
	Records   []*vocab.Entry // the type Message, and the structs in it
	Sources   []lang.GoSource
	program   *snippet.Program // nil if there are no snippets
	functions map[string]*function
	message   *form // of what its processes send, receive, put and take
}

type function struct {
	snippet.Export
	entry    *vocab.Entry
	compiled reflect.Value // if a program has supplied it
	written  bool          // the snippets have it, though a compiled one may stand in
	hidden   int           // 1 if its first parameter is the world or the process
}

// Compile takes the snippets of a script, and the compiled functions that stand in for theirs or add to them.
func Compile(sources []lang.GoSource, compiled map[string]any) (*Code, source.Errors) {
	code := &Code{Sources: sources, functions: map[string]*function{}}
	faults := code.addSnippets()
	if faults != nil {
		return nil, faults
	}
	fault := code.findMessage(compiled)
	if fault != nil {
		return nil, source.Errors{fault}
	}
	for name, f := range compiled {
		if name == messageName && isStruct(f) {
			continue
		}
		fault := code.addCompiled(name, reflect.ValueOf(f))
		if fault != nil {
			return nil, source.Errors{fault}
		}
	}

	receives := len(compiled) > 0 || code.mentions("Recv") || code.uses(messageVerbs()...)
	for _, name := range slices.Sorted(maps.Keys(code.functions)) {
		f := code.functions[name]
		f.describe(receives)
		code.retype(f.entry)
		code.addEffects(f)
		code.Entries = append(code.Entries, f.entry)
	}
	return code, nil
}

func (c *Code) addSnippets() (faults source.Errors) {
	if len(c.Sources) == 0 {
		return nil
	}
	var all []snippet.Source
	for _, s := range c.Sources {
		all = append(all, snippet.Source(s))
	}
	c.program, faults = snippet.Compile(all)
	if faults != nil {
		return faults
	}
	for _, e := range c.program.Exports {
		c.functions[e.Name] = &function{Export: e, written: true}
	}
	return nil
}

func (c *Code) addCompiled(name string, f reflect.Value) *source.Diagnostic {
	if f.Kind() != reflect.Func || f.IsNil() || f.Type().IsVariadic() || !token.IsExported(name) {
		return say.Errorf("%s cannot be one of a scenario's functions", name).Mendf("give a func that is not variadic, under a name with a capital letter")
	}
	own := &function{Export: snippet.Export{Name: name, Type: f.Type(), Signature: f.Type().String()}, compiled: f}
	if written := c.functions[name]; written != nil && written.Type == own.Type {
		own.Params = written.Params
		own.written = true
	}
	c.functions[name] = own
	return nil
}

// OfferCore tells whoever wants to compile the snippets of their core, if there are any.
func (c *Code) OfferCore(ctx context.Context) {
	if c != nil && c.program != nil {
		native.Offer(ctx, c.program)
	}
}

func (c *Code) mentions(word string) bool {
	return slices.ContainsFunc(c.Sources, func(s lang.GoSource) bool { return strings.Contains(s.Span.Text(), word) })
}

// Without returns a file's text, less its Go and its layout.
func (c *Code) Without(file *source.File) string {
	text := file.Text
	for _, s := range slices.Backward(c.Sources) {
		if s.Span.File == file {
			text = text[:s.Span.Start] + text[s.Span.End:]
		}
	}
	return strings.Join(strings.Fields(text), " ")
}
