package gocode

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

const unfitTypes = "scripts pass and get numbers, strings, bools, sim's quantities, hosts, sites, farms, files and links, and slices of those, with one result at most; " +
	"jobs, processes, resources, channels and stocks can only be parameters"

// describe makes the entry by which the checker knows a function. Receives says that the code may take messages.
func (f *function) describe(receives bool) {
	e := &vocab.Entry{Name: f.Name, Help: f.Signature, Topic: "Go", Span: f.Span, Effects: vocab.Alters}
	f.entry = e
	if f.Type == nil {
		e.Refusal = unfitTypes
		return
	}
	f.describeParams(receives)
	f.describeResult()

	e.Policy = policyType(f.Type)
	if e.Policy != "" {
		key := strings.Replace(strings.ToLower(e.Policy), "buffer", "policy", 1)
		e.Refusal = "it is a policy, so give it to a key: " + key + " = " + e.Name
	}
}

func (f *function) describeParams(receives bool) {
	e := f.entry
	for i, t := range slices.Collect(f.Type.Ins()) {
		switch {
		case i == 0 && t == reflect.TypeFor[*sim.World]():
			f.hidden = 1
			e.Effects |= vocab.ReadsNames
		case i == 0 && t == reflect.TypeFor[*sim.Process]():
			f.hidden = 1
			e.Effects |= vocab.NeedsProcess | vocab.Sends
			if receives {
				e.Receives = "number"
			}
		case scriptType(t) == "":
			e.Refusal = unfitTypes
		default:
			e.Params = append(e.Params, vocab.Param{Name: f.paramName(i), Type: scriptType(t), Help: "it is a Go " + t.String()})
		}
	}
}

func (f *function) paramName(i int) string {
	if i < len(f.Params) && f.Params[i] != "" && f.Params[i] != "_" {
		return f.Params[i]
	}
	return fmt.Sprint("argument ", i+1-f.hidden)
}

func (f *function) describeResult() {
	e := f.entry
	for t := range f.Type.Outs() {
		e.Result = strings.Replace(scriptType(t), "sequence", "list", 1)
		if t.Kind() == reflect.Pointer {
			e.Result += " or nil"
		}
		if f.Type.NumOut() > 1 || scriptType(t) == "" || mentionsAny(e.Result, "job", "process", "resource", "channel", "stock") {
			e.Refusal = unfitTypes
		}
	}
}

func mentionsAny(typeName string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(typeName, word) })
}

// policyType returns the name of the type in package sim that a function has, or "".
func policyType(t reflect.Type) string {
	for _, known := range []reflect.Type{
		reflect.TypeFor[sim.Scheduler](), reflect.TypeFor[sim.Placement](), reflect.TypeFor[sim.Broker](), reflect.TypeFor[sim.Source](),
		reflect.TypeFor[sim.Replication](), reflect.TypeFor[sim.Eviction](), reflect.TypeFor[sim.CacheAdmission](), reflect.TypeFor[sim.Buffer](), reflect.TypeFor[sim.Admission](),
		reflect.TypeFor[sim.Congestion](), reflect.TypeFor[sim.Mapping](),
	} {
		if t.ConvertibleTo(known) {
			return known.Name()
		}
	}
	return ""
}

// scriptType returns what scripts call a Go type, or "".
func scriptType(t reflect.Type) string {
	known := map[reflect.Type]string{
		reflect.TypeFor[sim.Time](): "time", reflect.TypeFor[sim.Data](): "data", reflect.TypeFor[sim.Bandwidth](): "bandwidth",
		reflect.TypeFor[sim.Work](): "work", reflect.TypeFor[sim.Speed](): "speed", reflect.TypeFor[*sim.Process](): "process of number",
		reflect.TypeFor[sim.Power](): "power", reflect.TypeFor[sim.Energy](): "energy",
		reflect.TypeFor[*sim.Host](): "host", reflect.TypeFor[*sim.Site](): "site", reflect.TypeFor[*sim.Farm](): "farm",
		reflect.TypeFor[*sim.File](): "file", reflect.TypeFor[*sim.Link](): "link", reflect.TypeFor[*sim.Job](): "job",
		reflect.TypeFor[*sim.Resource](): "resource", reflect.TypeFor[*sim.Channel](): "channel of number", reflect.TypeFor[*sim.Stock](): "stock of anything",
	}[t]
	kind := t.Kind()
	switch {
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
