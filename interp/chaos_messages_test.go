package interp

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gsl-sim/gsl/internal/features/messages"
	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/netmodels"
)

// Each message carries a number of its own, and each receiver counts those that it has seen before.
const messageChaos = `
network flow { message_loss = 10% }
host h[1..5]
router hub
link l[i in 1..5]: h[i] -- hub { bandwidth = 100kB/s, latency = 50ms }
let made = [0]
let seen = {}
func number() { made[0] += 1; return made[0] }
service node[i in 1..5] on h[i] {
  while true {
    let n = recv()
    if contains(seen, n) { record("twice", 1) }
    seen[n] = true
  }
}
activity talk {
  for _ in 1..150 {
    wait(exponential(50ms))
    let from = choice(h)
    if !from.up { continue }
    let talker = spawn on from {
      for _ in 1..3 { post(choice(node), uniform(0B, 3kB), number()) }
      send(choice(node), 3kB, number())
    }
    if uniform(0, 1) < 0.2 { wait(10ms); kill(talker) }
  }
}
activity failures { for _ in 1..4 { wait(uniform(0s, 3s)); let x = choice(h); fail(x); wait(uniform(0s, 1s)); restore(x) } }
activity cuts { for _ in 1..3 { wait(uniform(0s, 3s)); let x = choice(l); fail(x); wait(uniform(0s, 1s)); restore(x) } }
activity killer { wait(uniform(5s, 8s)); kill(choice(node)) }
activity splits {
  for _ in 1..10 {
    wait(uniform(0s, 1.5s))
    let order = shuffled(hosts())
    partition([order[0], order[1]], [order[2], order[3]])
    if uniform(0, 1) < 0.6 { wait(uniform(0s, 500ms)); heal() }
  }
}
expect count("twice") == 0 && len(seen) >= posts.delivered && posts.under_way == 0
`

// A postOffice follows each message through the hooks, and knows partitions by their plain lists.
type postOffice struct {
	t        *testing.T
	underWay map[int64]*letter
	standing []messages.Partition
	fates    [messages.Fates]int
	ofPosts  map[string]int
}

type letter struct {
	from, to       netmodels.Node
	posted, parted bool
}

func (o *postOffice) separates(l *letter) bool {
	return slices.ContainsFunc(o.standing, func(p messages.Partition) bool {
		between := func(a, b netmodels.Node) bool {
			return slices.Contains(p.Groups[0], a) && slices.Contains(p.Groups[1], b)
		}
		return between(l.from, l.to) || between(l.to, l.from)
	})
}

func (o *postOffice) sent(m messages.Message) {
	l := &letter{from: topology.HostOf(m.Sender), to: topology.HostOf(m.Receiver), posted: m.Posted}
	l.parted = o.separates(l)
	o.underWay[m.Serial] = l
}

func (o *postOffice) parted(p messages.Partition) {
	if p.Healed {
		o.standing = slices.DeleteFunc(o.standing, func(other messages.Partition) bool { return other.Serial == p.Serial })
		return
	}
	o.standing = append(o.standing, p)
	for _, l := range o.underWay {
		l.parted = l.parted || o.separates(l)
	}
}

func (o *postOffice) settled(serial int64, fate messages.Fate) {
	l := o.underWay[serial]
	if l == nil {
		o.t.Fatalf("message %d is %v, but was not under way", serial, fate)
	}
	delete(o.underWay, serial)

	arrived := fate == messages.Delivered || fate == messages.Dropped
	if arrived && l.parted || fate == messages.LostToPartition && !l.parted || fate == messages.GivenUp && l.posted {
		o.t.Errorf("message %d is %v: %+v", serial, fate, *l)
	}
	o.fates[fate]++
	if l.posted {
		o.ofPosts[[...]string{"delivered", "lost_by_chance", "lost_to_partition", "lost_to_failure", "", "dropped"}[fate]]++
	}
}

func (o *postOffice) follow(scenario *Scenario, seed uint64) {
	made, err := scenario.NewRun(o.t.Context(), Options{Seed: &seed})
	if err != nil {
		o.t.Fatal(err)
	}
	o.underWay = map[int64]*letter{}
	o.standing = nil
	o.ofPosts = map[string]int{}
	hooks := kernel.State[messages.Messages](made.core())
	hooks.Sent.Add(o.sent)
	hooks.Settled.Add(o.settled)
	hooks.Parted.Add(o.parted)

	result, err := made.Execute(o.t.Context())
	if err != nil || len(o.underWay) > 0 {
		o.t.Fatalf("seed %d: %d messages have no fate: %v", seed, len(o.underWay), err)
	}
	figures := map[string]int{}
	for _, f := range result.Figures {
		if f.Value > 0 && f.Name != "posted" && f.Name != "lost" {
			figures[f.Name] = int(f.Value)
		}
	}
	difference := cmp.Diff(o.ofPosts, figures)
	if difference != "" {
		o.t.Errorf("seed %d: the figures are not what the hooks told:\n%s", seed, difference)
	}
}

func TestEveryMessageHasOneFateAndNoneCrossesAPartition(t *testing.T) {
	for _, network := range []string{"flow {", "flow { congestion = cubic, reroute = 200ms,", "delay {", "delay { gap = 1ms,", "packet {", "packet { transport = udp,"} {
		scenario := withChanges(t, messageChaos, "flow {", network)
		office := postOffice{t: t}
		for seed := range uint64(15) {
			office.follow(scenario, seed)
		}
		if slices.Min(office.fates[:]) < 20 {
			t.Errorf("the runs under %s} are too tame: their fates are %v", network, office.fates)
		}
	}
}

func TestMessageLossIsRandomAndLeavesOtherDraws(t *testing.T) {
	const script = `
network flow { message_loss = 0% }
service sink { while true { recv() } }
activity { for _ in 1..100 { post(sink, 0B); record("draw", uniform(0, 1)) } }`
	run := func(pairs ...string) *Result {
		made, err := withChanges(t, script, pairs...).NewRun(t.Context(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		result, err := made.Execute(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return result
	}

	if run().Metrics["draw"].Sum != run("0%", "50%").Metrics["draw"].Sum {
		t.Error("the loss has changed the draws of a process")
	}
	if run("uniform(0, 1)", "1").Random || !run("uniform(0, 1)", "1", "0%", "50%").Random {
		t.Error("a run with no other draw must be random just if it has a loss")
	}
}
