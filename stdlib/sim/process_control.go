package sim

type controller interface {
	Spawn(body func(*Process)) *Process
	SpawnOn(host *Host, body func(*Process)) *Process
	Join(other *Process, timeout *Time) bool
	JoinAny(others []*Process, timeout *Time) *Process
	Kill(*Process)
	Interrupt(*Process) bool
	Interrupted() bool
	State(string)
	Partition(hosts, others []*Host)
	Heal()
}

// Spawn starts a process on the same host. That begins once this one blocks or ends, and is the parameter of its body.
func (p *Process) Spawn(body func(child *Process)) *Process { return p.own().Spawn(body) }

// SpawnOn is Spawn on another host. If that is down, the new process has failed at once.
func (p *Process) SpawnOn(host *Host, body func(child *Process)) *Process {
	return p.own().SpawnOn(host, body)
}

// Join waits for another process to end. It returns false if it is interrupted.
func (p *Process) Join(other *Process) bool { return p.own().Join(other, nil) }

// JoinWithin is Join that gives up after a time.
func (p *Process) JoinWithin(other *Process, timeout Time) bool { return p.own().Join(other, &timeout) }

// JoinAny waits for the first of some processes to end, and returns it. It returns nil if it is interrupted, or if there are none.
func (p *Process) JoinAny(others []*Process) *Process { return p.own().JoinAny(others, nil) }

// JoinAnyWithin is JoinAny that gives up after a time.
func (p *Process) JoinAnyWithin(others []*Process, timeout Time) *Process {
	return p.own().JoinAny(others, &timeout)
}

// Kill ends the process that it is given, and what that is blocked in. The processes that it spawned go on.
func (p *Process) Kill(other *Process) { p.own().Kill(other) }

// Interrupt ends early what another process is blocked in. It returns false, and does nothing, if that is not blocked.
func (p *Process) Interrupt(other *Process) bool { return p.own().Interrupt(other) }

// Interrupted reports whether an interrupt or a preemption ended the last of its methods that could block.
func (p *Process) Interrupted() bool { return p.own().Interrupted() }

// State says what the process is from now on, such as "leader", for pictures, the REPL and the summary.
func (p *Process) State(name string) { p.own().State(name) }

// Partition lets nothing pass between two groups of hosts, until Heal.
func (p *Process) Partition(hosts, others []*Host) { p.own().Partition(hosts, others) }

// Heal ends all partitions.
func (p *Process) Heal() { p.own().Heal() }
