package partitions

import (
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature { return kernel.NewFeature(start, partitionVerb, healVerb) }

type entries = entry.Set[Partitions]

const topic = "The platform"

func partitionVerb(set *entries) {
	const group = "sequence of host or host or site or zone"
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
	switch {
	case group.Node.Type.Kind == ir.List || group.Node.Type.Kind == ir.Family:
		items, err := group.Items()
		for _, item := range items {
			nodes = append(nodes, topology.NodeOf(item))
		}
		return nodes, err
	case group.Node.Type.Name == "host":
		return []netmodels.Node{topology.NodeOf(group.Value)}, nil
	}

	zone := p.topology.ZoneAt(group.Value)
	for node := zone.First; node < zone.End; node++ {
		nodes = append(nodes, node)
	}
	return nodes, nil
}

func healVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "heal", Effects: vocab.NeedsProcess, Help: "Ends all partitions, if there are any."})

	verb.Acts(func(p *Partitions, call entry.Call) error {
		p.Heal(call.Span())
		return nil
	})
}
