// Package stdlib is the registry of all that scripts can declare and do. The
// checker, gsl doc and the reference page read it; package interp carries it out.
package stdlib

import (
	"slices"

	"github.com/gsl-sim/gsl/lang/vocab"
)

type (
	entries = []*vocab.Entry
	params  = []vocab.Param
)

// Vocabulary returns a new copy of the registry.
func Vocabulary() *vocab.Vocabulary {
	return &vocab.Vocabulary{
		Kinds: slices.Concat(platformKinds(), zoneKinds(), siteKinds(), planKinds(), runKinds()),
		Verbs: slices.Concat(
			topic("Work", workVerbs()), topic("Processes", processVerbs()), topic("The platform", append(platformVerbs(), guaranteeVerbs()...)),
			topic("Jobs", jobVerbs()), topic("Files", fileVerbs()), topic("Disks", diskVerbs()),
			topic("Metrics", metricVerbs()), topic("Random draws", randomVerbs()), topic("Numbers", numberVerbs()),
			topic("Lists, maps and text", collectionVerbs())),
		Fields:  byOwner(slices.Concat(platformFields(), zoneFields(), siteFields(), processFields(), packetFields(), guaranteeFields())),
		Choices: slices.Concat(choices(), packetChoices(), policyChoices()),
		Runs:    "host or site", Ends: "host or zone or site",
		Words: words(),
	}
}

func topic(name string, verbs entries) entries {
	for _, verb := range verbs {
		verb.Topic = name
	}
	return verbs
}

// byOwner brings each object's fields together, where its first one stands.
func byOwner(fields entries) entries {
	first := map[string]int{}
	for i, f := range slices.Backward(fields) {
		first[f.Params[0].Type] = i
	}
	slices.SortStableFunc(fields, func(a, b *vocab.Entry) int { return first[a.Params[0].Type] - first[b.Params[0].Type] })
	return fields
}

func field(owner, name, result, help string) *vocab.Entry {
	return &vocab.Entry{Name: name, Result: result, Help: help, Params: params{{Name: owner, Type: owner}}}
}

func choices() entries {
	return entries{
		{Name: "flow", Help: "Network model: transfers are flows that share the links."},
		{Name: "delay", Help: "Network model: transfers take a time that no other transfer affects."},
		{Name: "maxmin", Help: "Sharing: weighted max-min fairness."},
		{Name: "equal", Help: "Sharing: each link gives each of its n flows bandwidth / n, and what a flow cannot use is lost."},
		{Name: "proportional", Help: "Sharing: the greatest sum of weight * log(rate)."},
		{Name: "cm02", Help: "Sharing: max-min with weights of 1 / latency, as SimGrid's CM02 without window or cross traffic."},
		{Name: "lv08", Help: "Sharing: SimGrid's default model, with its corrections, window and cross traffic."},
		{Name: "if_fits", Help: "Admission: a guarantee is given if every link of the route has its rate spare throughout."},
		{Name: "duplex", Help: "Link: each direction has the bandwidth."},
		{Name: "shared", Help: "Link: both directions draw on one bandwidth."},
		{Name: "fatpipe", Help: "Link: each flow may have the whole bandwidth."},
		{Name: "dijkstra", Help: "Routing: shortest paths, found on demand and cached within a bound."},
		{Name: "floyd", Help: "Routing: the same paths, all kept once found, as in Floyd's table."},
		{Name: "declared", Help: "Routing: only single links and declared routes; nothing is passed on."},
		{Name: "vivaldi", Help: "Routing: latency from coordinates, and no links but each node's upload and download."},
		{Name: "time_shared", Help: "Host: all computations run at once and share the cores by weight."},
		{Name: "space_shared", Help: "Host: a computation waits for free cores and has them to itself."},
	}
}
