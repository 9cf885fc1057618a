package interp

import (
	"fmt"
	"go/token"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/interp/internal/snippet"
	"github.com/gsl-sim/gsl/lang"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

const goTopic = "Go"

// goCode is a scenario's Go functions, as scripts see them.
type goCode struct {
	program   *snippet.Program // nil if there are no snippets
	functions map[string]*goFunction
	entries   []*vocab.Entry
	sources   []lang.GoSource
}

type goFunction struct {
	snippet.Export
	entry    *vocab.Entry
	compiled reflect.Value // if a program has supplied it
	hidden   int           // 1 if its first parameter is the world or the process
}

func compileGo(sources []lang.GoSource, compiled map[string]any) (*goCode, source.Errors) {
	code, receives := &goCode{functions: map[string]*goFunction{}, sources: sources}, len(compiled) > 0
	if len(sources) > 0 {
		var all []snippet.Source
		for _, s := range sources {
			all, receives = append(all, snippet.Source(s)), receives || strings.Contains(s.Span.Text(), "Recv")
		}
		var errors source.Errors
		if code.program, errors = snippet.Compile(all); errors != nil {
			return nil, errors
		}
		for _, e := range code.program.Exports {
			code.functions[e.Name] = &goFunction{Export: e}
		}
	}
	for name, f := range compiled {
		v := reflect.ValueOf(f)
		if v.Kind() != reflect.Func || v.IsNil() || v.Type().IsVariadic() || !token.IsExported(name) {
			return nil, source.Errors{problem("%s cannot be one of a scenario's functions", name).Mendf("give a func that is not variadic, under a name with a capital letter")}
		}
		own := &goFunction{Export: snippet.Export{Name: name, Type: v.Type(), Signature: v.Type().String()}, compiled: v}
		if written := code.functions[name]; written != nil && written.Type == own.Type {
			own.Params = written.Params
		}
		code.functions[name] = own
	}
	for _, name := range slices.Sorted(maps.Keys(code.functions)) {
		code.entries = append(code.entries, code.functions[name].describe(receives))
	}
	return code, nil
}

func (f *goFunction) describe(receives bool) *vocab.Entry {
	e := &vocab.Entry{Name: f.Name, Help: f.Signature, Topic: goTopic, Span: f.Span, Effects: vocab.Alters}
	const refusal = "scripts pass and get numbers, strings, bools, sim's quantities, hosts, sites, farms, files and links, and slices of those, with one result at most"
	if f.entry = e; f.Type == nil {
		e.Refusal = refusal
		return e
	}
	for _, policy := range []reflect.Type{
		reflect.TypeFor[sim.Scheduler](), reflect.TypeFor[sim.Placement](), reflect.TypeFor[sim.Broker](),
		reflect.TypeFor[sim.Source](), reflect.TypeFor[sim.Replication](), reflect.TypeFor[sim.Eviction](), reflect.TypeFor[sim.Buffer](),
		reflect.TypeFor[sim.Admission](),
	} {
		if f.Type.ConvertibleTo(policy) {
			e.Policy = policy.Name()
		}
	}
	for i, t := range slices.Collect(f.Type.Ins()) {
		switch {
		case i == 0 && t == reflect.TypeFor[*sim.World]():
			f.hidden, e.Effects = 1, e.Effects|vocab.ReadsNames
		case i == 0 && t == reflect.TypeFor[*sim.Process]():
			if f.hidden, e.Effects = 1, e.Effects|vocab.NeedsProcess|vocab.Sends; receives {
				e.Receives = "number"
			}
		case scriptType(t) == "":
			e.Refusal = refusal
		default:
			param := vocab.Param{Name: fmt.Sprint("argument ", i+1-f.hidden), Type: scriptType(t), Help: "it is a Go " + t.String()}
			if i < len(f.Params) && f.Params[i] != "" && f.Params[i] != "_" {
				param.Name = f.Params[i]
			}
			e.Params = append(e.Params, param)
		}
	}
	for t := range f.Type.Outs() {
		if e.Result = strings.Replace(scriptType(t), "sequence", "list", 1); t.Kind() == reflect.Pointer {
			e.Result += " or nil"
		}
		if f.Type.NumOut() > 1 || scriptType(t) == "" || strings.Contains(e.Result, "job") || strings.Contains(e.Result, "process") {
			e.Refusal = refusal
		}
	}
	if e.Policy != "" {
		e.Refusal = "it is a policy, so give it to a key: " + strings.Replace(strings.ToLower(e.Policy), "buffer", "policy", 1) + " = " + e.Name
	}
	return e
}

// scriptType returns what scripts call a Go type, or "".
func scriptType(t reflect.Type) string {
	known := map[reflect.Type]string{
		reflect.TypeFor[sim.Time](): "time", reflect.TypeFor[sim.Data](): "data", reflect.TypeFor[sim.Bandwidth](): "bandwidth",
		reflect.TypeFor[sim.Work](): "work", reflect.TypeFor[sim.Speed](): "speed", reflect.TypeFor[*sim.Process](): "process of number",
		reflect.TypeFor[*sim.Host](): "host", reflect.TypeFor[*sim.Site](): "site", reflect.TypeFor[*sim.Farm](): "farm",
		reflect.TypeFor[*sim.File](): "file", reflect.TypeFor[*sim.Link](): "link", reflect.TypeFor[*sim.Job](): "job",
	}[t]
	switch kind := t.Kind(); {
	case known != "":
		return known
	case kind == reflect.Bool || kind == reflect.String:
		return kind.String()
	case kind <= reflect.Float64:
		return "number"
	case kind == reflect.Slice && t.Elem().Kind() != reflect.Slice && scriptType(t.Elem()) != "":
		return "sequence of " + scriptType(t.Elem())
	}
	return ""
}

func (c *goCode) entry(name string) *vocab.Entry {
	if f := c.functions[name]; f != nil {
		return f.entry
	}
	return nil
}
