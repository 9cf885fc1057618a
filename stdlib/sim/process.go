package sim

import "github.com/gsl-sim/gsl/stdlib/internal/facts"

// A Process is an activity, a service or a spawned process. A function whose
// first parameter is a *Process runs in the process that calls it, and may
// block in the methods that take time. Those are for that process alone.
type Process facts.Handle[struct{}]

// An Outcome says how something that takes time has ended.
type Outcome struct {
	Done     bool
	Reason   string // why it was not done
	Duration Time
	// Delivered is the data of a transfer, a fetch or a message that has arrived, whether it is done or not.
	Delivered Data
	// Remaining is the work of a computation that was not done.
	Remaining Work
}

// A Request describes a job, as the parameters of the script's submit do. Only Work is needed.
type Request struct {
	Work                  Work
	To                    *Site
	Cores                 int // 0 stands for 1
	Spans                 bool
	Memory                Data
	Priority              float64
	Estimate              Time // 0 for the time of the work on the farm's slowest cores
	Inputs, Outputs       []*File
	InputSize, OutputSize Data
	Retries               int
}

type process interface {
	inhabitant
	controller
	correspondent
	claimant
	Name() string
	Host() *Host
	Wait(Time) bool
	Compute(Work) Outcome
	Transfer(size Data, to *Host, retries int, after Time) Outcome
	Fetch(*File) Outcome
	FetchWithRetries(file *File, retries int, after Time) Outcome
	Submit(Request) Outcome
	Send(*Process, Data, float64) Outcome
	Recv(timeout *Time) (float64, bool)
}

func (p *Process) own() process { return behind[process]((*facts.Handle[struct{}])(p)) }

// World returns the run.
func (p *Process) World() *World { return p.own().World() }

// Name returns a name such as "worker[3]".
func (p *Process) Name() string { return p.own().Name() }

func (p *Process) String() string { return p.Name() }

// Host returns where it runs, or nil.
func (p *Process) Host() *Host { return p.own().Host() }

// Wait lets time pass. It returns false if it is interrupted.
func (p *Process) Wait(time Time) bool { return p.own().Wait(time) }

// Compute does work on one core of the process's host.
func (p *Process) Compute(work Work) Outcome { return p.own().Compute(work) }

// Transfer moves data from the process's host to another.
func (p *Process) Transfer(size Data, to *Host) Outcome { return p.own().Transfer(size, to, 0, 0) }

// TransferWithRetries is Transfer that goes on from where a failure stopped it, so many times at most, each after a pause.
func (p *Process) TransferWithRetries(size Data, to *Host, retries int, after Time) Outcome {
	return p.own().Transfer(size, to, retries, after)
}

// Fetch reads a file to the process's host.
func (p *Process) Fetch(file *File) Outcome { return p.own().Fetch(file) }

// FetchWithRetries is Fetch that goes on in the same way. The copies that it starts have those retries too, in place of their dataset's.
func (p *Process) FetchWithRetries(file *File, retries int, after Time) Outcome {
	return p.own().FetchWithRetries(file, retries, after)
}

// Submit submits a job, and waits for its end.
func (p *Process) Submit(job Request) Outcome { return p.own().Submit(job) }

// Send moves a number into another process's mailbox. SendMessage moves more.
func (p *Process) Send(to *Process, size Data, value float64) Outcome {
	return p.own().Send(to, size, value)
}

// Recv takes the oldest message, or waits for one. It is not ok after an interrupt. A message with no value gives 0.
func (p *Process) Recv() (value float64, ok bool) { return p.own().Recv(nil) }

// RecvWithin is Recv that gives up after a time.
func (p *Process) RecvWithin(timeout Time) (value float64, ok bool) { return p.own().Recv(&timeout) }
