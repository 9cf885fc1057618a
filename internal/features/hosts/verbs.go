package hosts

import (
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel/deadlock"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

const topic = "The platform"

func listVerbs(set *entries) {
	listVerb(set, "hosts", "All hosts, without the routers, in the order of their declaration.", (*topology.Topology).Hosts)
	listVerb(set, "routers", "All routers.", (*topology.Topology).Routers)
}

// listVerb makes its list anew only when there are more nodes.
func listVerb(set *entries, name, help string, list func(t *topology.Topology, first, end netmodels.Node) []value.Value) {
	verb := set.Verb(topic, vocab.Entry{Name: name, Result: "list of host", Effects: vocab.ReadsNames, Help: help})

	verb.Answers(func(h *Hosts, _ entry.Call) value.Value {
		kept := h.lists[name]
		if kept.end != h.topology.End() {
			kept = nodeList{h.topology.End(), list(h.topology, 0, h.topology.End())}
			h.lists[name] = kept
		}
		return value.SharedList(kept.items)
	})
}

type nodeList struct {
	end   netmodels.Node
	items []value.Value
}

func hostVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "host", Result: "host", Effects: vocab.ReadsNames, Help: "The host or router with a name."})
	name := verb.Takes("name", "string")

	verb.Does(func(h *Hosts, call entry.Call) (value.Value, error) {
		node, err := h.topology.Model.FindNode(call.Text(name))
		return value.Number(node), err
	})
}

func propertyVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "property", Result: "string or nil", Help: "A property that an imported platform gives a host, or nil."})
	of := verb.Takes("host", "host")
	name := verb.Takes("name", "string")

	verb.Answers(func(h *Hosts, call entry.Call) value.Value {
		return Property(h.topology.Model.Hosts.At(topology.NodeOf(call.Value(of))).Properties, call.Text(name))
	})
}

// Property returns one of those that a platform gives something, or nil.
func Property(properties map[string]string, name string) value.Value {
	if text, found := properties[name]; found {
		return value.String(text)
	}
	return value.Nil()
}

func failureVerbs(set *entries) {
	const controls = vocab.NeedsProcess | vocab.Controls
	stateVerb(set, 0, vocab.Entry{
		Name: "fail", Effects: controls | deadlock.Aborts,
		Help: "Turns off a host, a store or all of a site. Its processes end, and its jobs, computations and transfers fail. Its files are kept.",
	})
	stateVerb(set, 1, vocab.Entry{Name: "restore", Effects: controls, Help: "Turns it on. The services that its failure ended start afresh."})
}

func stateVerb(set *entries, up float64, e vocab.Entry) {
	verb := set.Verb(topic, e)
	target := verb.Takes("host", "host or site or disk or tape or cache")

	verb.Acts(func(h *Hosts, call entry.Call) error {
		first := topology.NodeOf(call.Value(target))
		end := first + 1
		if call.Node(target).Type.Name == "site" {
			end = h.topology.ZoneAt(call.Value(target)).End
		}
		return h.change(first, end, platform.Up, up)
	})
}
