package interp

import (
	"maps"
	"strings"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// natives carry out the registry's entries, under these keys:
//
//	"declare host"   a kind
//	"wait"           a verb
//	"len map"        one of a verb's entries, by the first word of its first type
//	"host.speed"     a field, and "host.speed=" to assign it
type natives = map[string]vm.Native

func (r *Run) natives() natives {
	all := natives{}
	for _, table := range []natives{
		r.kindNatives(), r.processNatives(), r.workNatives(), r.outcomeNatives(), r.guaranteeNatives(), r.planNatives(),
		r.platformNatives(), r.directionNatives(), r.zoneNatives(),
		r.siteNatives(), r.storeNatives(), r.fileNatives(), r.jobNatives(), r.policyNatives(),
		r.metricNatives(), r.randomNatives(), r.numberNatives(), r.collectionNatives(),
	} {
		maps.Copy(all, table)
	}
	return all
}

func nativeOf(table natives, entry *vocab.Entry) vm.Native {
	if len(entry.Params) == 0 {
		return table[entry.Name]
	}
	first, _, _ := strings.Cut(entry.Params[0].Type, " ")
	if entry.Topic == "" {
		return table[first+"."+entry.Name]
	}
	if native := table[entry.Name+" "+first]; native != nil {
		return native
	}
	return table[entry.Name]
}

func (r *Run) linker() vm.Linker {
	if r.linkable == nil {
		r.linkable = r.natives()
	}
	table := r.linkable
	return func(n *ir.Node) vm.Native {
		switch n.Op {
		case ir.Invoke:
			if n.Entry.Topic == goTopic {
				r.linked[n.Entry.Name] = true
				return r.callGo
			}
			r.mayDraw = r.mayDraw || n.Entry.Effects&vocab.Draws != 0
			if n.Entry.Name == "bernoulli" {
				return r.tossAt(n.Span, nativeOf(table, n.Entry))
			}
			return nativeOf(table, n.Entry)
		case ir.Assign:
			field := n.Args[0].Entry
			return table[field.Params[0].Type+"."+field.Name+"="]
		case ir.Declare:
			return table["declare "+n.Entry.Name]
		case ir.Activity, ir.Service:
			return r.declareProcess(n)
		case ir.Spawn:
			return r.spawn
		case ir.Connect:
			return r.deferConnection
		case ir.Open:
			return r.openZone
		case ir.Close:
			return r.leaveZone
		case ir.Expect:
			return r.addExpect
		}
		return r.note
	}
}

// query makes a native of a function that cannot fail or block.
func query(answer func(args []value.Value) value.Value) vm.Native {
	return func(_ *vm.Site, args []value.Value) (value.Value, error) { return answer(args), nil }
}

// nothing is the result of a verb that has none.
func nothing(err error) (value.Value, error) { return value.Value{}, err }
