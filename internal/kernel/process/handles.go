package process

import "github.com/gsl-sim/gsl/internal/value"

// A script refers to a process by its index in the table. A spawned one gives its place back when it ends,
// so its handles also have a ticket, which then keeps what scripts can still ask of it.

// The items of such a ticket.
const (
	originItem = iota
	indexItem
	hostItem
)

// Handle returns the value that stands for a process in scripts.
func (p *Process) Handle() value.Value {
	if !p.spawned {
		return value.Number(p.id)
	}
	more := p.extras()
	if more.ticket == nil {
		more.ticket = new(value.Object)
	}
	return value.Value{Num: float64(p.id), Ref: more.ticket}
}

// Of returns what a handle refers to. For a spawned process that has ended, the result is good until the next call.
func (t *Table) Of(handle value.Value) *Process {
	if handle.Ref == nil || handle.Ref.Items == nil {
		return t.all[int(handle.Num)]
	}
	return t.remainsOf(handle.Ref)
}

func (t *Table) remainsOf(ticket *value.Object) *Process {
	p := &t.ended
	p.spawned = true
	p.status = Status(ticket.Tag)
	p.origin = t.origins[int(ticket.Items[originItem].Num)]
	p.index = ticket.Items[indexItem]
	p.host = Host(ticket.Items[hostItem].Num)
	return p
}

func (p *Process) leaveRemains() {
	ticket := p.more.ticket
	if ticket == nil {
		return
	}
	ticket.Tag = int32(p.status)
	ticket.Items = []value.Value{originItem: value.Number(p.origin.number), indexItem: p.index, hostItem: value.Number(p.host)}
	p.more.ticket = nil
}
