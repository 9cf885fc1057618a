package stores

import (
	"github.com/gsl-sim/gsl/internal/features/hosts"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

const topic = "Disks"

func disksVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "disks", Result: "list of disk", Help: "The disks that an imported platform gives a host."})
	host := verb.Takes("host", "host")

	verb.Does(func(s *Stores, call entry.Call) (value.Value, error) {
		return s.disksOf(topology.NodeOf(call.Value(host)))
	})
}

func accessVerbs(set *entries) {
	accessVerb(set, "read", "from", "Reads from a disk where it stands, with no network, and blocks until that ends.")
	accessVerb(set, "write", "to", "Writes to one in the same way. It takes no capacity, as a file would.")
}

func accessVerb(set *entries, name, end, help string) {
	verb := set.Verb(topic, vocab.Entry{Name: name, Result: "outcome", Effects: vocab.NeedsProcess, Help: help})
	size := verb.Required("size", "data", vocab.NotNegative, "how much")
	disk := verb.Takes(end, "disk")

	verb.Does(func(s *Stores, call entry.Call) (value.Value, error) {
		own := s.at(call.Value(disk))
		from, to := grid.Place{Store: own.Store}, grid.Place{Node: own.Node}
		if end == "to" {
			from, to = to, from
		}
		return s.world.Await(call.Span(), func(cause grid.Cause, done func(grid.Failure)) *grid.Errand {
			return s.world.Grid.Move(cause, call.Number(size), 1, netmodels.Service{}, from, to, done)
		})
	})
}

func propertyVerb(set *entries) {
	verb := set.Verb(topic, vocab.Entry{Name: "property", Result: "string or nil", Help: "A property that an imported platform gives a disk, or nil."})
	disk := verb.Takes("disk", "disk")
	name := verb.Takes("name", "string")

	verb.Answers(func(s *Stores, call entry.Call) value.Value {
		return hosts.Property(s.at(call.Value(disk)).Properties, call.Text(name))
	})
}
