package energy

import (
	"maps"
	"weak"

	"github.com/gsl-sim/gsl/engine"
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// bills are those of the jobs that have had cores.
type bills struct {
	live  map[*grid.Job]*bill
	spare []*bill
	// An ended job's sum is kept for as long as anyone can ask for it.
	ended      map[weak.Pointer[grid.Job]]float64
	keepsEnded bool
	sweepAt    int
}

// A bill is the energy of one job.
type bill struct {
	settled   float64 // by the attempts that are over
	stakes    []stake // of the present one
	computing bool
}

// A stake is what a job has of one host.
type stake struct {
	host    *meter
	held    int
	working float64 // the cores among those that it computes with
	opening float64 // the host's perCore when the job came
}

func (b *bill) joules(now float64) float64 {
	sum := b.settled
	for _, s := range b.stakes {
		sum += float64(s.held) * (s.host.perCore.Area(now) - s.opening)
	}
	return sum
}

func (b *bills) of(job *grid.Job) *bill {
	found := b.live[job]
	if found != nil {
		return found
	}
	if b.live == nil {
		b.live = map[*grid.Job]*bill{}
	}
	b.live[job] = engine.Reuse(&b.spare)
	return b.live[job]
}

func (m *Meters) attemptChanged(job *grid.Job, change batch.Change, shares []backfill.Share) {
	b := m.bills.of(job)
	switch change {
	case batch.TookCores:
		m.takeCores(b, job, shares)
	case batch.BeganComputing:
		m.setComputing(b, true)
	case batch.StoppedComputing:
		m.setComputing(b, false)
	case batch.GaveUpCores:
		m.setComputing(b, false)
		m.giveUpCores(b)
	}
}

func (m *Meters) takeCores(b *bill, job *grid.Job, shares []backfill.Share) {
	held := 0
	for _, share := range shares {
		held += share.Cores
	}
	// A job with hosts to itself holds more cores than it computes with.
	working := float64(job.Cores) / float64(held)

	for _, share := range shares {
		h := m.meter(job.Farm.First + netmodels.Node(share.Host))
		h.heldCores += share.Cores
		m.update(h)
		b.stakes = append(b.stakes, stake{host: h, held: share.Cores, working: working * float64(share.Cores), opening: h.perCore.Area(m.now())})
	}
}

func (m *Meters) setComputing(b *bill, computing bool) {
	if b.computing == computing {
		return
	}
	b.computing = computing
	sign := -1
	if computing {
		sign = 1
	}

	for _, s := range b.stakes {
		h := s.host
		h.computing += sign
		h.jobCores += float64(sign) * s.working
		if h.computing == 0 {
			h.jobCores = 0 // but for rounding
		}
		m.update(h)
	}
}

func (m *Meters) giveUpCores(b *bill) {
	b.settled = b.joules(m.now())
	for _, s := range b.stakes {
		s.host.heldCores -= s.held
		m.update(s.host)
	}
	b.stakes = b.stakes[:0]
}

func (m *Meters) jobEnded(job *grid.Job) {
	all := &m.bills
	b := all.live[job]
	if b == nil || job.Phase() != grid.Ended {
		return
	}
	if all.keepsEnded && b.settled > 0 {
		all.keep(job, b.settled)
	}
	b.settled = 0
	delete(all.live, job)
	all.spare = append(all.spare, b)
}

func (b *bills) keep(job *grid.Job, joules float64) {
	const slack = 4096
	if b.ended == nil {
		b.ended = map[weak.Pointer[grid.Job]]float64{}
	}
	if len(b.ended) > b.sweepAt {
		maps.DeleteFunc(b.ended, func(job weak.Pointer[grid.Job], _ float64) bool { return job.Value() == nil })
		b.sweepAt = 2*len(b.ended) + slack
	}
	b.ended[weak.Make(job)] = joules
}

// OfJob returns a job's energy. It knows an ended job while the hook Ended tells of it, and later if the script may ask.
func (m *Meters) OfJob(job *grid.Job) float64 {
	b := m.bills.live[job]
	switch {
	case b != nil:
		return b.joules(m.now())
	case len(m.bills.ended) == 0:
		return 0
	}
	return m.bills.ended[weak.Make(job)]
}
