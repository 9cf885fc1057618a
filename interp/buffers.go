package interp

import (
	"cmp"
	"math"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

const (
	defaultBufferLimit = 1000
	defaultWindow      = 10_000 // packets
)

// buffering holds the buffers that a script declares, and where it puts them.
type buffering struct {
	buffers     []*netmodels.Buffer
	bufferNames []string
	linkBuffers map[*netmodels.Link][2]*netmodels.Buffer
	nodeBuffers map[netmodels.Node]*netmodels.Buffer
}

// bufferOf returns nil for a key that is absent.
func (r *Run) bufferOf(v value.Value) *netmodels.Buffer {
	if !v.Given() {
		return nil
	}
	return r.buffers[int(v.Num)]
}

func (r *Run) declareBuffer(d declaration) (value.Value, error) {
	number := func(name string) float64 { return d.key(name).Or(0) }
	b := &netmodels.Buffer{
		Limit: int(number("limit")), Loss: number("loss"), ECN: number("ecn") != 0, Fair: d.key("service").Ref.Text == "scfq",
		Min: number("min"), Max: number("max"), Weight: number("weight"), MaxP: number("maxp"), Target: number("target"), Interval: number("interval"),
		Alpha: number("alpha"), Beta: number("beta"), LowestP: number("maxp_low"), HighestP: number("maxp_high"),
	}
	if gentle := d.key("gentle"); gentle.Given() {
		b.Gentle = new(gentle.Num != 0)
	}
	var err error
	switch weight := d.key("weight"); {
	case b.Max > 0 && b.Min >= b.Max:
		err = source.Errorf(d.key("min").node.Span, "min is %v, which is not below the max of %v", b.Min, b.Max).Mendf("keep min below max, as at a third of it")
	case weight.Given() && weight.Num == 0:
		err = source.Errorf(weight.node.Span, "with a weight of 0 the average never moves").Mendf("give a small share, such as 0.002")
	case b.LowestP > b.HighestP:
		err = problem("maxp_low is %v, which is above the maxp_high of %v", b.LowestP, b.HighestP).Mendf("keep maxp_low at or below maxp_high")
	default:
		b.Weights, err = classWeights(d.key("weights"), b.Fair)
	}
	r.buffers, r.bufferNames = append(r.buffers, b), append(r.bufferNames, d.name)
	if b.Loss > 0 {
		r.chance.queues = true
		r.doubts.lossy = append(r.doubts.lossy, d.key("loss"))
	}
	r.declarePolicy(b, d, "policy")
	return value.Number(len(r.buffers) - 1), cmp.Or(err, r.countDeclared())
}

func classWeights(k key, fair bool) (map[string]float64, error) {
	if !k.Given() {
		return nil, nil
	}
	if !fair {
		return nil, source.Errorf(k.node.Span, "weights have no effect where packets are served in order of arrival").Mendf("add service = scfq")
	}
	weights := map[string]float64{}
	for _, class := range k.Ref.Keys() {
		weight := k.Ref.Items[k.Ref.Find(class)].Num
		if weights[class.Ref.Text] = weight; !vocab.Weight.Holds(weight) {
			return nil, source.Place(vocab.Weight.Explain("a class's weight", weight, units.Dim{}), k.node.Span)
		}
	}
	return weights, nil
}

func (r *Run) installBufferPolicy(b *netmodels.Buffer, slot *policySlot) {
	stock := map[string]netmodels.BufferPolicy{"fifo": netmodels.FIFO, "red": netmodels.RED, "ared": netmodels.ARED, "codel": netmodels.CoDel}
	policy, isStock := stock[slot.name.Ref.Text]
	if !isStock || policy == netmodels.RED || policy == netmodels.ARED {
		r.chance.queues = true
	}
	if isStock {
		b.SetPolicy(policy, nil)
		return
	}
	b.SetPolicy(netmodels.CustomPolicy, r.grid.BufferPolicy(policyFor(r, slot, guardBuffer, nil)))
}

func guardBuffer(makePolicy sim.Buffer, run guard) sim.Buffer {
	return func(queue *sim.Queue) func(*sim.Packet) sim.Verdict {
		var judge func(*sim.Packet) sim.Verdict
		if run(func() { judge = makePolicy(queue) }); judge == nil {
			return nil
		}
		var arriving *sim.Packet
		var verdict sim.Verdict
		call := func() { verdict = judge(arriving) } // made once, since it runs for each packet
		return func(packet *sim.Packet) sim.Verdict {
			arriving, verdict = packet, sim.Accept
			run(call)
			return verdict
		}
	}
}

func (r *Run) noteLinkBuffers(d declaration, link *netmodels.Link) error {
	both, back := r.bufferOf(d.key("buffer").Value), d.key("backward_buffer")
	sides := [2]*netmodels.Buffer{cmp.Or(r.bufferOf(d.key("forward_buffer").Value), both), cmp.Or(r.bufferOf(back.Value), both)}
	if link.Spec().Duplex == netmodels.Shared && sides[0] != sides[1] {
		return problem("both directions of a shared link wait in one buffer").Mendf("give it buffer = ..., or make it duplex")
	}
	if sides[0] != nil || sides[1] != nil {
		r.linkBuffers[link] = sides
	}
	return nil
}

// buffersOf returns the buffers that the script gives a link, or else the nodes that its directions start from.
func (r *Run) buffersOf(link *netmodels.Link) [2]*netmodels.Buffer {
	sides := r.linkBuffers[link]
	if len(r.nodeBuffers) == 0 {
		return sides
	}
	if a, b, known := r.model.Ends(link); known {
		sides = [2]*netmodels.Buffer{cmp.Or(sides[0], r.nodeBuffers[a]), cmp.Or(sides[1], r.nodeBuffers[b])}
	}
	if link.Spec().Duplex == netmodels.Shared {
		sides[0] = cmp.Or(sides[0], sides[1])
	}
	return sides
}

func transportOf(v value.Value) netmodels.Transport {
	switch {
	case !v.Given():
		return 0
	case v.Ref.Text == "udp":
		return netmodels.UDP
	}
	return netmodels.TCP
}

func (r *Run) configurePackets(d declaration) error {
	mtu := d.key("mtu")
	if mtu.Num <= netmodels.HeaderSize {
		return source.Errorf(mtu.node.Span, "an mtu of %s leaves no room beside the %d B of headers", figure(mtu.Num, units.Dim{Data: 1}), netmodels.HeaderSize).
			Mendf("give a larger one; Ethernet's is 1500B")
	}
	payload, at := mtu.Num-netmodels.HeaderSize, d.Span
	r.config.Model, r.config.Buffers = netmodels.Packet, r.buffersOf
	r.config.Packets = netmodels.PacketConfig{
		MTU: mtu.Num, Transport: transportOf(d.key("transport").Value), Buffer: cmp.Or(r.bufferOf(d.key("buffer").Value), &netmodels.Buffer{Limit: defaultBufferLimit}),
		Window: min(max(1, math.Floor(d.key("window").Or(defaultWindow*payload)/payload)), netmodels.MaxPackets), InitialWindow: d.key("initial_window").Num,
		Threshold: d.key("ssthresh").Num, MinRTO: d.key("min_rto").Num, InitialRTO: d.key("initial_rto").Num, Retries: int(d.key("retries").Num),
		Timeout: d.key("timeout").Num, Draws: *r.ownStream("packets", 0),
		Overflow: func() {
			r.fail(source.Errorf(at, "%d packets are in the network at once (at %s)", netmodels.MaxPackets, seconds(r.clock.Now())).
				Mendf("lower the limits of the buffers, raise the mtu, or use network flow"))
		},
	}
	r.watchWindows(d)
	return nil
}
