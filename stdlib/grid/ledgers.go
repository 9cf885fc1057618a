package grid

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
)

// mostHalfLives keeps a scheduler that makes a new one at each call from filling the memory.
const mostHalfLives = 16

// ledger returns the one for a half-life. A new one has the jobs that are running, from their starts.
func (f *Farm) ledger(halfLife float64) *batch.Ledger {
	for _, ledger := range f.ledgers {
		if ledger.HalfLife == halfLife {
			return ledger
		}
	}
	if !(halfLife > 0) {
		panic(misuse(fmt.Sprintf("a half-life must be more than 0, and this is %v", halfLife), "give one in seconds, or math.Inf(1) for usage that does not decay"))
	}
	if len(f.ledgers) == mostHalfLives {
		panic(misuse(fmt.Sprintf("usage is asked for with more than %d half-lives", mostHalfLives), "keep to the same few at each call"))
	}

	ledger := batch.NewLedger(halfLife)
	for _, j := range f.runningByStart() {
		ledger.Add(j.terms(), j.hosts().Cores, j.Started)
	}
	f.ledgers = append(f.ledgers, ledger)
	return ledger
}

func (f *Farm) runningByStart() []*Job {
	running := make([]*Job, 0, f.running())
	for public := range facts.RunningOn(&f.farmFacts) {
		running = append(running, jobBehind(public))
	}
	slices.SortStableFunc(running, func(a, b *Job) int { return cmp.Compare(a.Started, b.Started) })
	return running
}
