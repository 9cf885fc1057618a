package links

import (
	"cmp"

	"github.com/gsl-sim/gsl/internal/features/buffers"
	"github.com/gsl-sim/gsl/internal/features/profiles"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

// Feature returns what the package adds to the language.
func Feature() kernel.Feature {
	return kernel.NewFeature(start, linkKind, findingVerbs, failureVerbs, linkFields, directionFields)
}

type entries = entry.Set[Links]

const topic = "The platform"

// DuplexOf returns what a choice of sharing stands for.
func DuplexOf(sharing string) netmodels.Duplex {
	switch sharing {
	case "shared":
		return netmodels.Shared
	case "fatpipe":
		return netmodels.FatPipe
	}
	return netmodels.FullDuplex
}

func linkKind(set *entries) {
	set.Choice("duplex", "Link: each direction has the bandwidth.")
	set.Choice("shared", "Link: both directions draw on one bandwidth.")
	set.Choice("fatpipe", "Link: each flow may have the whole bandwidth.")

	kind := set.Kind(vocab.Entry{
		Name: "link", Form: vocab.Between, Result: "link",
		Help: "Joins two nodes; a zone stands for its gateway. Its forward direction is from a to b.",
	})
	bandwidth := kind.Param(vocab.Param{Name: "bandwidth", Type: "bandwidth", Default: "1Gbps", Bound: vocab.Positive, Varies: true, Help: "what it can carry; a profile may fall to 0"})
	latency := kind.Param(vocab.Param{Name: "latency", Type: "time", Default: "0s", Bound: vocab.NotNegative, Varies: true, Help: "the delay in one direction"})
	sharing := kind.Choice("sharing", "duplex", "who shares the bandwidth", "duplex", "shared", "fatpipe")
	up := profiles.UpKey(&kind.Params)
	backup := kind.Flag("backup", false, "whether routes take it only where they cannot do without, as when another has failed under reroute")
	buffer := buffers.Key(&kind.Params, "buffer", "of each direction")
	forward := buffers.Key(&kind.Params, "forward_buffer", "from a to b, in place of that")
	backward := buffers.Key(&kind.Params, "backward_buffer", "from b to a")

	kind.Declares(func(l *Links, d entry.Declaration) (value.Value, error) {
		bandwidths, errBandwidth := l.profiles.SignalOf(d.Arg(bandwidth))
		latencies, errLatency := l.profiles.SignalOf(d.Arg(latency))
		states, errUp := l.profiles.SignalOf(d.Arg(up))
		err := cmp.Or(errBandwidth, errLatency, errUp)
		if err != nil {
			return value.Value{}, err
		}

		link := l.topology.Model.AddLink("", netmodels.LinkSpec{Bandwidth: bandwidths.Initial, Latency: latencies.Initial, Duplex: DuplexOf(d.Text(sharing))})
		if d.Bool(backup) {
			hidden.Of(link).Backup = true
		}
		l.profiles.Follow(bandwidths, platform.Target{Link: link, Property: platform.Bandwidth}, l)
		l.profiles.Follow(latencies, platform.Target{Link: link, Property: platform.Latency}, l)
		l.profiles.Follow(states, platform.Target{Link: link, Property: platform.Up}, l)
		l.join(link, d.Name == "", d.Span())
		if d.Name != "" {
			err = l.topology.NameLink(link, d.Name, d.Span())
		}

		side := func(own entry.Param) *netmodels.Buffer {
			return cmp.Or(l.buffers.Spec(d.Value(own)), l.buffers.Spec(d.Value(buffer)))
		}
		return value.Number(link.ID()), cmp.Or(err, l.buffers.PutAtLink(link, side(forward), side(backward)))
	})
}

func findingVerbs(set *entries) {
	all := set.Verb(topic, vocab.Entry{Name: "links", Result: "list of link", Effects: vocab.NeedsRun, Help: "All links but those that clusters make on demand."})
	all.Answers(func(l *Links, _ entry.Call) value.Value { return topology.LinkList(l.topology.Model.DeclaredLinks()) })

	one := set.Verb(topic, vocab.Entry{Name: "link", Result: "link", Effects: vocab.ReadsNames, Help: "The link with a name, such as \"a--b\"."})
	name := one.Takes("name", "string")
	one.Does(func(l *Links, call entry.Call) (value.Value, error) { return l.find(call.Text(name)) })
}

func failureVerbs(set *entries) {
	stateVerb(set, "fail", false, "Turns a link off. Its packets are lost. The flows on it fail and routes do not change, unless the network has reroute.")
	stateVerb(set, "restore", true, "Turns a link on.")
}

func stateVerb(set *entries, name string, up bool, help string) {
	verb := set.Verb(topic, vocab.Entry{Name: name, Effects: vocab.NeedsProcess | vocab.Controls, Help: help})
	link := verb.Takes("link", "link")

	verb.Acts(func(l *Links, call entry.Call) error {
		l.setUp(l.topology.Link(call.Value(link)), up)
		return nil
	})
}
