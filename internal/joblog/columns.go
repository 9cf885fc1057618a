package joblog

import (
	"maps"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/source"
)

// Columns are what a script says of a table. It gives one of the two, or neither.
type Columns struct {
	ByRole   map[string]string // the heading that holds "submit" and so on; an empty one leaves that out
	Headings []string          // of a file that has none, in order
}

// Given reports whether the script says anything.
func (c Columns) Given() bool { return c.ByRole != nil || c.Headings != nil }

// Check returns an error, with no place, unless each role exists.
func (c Columns) Check() error {
	for _, role := range slices.Sorted(maps.Keys(c.ByRole)) {
		if !slices.Contains(roleNames(), role) {
			return say.Errorf("columns cannot name %q: it knows %s", role, source.List(roleNames(), "and")).
				Mendf(`put one of those first and the file's heading second, as in {"submit": "submit_time"}`).Suggest(role, roleNames())
		}
	}
	if c.Headings != nil && len(c.Headings) == 0 {
		return say.Errorf("columns is an empty list").Mendf("list the file's headings in order, or remove it")
	}
	return nil
}

// A role is what a column says of a job.
type role uint8

const (
	idRole role = iota
	submitRole
	runtimeRole
	limitRole
	coresRole
	gpusRole
	memoryRole
	userRole
	groupRole
	nameRole
	partitionRole
	hostsRole
	startRole
	endRole
	waitRole

	// The rest are only sacct's.
	rawIDRole
	eligibleRole
	stateRole
	clusterRole
	nodeListRole
	askedCoresRole
	allocTRESRole
	reqTRESRole
	allocGRESRole
	reqGRESRole

	roles
	tableRoles = rawIDRole
)

// roleNames are those that scripts use, by role.
func roleNames() []string {
	return []string{"id", "submit", "runtime", "limit", "cores", "gpus", "memory", "user", "group", "name", "partition", "hosts", "start", "end", "wait"}
}

// places has the index of the column for each role, or absent.
type places [roles]int

const absent = -1

func noPlaces() (p places) {
	for i := range p {
		p[i] = absent
	}
	return p
}

func (p *places) has(oneOf ...role) bool {
	for _, one := range oneOf {
		if p[one] != absent {
			return true
		}
	}
	return false
}

// lacks returns which of the three things that every job needs have no column, by the names of each.
func (p *places) lacks(submit, runtime, size string) (missing []string) {
	if !p.has(submitRole) {
		missing = append(missing, submit)
	}
	if !p.has(runtimeRole) && (!p.has(startRole) || !p.has(endRole)) {
		missing = append(missing, runtime)
	}
	if !p.has(coresRole, gpusRole, hostsRole, askedCoresRole, allocTRESRole, reqTRESRole) {
		missing = append(missing, size)
	}
	return missing
}

// listHeadings leaves room in a message for what follows.
func listHeadings(headings []string) string {
	const most = 330 // bytes
	text := strings.Join(slices.DeleteFunc(slices.Clone(headings), func(h string) bool { return h == "" }), ", ")
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "..."
	}
	return text
}
