package files

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func choices(set *entries) {
	set.Choice("best", "Source: the replica that should be quickest, given the load on its store and on the network.")
	set.Choice("closest", "Source: the replica with the least latency, and a disk before any tape.")
	set.Choice("none", "Replication: no copies.")
	set.Choice("everywhere", "Replication: each new file to all sites.")
	set.Choice("on_access", "Replication: a site keeps a copy of what it reads from elsewhere.")
}

func sourceKey() vocab.Param {
	key := entry.ChoiceOf("source", "best", "which replica a read or a copy takes", "best", "closest")
	return policy.Key(key, "Source", "func(file *sim.File, offers []*sim.Offer) *sim.Offer")
}

func (f *Files) installSource(slot *policy.Slot) {
	stock := map[string]sim.Source{"best": sim.Best, "closest": sim.Closest}
	f.grid.Source = policy.Resolve(slot, stock, policy.GuardedChoice)
}

func replicationKey() vocab.Param {
	key := entry.ChoiceOf("replication", "none", "where its files are copied to", "none", "round_robin", "everywhere", "on_access")
	return policy.Key(key, "Replication", "func(event sim.Event, file *sim.File, at *sim.Site, sites []*sim.Site) []*sim.Site")
}

func (d *dataset) installReplication(slot *policy.Slot) {
	stock := map[string]sim.Replication{"none": sim.NoReplication, "round_robin": sim.RoundRobin, "everywhere": sim.Everywhere, "on_access": sim.OnAccess}
	d.Replication = policy.Resolve(slot, stock, guardedReplication)
}

func guardedReplication(decide sim.Replication, guard policy.Guard) sim.Replication {
	return func(event sim.Event, file *sim.File, at *sim.Site, options []*sim.Site) (to []*sim.Site) {
		guard(func() { to = slices.Clone(decide(event, file, at, options)) })
		return to
	}
}
