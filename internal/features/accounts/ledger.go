package accounts

import (
	"math"

	"github.com/gsl-sim/gsl/internal/batch"
)

const (
	// mostBins, of 16 bytes, are shared by the accounts of one ledger. Beyond that, their bins are widened.
	mostBins    = 1 << 20
	mostDropped = 5
)

// A ledger has an account for each user, or for each group.
type ledger struct {
	noun   string
	nameOf func(*batch.Terms) string
	// byName has all that a job has ended for, though that may have been in the warm-up, or without cores.
	byName  map[string]*account
	bins    int
	dropped uint8
}

func newLedger(noun string, nameOf func(*batch.Terms) string) *ledger {
	return &ledger{noun: noun, nameOf: nameOf, byName: map[string]*account{}}
}

func (l *ledger) open(name string) *account {
	own := l.byName[name]
	if own == nil {
		own = &account{waits: histogram{dropped: l.dropped}}
		l.byName[name] = own
	}
	return own
}

func (l *ledger) add(name string, c charge) {
	own := l.open(name)
	l.bins -= len(own.waits.bins)
	own.add(c)
	l.bins += len(own.waits.bins)

	if l.bins > mostBins && l.dropped < mostDropped {
		l.coarsen()
	}
}

func (l *ledger) coarsen() {
	l.dropped++
	l.bins = 0
	for _, own := range l.byName {
		own.waits.coarsen()
		l.bins += len(own.waits.bins)
	}
}

func (l *ledger) restart() {
	l.bins = 0
	l.dropped = 0
	for _, own := range l.byName {
		*own = account{}
	}
}

// tolerance returns the share by which a percentile may be off.
func (l *ledger) tolerance() float64 { return math.Ldexp(1, int(l.dropped)-finestBits) }

func (l *ledger) figures() map[string]Figures {
	all := map[string]Figures{}
	for name, own := range l.byName {
		if own.jobs > 0 {
			all[name] = own.figures()
		}
	}
	return all
}
