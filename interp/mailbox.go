package interp

import (
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/vm"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

func (r *Run) send(site *vm.Site, args []value.Value) (value.Value, error) {
	receiver, size, message := r.process(args[0]), args[1].Num, value.Empty()
	if args[2].Given() {
		var err error
		if message, err = r.machine.Copy(args[2]); err != nil {
			return nothing(err)
		}
	}
	from, to := r.current.host, receiver.host
	if from != netmodels.NoNode && to != netmodels.NoNode {
		if err := r.checkTransport(site, args, 5); err != nil {
			return nothing(err)
		}
		t := r.newTransfer(from, to, size, args[3].Num, serviceOf(args[4], args[5]))
		t.receiver, t.message = args[0], message
		return r.await(t)
	}
	if size > 0 {
		homeless := receiver
		if from == netmodels.NoNode {
			homeless = r.current
		}
		return nothing(source.Errorf(site.Node.Span, "%s has no host, so no data can travel from or to it", homeless.name()).
			Mendf("place it with on HOST, or send 0B, which arrives at once"))
	}
	r.deliver(receiver, message)
	r.current.since, r.current.interrupted = r.clock.Now(), false
	return r.outcome(r.current, grid.NoFailure), nil
}

// deliver puts a message into a mailbox. One for a process that has ended is dropped.
func (r *Run) deliver(p *process, message value.Value) {
	if p.blocked == receiving {
		r.wake(p, message)
	} else if p.alive() && r.mayTake(value.Growth(p.extras().mail)) {
		p.extras().mail = append(p.extras().mail, message)
	}
}

func (p *process) messages() int {
	if p.more == nil {
		return 0
	}
	return len(p.more.mail) - p.more.read
}

func (r *Run) recv(_ *vm.Site, args []value.Value) (value.Value, error) {
	p := r.current
	if p.messages() == 0 {
		return r.block(receiving, nil, args[0], value.Nil())
	}
	box := p.more
	message := box.mail[box.read]
	if box.read++; box.read*2 >= len(box.mail) {
		left := copy(box.mail, box.mail[box.read:])
		clear(box.mail[left:])
		box.mail, box.read = box.mail[:left], 0
	}
	p.interrupted = false
	return message, nil
}
