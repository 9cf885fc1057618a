package messages

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

const postBytes = 800 // roughly, with its transfer

// posts are the messages of a run that no sender waits for.
type posts struct {
	loss      float64
	lossDraws *engine.Stream
	counts    counts
	awaited   int // by the run

	// ended have the transfers that have ended at this instant, until the timer hands them over.
	ended    []*post
	handOver engine.Timer
	spare    []*post
}

// A post is one of them. It is used again when it has met its fate.
type post struct {
	transfers.Parcel
	all              *Messages
	serial           int64
	sender, receiver value.Value
	content          value.Value
	at               source.Span
	doomed           bool // to be lost by chance when it arrives
	awaited          bool // by the run

	// It is in the list of those that its receiver expects, unless that has ended.
	expectedBy   *correspondent
	older, newer *post
}

// SetLoss gives the chance that a post is lost.
func (m *Messages) SetLoss(chance float64) {
	m.loss = chance
	if chance > 0 {
		m.lossDraws = m.run.Draws.For("message loss", 0)
		m.run.Draws.Possible = true
	}
}

// Post is that verb. It fills in the request's ends.
func (m *Messages) Post(to, content value.Value, request *transfers.Request, at source.Span) error {
	sender, receiver := m.run.Processes.Current, m.run.Processes.Of(to)
	travels := address(request, sender, receiver)
	if !travels && request.Size > 0 {
		return homelessError(request, sender, receiver)
	}
	err := m.run.Memory.Afford(postBytes)
	if err != nil {
		return err
	}

	p := engine.Reuse(&m.spare)
	message := Message{Sender: sender, Receiver: receiver, Size: request.Size, Value: content, At: at, Posted: true}
	if travels {
		m.run.Machine.Spend(process.HeavySteps)
		p.Owner = p
		err = m.transfers.Dispatch(&p.Parcel, request)
		if err != nil {
			return err
		}
		message.Transfer = &p.Transfer
	}

	p.all = m
	p.serial = m.announce(message)
	p.sender = sender.Handle()
	p.receiver = to
	p.content = content
	p.at = at
	p.doomed = sender != receiver && m.drawLoss()
	m.counts.posted++
	if !travels {
		p.conclude(netmodels.NoFailure)
		return nil
	}

	if receiver.Alive() {
		correspondentOf(receiver).expect(p)
	}
	if !sender.IsService() {
		p.awaited = true
		m.awaited++
		m.run.Processes.Foreground++
	}
	return nil
}

func (m *Messages) drawLoss() bool {
	if m.loss == 0 {
		return false
	}
	m.run.Draws.Made = true
	return m.lossDraws.Uniform() < m.loss
}

// Fire is called when its transfer has ended. The models end those of one instant in any order, so it waits for the others.
func (p *post) Fire() {
	m := p.all
	m.ended = append(m.ended, p)
	if !m.handOver.Pending() {
		m.run.Clock.Set(&m.handOver, m.run.Clock.Now(), engine.Change, (*handOver)(m))
	}
}

// handOver is the messages as that timer sees them.
type handOver Messages

func (h *handOver) Fire() {
	slices.SortFunc(h.ended, func(a, b *post) int { return cmp.Compare(a.serial, b.serial) })
	for _, p := range h.ended {
		p.conclude(p.Failure)
	}
	h.ended = h.ended[:0]
}

func (p *post) conclude(failure netmodels.Failure) {
	m := p.all
	receiver := m.run.Processes.Of(p.receiver)
	fate := arrivalAt(receiver)
	switch {
	case failure != netmodels.NoFailure:
		fate = lossOf(failure)
	case p.doomed:
		fate = LostByChance
	}

	if fate == Delivered {
		m.deliver(receiver, p.content)
	} else {
		m.noteLoss(p.sender, p.receiver, fate)
	}
	m.counts.add(p.serial, fate)
	m.settle(p.serial, fate)
	p.retire()
}

func (p *post) retire() {
	m := p.all
	if p.expectedBy != nil {
		p.expectedBy.forget(p)
	}
	if p.awaited {
		p.awaited = false
		m.awaited--
		m.run.Processes.Foreground--
	}
	p.content = value.Value{}
	m.spare = engine.Append(m.spare, p)
}

// underWay gives the posts that the network carries.
func (m *Messages) underWay(yield func(*post) bool) {
	for _, live := range m.transfers.Live() {
		parcel, isParcel := live.Done.(*transfers.Parcel)
		if !isParcel {
			continue
		}
		p, isPost := parcel.Owner.(*post)
		if isPost && !yield(p) {
			return
		}
	}
}

func (m *Messages) nameOf(handle value.Value) string { return m.run.Processes.Of(handle).Name() }

func (m *Messages) postTable() *kernel.Table {
	oldestFirst := slices.SortedFunc(m.underWay, func(a, b *post) int { return cmp.Compare(a.serial, b.serial) })
	row := func(p *post) []string {
		return []string{m.nameOf(p.sender), m.nameOf(p.receiver), say.Data(p.Size), say.Seconds(p.Asked)}
	}
	return kernel.TableOf(oldestFirst, row, "from", "to", "size", "posted")
}

// postHog points at the line of any one post, which is likely the line that makes most.
func (m *Messages) postHog() quota.Hog {
	hog, count := quota.Hog{Mend: "post does not wait, so post them no faster than their links can carry them, or use send"}, 0
	for p := range m.underWay {
		count++
		hog.Bytes += postBytes + value.Weigh([]value.Value{p.content})
		hog.At = p.at
	}
	hog.What = say.Rounded(count) + " posted messages are under way"
	return hog
}
