package slurm

import (
	"cmp"
	"slices"
)

// A fairTree ranks users as Slurm's Fair Tree does where all have one share: the group that has used least comes first, and in it the user who has.
type fairTree struct {
	accounts []*account // in order of rank
	byName   map[accountName]*account
	groups   map[string]*group
	outdated bool
}

type accountName struct{ user, group string }

// An account is one user in one group.
type account struct {
	usage float64 // in core-seconds, at the last update
	since float64 // what it has been charged after that
	group *group
	ahead int // accounts that rank before it
}

type group struct {
	usage float64
}

// account returns that of a user. A new one has used nothing, and outdates the ranks.
func (t *fairTree) account(user, groupName string) *account {
	name := accountName{user, groupName}
	known := t.byName[name]
	if known != nil {
		return known
	}

	if t.byName == nil {
		t.byName = map[accountName]*account{}
		t.groups = map[string]*group{}
	}
	if t.groups[groupName] == nil {
		t.groups[groupName] = new(group)
	}
	added := &account{group: t.groups[groupName]}
	t.byName[name] = added
	t.accounts = append(t.accounts, added)
	t.outdated = true
	return added
}

func (t *fairTree) decay(factor float64) {
	for _, a := range t.accounts {
		a.usage = (a.usage + a.since) * factor
		a.since = 0
	}
}

// rank gives equal accounts one rank, and ranks those of equal groups together.
func (t *fairTree) rank() {
	t.outdated = false
	for _, a := range t.accounts {
		a.group.usage = 0
	}
	for _, a := range t.accounts {
		a.group.usage += a.usage
	}
	slices.SortFunc(t.accounts, lessUsed)

	for i, a := range t.accounts {
		a.ahead = i
		if i > 0 && lessUsed(t.accounts[i-1], a) == 0 {
			a.ahead = t.accounts[i-1].ahead
		}
	}
}

func lessUsed(a, b *account) int {
	if a.group.usage != b.group.usage {
		return cmp.Compare(a.group.usage, b.group.usage)
	}
	return cmp.Compare(a.usage, b.usage)
}

// factor is 1 for the first, and 1 / n for the last of n.
func (t *fairTree) factor(a *account) float64 { return 1 - float64(a.ahead)/float64(len(t.accounts)) }
