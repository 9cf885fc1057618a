// Package features lists the parts of the language. Each is a package in this folder.
package features

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/features/accounts"
	"github.com/gsl-sim/gsl/internal/features/background"
	"github.com/gsl-sim/gsl/internal/features/buffers"
	"github.com/gsl-sim/gsl/internal/features/channels"
	"github.com/gsl-sim/gsl/internal/features/clusters"
	"github.com/gsl-sim/gsl/internal/features/collections"
	"github.com/gsl-sim/gsl/internal/features/compute"
	"github.com/gsl-sim/gsl/internal/features/congestion"
	"github.com/gsl-sim/gsl/internal/features/energy"
	"github.com/gsl-sim/gsl/internal/features/expects"
	"github.com/gsl-sim/gsl/internal/features/files"
	"github.com/gsl-sim/gsl/internal/features/guarantees"
	"github.com/gsl-sim/gsl/internal/features/hosts"
	"github.com/gsl-sim/gsl/internal/features/imports"
	"github.com/gsl-sim/gsl/internal/features/jobs"
	"github.com/gsl-sim/gsl/internal/features/links"
	"github.com/gsl-sim/gsl/internal/features/maths"
	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/internal/features/metrics"
	"github.com/gsl-sim/gsl/internal/features/network"
	"github.com/gsl-sim/gsl/internal/features/outcomes"
	"github.com/gsl-sim/gsl/internal/features/partitions"
	"github.com/gsl-sim/gsl/internal/features/plans"
	"github.com/gsl-sim/gsl/internal/features/processes"
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/features/random"
	"github.com/gsl-sim/gsl/internal/features/reachability"
	"github.com/gsl-sim/gsl/internal/features/replays"
	"github.com/gsl-sim/gsl/internal/features/reservations"
	"github.com/gsl-sim/gsl/internal/features/resources"
	"github.com/gsl-sim/gsl/internal/features/routes"
	"github.com/gsl-sim/gsl/internal/features/settings"
	"github.com/gsl-sim/gsl/internal/features/sites"
	"github.com/gsl-sim/gsl/internal/features/states"
	"github.com/gsl-sim/gsl/internal/features/stores"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/features/workflows"
	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// List returns them all. The reference gives their kinds and fields in this order, and they start in it, each after those that it needs.
func List() []kernel.Feature {
	return []kernel.Feature{
		hosts.Feature(),
		links.Feature(),
		buffers.Feature(),
		routes.Feature(),
		processes.Feature(),
		states.Feature(),
		compute.Feature(),
		transfers.Feature(),
		messages.Feature(),
		partitions.Feature(),
		background.Feature(),
		topology.Feature(),
		clusters.Feature(),
		imports.Feature(),
		world.Feature(),
		jobs.Feature(),
		sites.Feature(),
		reservations.Feature(),
		energy.Feature(),
		accounts.Feature(),
		stores.Feature(),
		files.Feature(),
		resources.Feature(),
		channels.Feature(),
		outcomes.Feature(),
		guarantees.Feature(),
		profiles.Feature(),
		plans.Feature(),
		network.Feature(),
		congestion.Feature(),
		settings.Feature(),
		reachability.Feature(),
		replays.Feature(),
		workflows.Feature(),
		metrics.Feature(),
		random.Feature(),
		maths.Feature(),
		collections.Feature(),
		expects.Feature(),
	}
}

// Registry returns the language that some features make. The reference lists the verbs of any other topic before those of metrics.
func Registry(all []kernel.Feature) *kernel.Registry {
	registry := kernel.NewRegistry(vocab.Vocabulary{Runs: "host or site", Ends: "host or zone or site", Words: words()}, all...)

	ranks := map[string]int{
		"Work": -6, "Processes": -5, "The platform": -4, "Jobs": -3, "Files": -2, "Disks": -1,
		"Metrics": 1, "Random draws": 2, "Numbers": 3, "Lists, maps and text": 4,
	}
	slices.SortStableFunc(registry.Vocabulary.Verbs, func(a, b *vocab.Entry) int { return ranks[a.Topic] - ranks[b.Topic] })
	return registry
}
