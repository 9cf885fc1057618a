package interp

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/units"
)

const (
	shownDigits = 10
	shownDepth  = 8
	printSteps  = 1000 // so that an endless loop of prints is stopped before the disk is full
)

// show writes a value as print does.
func (r *Run) show(v value.Value, t *ir.Type) string {
	switch {
	case v.IsNil():
		return "nil"
	case v.Missing():
		return "(no value)"
	}
	switch t.Kind {
	case ir.Number:
		return units.Format(v.Num, t.Dim, shownDigits)
	case ir.Bool:
		return strconv.FormatBool(v.Num != 0)
	case ir.String, ir.Choice:
		return v.Ref.Text
	case ir.Process:
		return r.process(v).name()
	case ir.Object:
		return r.objectName(v, t.Name)
	case ir.Profile:
		return "profile"
	case ir.Function:
		return "func"
	}
	var text strings.Builder
	r.writeCollection(&text, v.Ref, t, shownDepth)
	return text.String()
}

// showQuoted is show with quotes around a string.
func (r *Run) showQuoted(v value.Value, t *ir.Type) string {
	if t.Kind == ir.String && !v.Missing() {
		return strconv.Quote(v.Ref.Text)
	}
	return r.show(v, t)
}

func (r *Run) objectName(v value.Value, kind string) string {
	switch kind {
	case "host":
		return r.model.Name(nodeOf(v))
	case "link":
		return r.link(v).Name()
	case "direction":
		return r.channel(v).Name()
	case "buffer":
		return r.bufferNames[int(v.Num)]
	case "zone", "site":
		return r.zoneOf(v).Name()
	case "disk", "tape":
		return r.storeOf(v).Name
	case "farm":
		return r.farmOf(v).Name
	case "dataset":
		return r.datasetOf(v).Name
	case "file":
		return fileOf(v).Name
	case "job":
		return "job " + strconv.FormatInt(jobOf(v).ID, 10)
	case "plan":
		return r.plans[int(v.Num)].Name
	case "class":
		c := r.classes[int(v.Num)]
		return c.plan.Name + "." + c.plan.ClassNames[c.index]
	case "guarantees":
		return fmt.Sprintf("%v requests, %v rejected, %v missed", v.Ref.Items[0].Num, v.Ref.Items[1].Num, v.Ref.Items[3].Num)
	case "catalogue", "network":
		return kind
	case "resource":
		return r.resources[int(v.Num)].name
	case "outcome":
		return r.describeOutcome(v)
	}
	return r.labels[int(v.Num)]
}

func (r *Run) writeCollection(text *strings.Builder, o *value.Object, t *ir.Type, depth int) {
	brackets, items := "[]", o.Items
	var keys []value.Value
	if t.Kind == ir.Map {
		keys, items = o.Keys(), o.Values()
	}
	if t.Kind == ir.Map || t.Kind == ir.Record {
		brackets = "{}"
	}
	text.WriteByte(brackets[0])
	separator := ""
	for i, item := range items {
		if depth == 0 || text.Len() > vm.MaxText {
			text.WriteString(separator + "...")
			break
		}
		if !item.Given() {
			continue
		}
		text.WriteString(separator)
		separator = ", "
		itemType := t.Elem
		switch t.Kind {
		case ir.Record:
			itemType = t.Fields[i].Type
			text.WriteString(t.Fields[i].Name + " = ")
		case ir.Map:
			text.WriteString(r.showQuoted(keys[i], t.Key) + ": ")
		}
		if item.Ref != nil && item.Ref.Kind >= value.List {
			r.writeCollection(text, item.Ref, itemType, depth-1)
		} else {
			text.WriteString(r.showQuoted(item, itemType))
		}
	}
	text.WriteByte(brackets[1])
}

func (r *Run) showAll(site *vm.Site, args []value.Value, separator string) string {
	parts := make([]string, len(args))
	for i, arg := range args {
		parts[i] = r.show(arg, site.Node.Args[i].Type)
	}
	return strings.Join(parts, separator)
}

func (r *Run) str(site *vm.Site, args []value.Value) (value.Value, error) {
	r.machine.Spend(50 * len(args))
	return r.machine.Text(r.showAll(site, args, ""))
}

func (r *Run) print(site *vm.Site, args []value.Value) (value.Value, error) {
	line := r.showAll(site, args, " ") + "\n"
	r.machine.Spend(printSteps + 10*len(line))
	return nothing(r.write(line))
}
