// Package partitions is partition and heal, which split the network and join it again.
package partitions

import (
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

const (
	memberBytes    = 50  // roughly, for each node of a group
	partitionBytes = 100 // and for the rest
	mostNamed      = 4   // nodes of a group
)

// Partitions are those of one run.
type Partitions struct {
	run      *kernel.Run
	topology *topology.Topology
	messages *messages.Messages
	standing []standing
	made     int
	bytes    int
}

type standing struct {
	messages.Partition
	since float64
}

func start(run *kernel.Run) *Partitions {
	p := &Partitions{run: run, topology: kernel.State[topology.Topology](run), messages: kernel.State[messages.Messages](run)}
	run.Hooks.Tables.Add(kernel.NamedTable{Name: "partitions", Make: p.table})
	run.Memory.Weigh(p.hog)
	return p
}

// Part is the verb partition. It keeps the groups, and sorts them.
func (p *Partitions) Part(first, second []netmodels.Node, at source.Span) error {
	members := len(first) + len(second)
	bytes := partitionBytes + members*memberBytes
	err := p.run.Memory.Afford(bytes)
	if err != nil {
		return err
	}
	p.run.Machine.Spend(members)

	groups := [2][]netmodels.Node{asSet(first), asSet(second)}
	for _, node := range groups[0] {
		_, inBoth := slices.BinarySearch(groups[1], node)
		if inBoth {
			return say.Errorf("%s is in both groups of this partition", p.topology.Model.Name(node)).
				Mendf("leave it out of one; a host that is in neither reaches both")
		}
	}

	made := messages.Partition{Serial: p.made, Groups: groups, At: at}
	p.made++
	p.bytes += bytes
	p.standing = append(p.standing, standing{made, p.run.Clock.Now()})
	hidden.Of(p.topology.Network).Partition(groups)
	p.tell(made)
	return nil
}

func asSet(nodes []netmodels.Node) []netmodels.Node {
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// Heal is that verb.
func (p *Partitions) Heal(at source.Span) {
	hidden.Of(p.topology.Network).Heal()
	for _, healed := range p.standing {
		healed.Healed = true
		healed.At = at
		p.tell(healed.Partition)
	}
	p.standing = nil
	p.bytes = 0
}

func (p *Partitions) tell(change messages.Partition) {
	for _, tell := range p.messages.Parted {
		tell(change)
	}
}

func (p *Partitions) table() *kernel.Table {
	row := func(s standing) []string {
		return []string{p.names(s.Groups[0]), p.names(s.Groups[1]), say.Seconds(s.since)}
	}
	return kernel.TableOf(p.standing, row, "between", "and", "since")
}

func (p *Partitions) names(group []netmodels.Node) string {
	var names []string
	for _, node := range group[:min(len(group), mostNamed)] {
		names = append(names, p.topology.Model.Name(node))
	}
	if len(group) > mostNamed {
		names = append(names, say.Count(len(group)-mostNamed, "other", "others"))
	}
	return strings.Join(names, ", ")
}

func (p *Partitions) hog() quota.Hog {
	if len(p.standing) == 0 {
		return quota.Hog{}
	}
	latest := p.standing[len(p.standing)-1]
	return quota.Hog{Bytes: p.bytes, What: say.Rounded(len(p.standing)) + " partitions stand at once", Mend: "end the old ones with heal()", At: latest.At}
}
