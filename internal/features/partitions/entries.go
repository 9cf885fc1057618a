package partitions

import (
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, partitionVerb, healVerb) }

type entries = entry.Set[Partitions]

const topic = "The platform"

func partitionVerb(set *entries) {
	const group = "sequence of host or sequence of site or sequence of zone or host or site or zone"
	verb := set.Verb(topic, vocab.Entry{
		Name: "partition", Effects: vocab.NeedsProcess | vocab.Controls,
		Help: "Lets nothing pass between two groups until heal. Their transfers fail and their posts are lost, also those under way.",
	})
	hosts := verb.Required("hosts", group, vocab.Unbounded, "one group; a site or a zone stands for all that is in it, stores too")
	others := verb.Required("others", group, vocab.Unbounded, "the other group")

	verb.Acts(func(p *Partitions, call entry.Call) error {
		first, err := p.nodesOf(call.Arg(hosts))
		if err != nil {
			return err
		}
		second, err := p.nodesOf(call.Arg(others))
		if err != nil {
			return err
		}
		return p.Part(first, second, call.Span())
	})
}

func (p *Partitions) nodesOf(group entry.Arg) (nodes []netmodels.Node, err error) {
	kind := group.Node.Type
	if kind.Kind != ir.List && kind.Kind != ir.Family {
		return p.addNodes(nil, group.Value, kind), nil
	}

	members, err := group.Items()
	for _, member := range members {
		nodes = p.addNodes(nodes, member, kind.Elem)
	}
	return nodes, err
}

// addNodes appends a host, or all that is in a site or a zone.
func (p *Partitions) addNodes(nodes []netmodels.Node, member value.Value, kind *ir.Type) []netmodels.Node {
	if kind.Name == "host" {
		return append(nodes, topology.NodeOf(member))
	}

	zone := p.topology.ZoneAt(member)
	for node := zone.First; node < zone.End; node++ {
		nodes = append(nodes, node)
	}
	return nodes
}

func healVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "heal", Effects: vocab.NeedsProcess, Help: "Ends all partitions, if there are any."})

	verb.Acts(func(p *Partitions, call entry.Call) error {
		p.Heal(call.Span())
		return nil
	})
}
