package process

import (
	"github.com/gsl-sim/gsl/internal/kernel/quota"
	"github.com/gsl-sim/gsl/internal/say"
)

// What one of each takes, roughly, in bytes.
const (
	processBytes = 350
	pointerBytes = 8
	RoutineBytes = 20_000
)

// affordProcess announces the doubling of the table.
func (t *Table) affordProcess() error {
	if len(t.all) < cap(t.all) || len(t.spare) > 0 {
		return nil
	}
	return t.Memory.Afford(2 * pointerBytes * len(t.all))
}

// A crowd is the processes that do one thing.
type crowd struct {
	origin  *Origin
	waitFor string
	inGo    bool
}

func crowdOf(p *Process) crowd {
	state := p.State()
	switch {
	case p.InRoutine():
		return crowd{inGo: true}
	case state.Shared:
		return crowd{waitFor: state.Crowd}
	}
	return crowd{origin: p.origin, waitFor: state.Crowd}
}

func (c crowd) doing() string {
	switch {
	case c.inGo:
		return "are in Go code"
	case c.waitFor == "":
		return "are ready to run"
	}
	return "wait for " + c.waitFor
}

// hog weighs the largest crowd, once any process has had a turn.
func (t *Table) hog() quota.Hog {
	sizes := map[crowd]int{}
	var member *Process
	most := 0
	for _, p := range t.all {
		if t.Current == nil || !p.Alive() || p.origin == nil {
			continue
		}
		c := crowdOf(p)
		sizes[c]++
		each := processBytes + p.thread.Bytes()
		if c.inGo {
			each += RoutineBytes
		}
		if sizes[c]*each > most {
			most = sizes[c] * each
			member = p
		}
	}
	if member == nil {
		return quota.Hog{}
	}

	largest := crowdOf(member)
	hog := quota.Hog{Bytes: most, What: say.Rounded(sizes[largest]) + " processes " + largest.doing(), Mend: "start them no faster than they end"}
	if largest.inGo {
		hog.Mend = "write their loop in the script, and call Go for its steps"
	}
	if member.thread.Bytes() > RoutineBytes {
		hog.What += ", each deep in calls"
		hog.Mend = "use a loop in place of a func that calls itself"
	}
	if member.Blocked() {
		hog.At = member.Where()
	}
	return hog
}
