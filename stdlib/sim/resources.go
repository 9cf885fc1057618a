package sim

import "github.com/gsl-sim/gsl/stdlib/internal/facts"

// A Resource is a number of units that processes acquire and release, with a queue.
type Resource facts.Handle[struct{}]

// A Claim is what a process asks of a resource. The zero value asks for one unit.
type Claim struct {
	Units    int     // 0 stands for 1
	Priority float64 // higher ones go first
	Preempt  bool    // whether to take units from holders of lower priority
}

// A Usage says how the use of a resource has ended.
type Usage struct {
	Done      bool
	Reason    string // why it was not done: "interrupted" or "timeout"
	Duration  Time   // with all its waits
	Remaining Time   // of the time that was asked for
}

type claimant interface {
	Acquire(resource *Resource, claim Claim, timeout *Time) bool
	Use(resource *Resource, time Time, claim Claim, timeout *Time) Usage
	Release(resource *Resource, units int)
	Held(*Resource) int
	SetCapacity(resource *Resource, units int)
}

type resource interface {
	ResourceName() string
	Capacity() int
	Waiting() int
}

func (r *Resource) own() resource { return behind[resource]((*facts.Handle[struct{}])(r)) }

// Name returns the one that the script gave it.
func (r *Resource) Name() string { return r.own().ResourceName() }

func (r *Resource) String() string { return r.Name() }

// Capacity returns its number of units.
func (r *Resource) Capacity() int { return r.own().Capacity() }

// Waiting counts the processes in its queue.
func (r *Resource) Waiting() int { return r.own().Waiting() }

// Acquire queues for units of a resource. It returns false, with none taken, if it is interrupted.
// A process that later loses them to a preemption is interrupted.
func (p *Process) Acquire(resource *Resource, claim Claim) bool {
	return p.own().Acquire(resource, claim, nil)
}

// AcquireWithin is Acquire that gives up after a time.
func (p *Process) AcquireWithin(resource *Resource, claim Claim, timeout Time) bool {
	return p.own().Acquire(resource, claim, &timeout)
}

// Release gives back units that the process holds. One that ends gives back all of its own.
func (p *Process) Release(resource *Resource, units int) { p.own().Release(resource, units) }

// Held returns the units of a resource that the process holds. After a preemption that is 0.
func (p *Process) Held(resource *Resource) int { return p.own().Held(resource) }

// Use acquires units, keeps them for a time, and releases them. If it is preempted, it queues again for the time that is left.
func (p *Process) Use(resource *Resource, time Time, claim Claim) Usage {
	return p.own().Use(resource, time, claim, nil)
}

// UseWithin is Use that gives up if it has not first got the units after a time.
func (p *Process) UseWithin(resource *Resource, time Time, claim Claim, timeout Time) Usage {
	return p.own().Use(resource, time, claim, &timeout)
}

// SetCapacity changes a resource's number of units. Those in use are not taken away.
func (p *Process) SetCapacity(resource *Resource, units int) { p.own().SetCapacity(resource, units) }
