package batch

import (
	"math"

	"github.com/gsl-sim/gsl/internal/slurm"
)

// A Ledger has the core-seconds that each user and each group has used, where a moment loses half its weight in each half-life.
type Ledger struct {
	HalfLife      float64
	users, groups map[string]account
}

type account struct {
	usage, at float64
	cores     int // in use
}

// NewLedger returns an empty one.
func NewLedger(halfLife float64) *Ledger {
	return &Ledger{HalfLife: halfLife, users: map[string]account{}, groups: map[string]account{}}
}

// Add notes that a job has taken cores, or with a negative number has given them up. Times must not go back.
func (l *Ledger) Add(terms *Terms, cores int, now float64) {
	user, group := l.users[terms.User], l.groups[terms.Group]
	l.users[terms.User] = account{l.usage(user, now), now, user.cores + cores}
	l.groups[terms.Group] = account{l.usage(group, now), now, group.cores + cores}
}

// User returns one's usage.
func (l *Ledger) User(name string, now float64) float64 { return l.usage(l.users[name], now) }

// Group returns one's usage.
func (l *Ledger) Group(name string, now float64) float64 { return l.usage(l.groups[name], now) }

func (l *Ledger) usage(a account, now float64) float64 {
	elapsed := now - a.at
	return a.usage*math.Exp2(-elapsed/l.HalfLife) + float64(a.cores)*slurm.Decayed(elapsed, l.HalfLife)
}
