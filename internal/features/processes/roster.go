package processes

import (
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/say"
)

// A Listed is a process as a person picks it.
type Listed struct {
	*process.Process
	// Pick is its name or, if that may be another's too, its number, as in "#7".
	Pick string
}

// Number returns what picks a process whatever its name is.
func Number(p *process.Process) string { return "#" + strconv.Itoa(p.ID()) }

// Title returns its name, with its number if it needs that.
func (l Listed) Title() string {
	name := l.Name()
	if l.Pick == name {
		return name
	}
	return name + " " + l.Pick
}

// Roster returns the live processes, and the declared ones that have ended.
func (p *Processes) Roster() []Listed {
	var roster []Listed
	users := map[string]int{}
	for _, one := range p.table.All() {
		typed := one.Origin().Node.Type == nil // at the prompt, which declares nothing
		if one.Alive() || !one.Spawned() && !typed {
			name := one.Name()
			roster = append(roster, Listed{one, name})
			users[name]++
		}
	}
	for i, one := range roster {
		if one.Spawned() || users[one.Pick] > 1 {
			roster[i].Pick = Number(one.Process)
		}
	}
	return roster
}

// HostName returns "" for a process that has no host.
func (p *Processes) HostName(one *process.Process) string {
	if one.Host() == process.NoHost {
		return ""
	}
	return p.topology.Model.Name(topology.HostOf(one))
}

func (p *Processes) list() *kernel.Table {
	alive := slices.DeleteFunc(p.Roster(), func(one Listed) bool { return !one.Alive() })
	return kernel.TableOf(alive, p.row, "process", "host", "state", "since", "at")
}

func (p *Processes) row(one Listed) []string {
	state := one.State().Doing
	if one.Status() == process.Suspended {
		state = one.Status().String()
	}
	if one.Label() != "" {
		state = one.Label() + " (" + state + ")"
	}
	return []string{one.Title(), p.HostName(one.Process), state, say.Seconds(one.Since()), one.Where().String()}
}
