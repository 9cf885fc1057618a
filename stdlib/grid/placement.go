package grid

import (
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
)

func (j *Job) hosts() *facts.JobHosts { return facts.HostsOf(&j.jobFacts) }

func (j *Job) shares() []backfill.Share { return j.hosts().Held }

// place finds a job its shares: all of them, or none.
// If the placement will take none of the hosts that the scheduler has left the job, it has the last word.
func (f *Farm) place(j *Job) bool {
	room := j.hosts().Room
	if room != nil {
		placed := f.placeWithin(j, &allowance{room: room, taken: map[*host]int{}})
		if placed {
			return true
		}
	}
	return f.placeWithin(j, nil)
}

// An allowance keeps a job off the hosts that are promised to others. To the placement, those then look full.
type allowance struct {
	room   func(host int) int
	taken  map[*host]int // pieces
	hidden []backfill.Share
}

func (f *Farm) placeWithin(j *Job, allowed *allowance) bool {
	if allowed != nil {
		defer func() { f.giveBack(allowed.hidden) }()
	}

	piece, pieces := j, 1
	if j.Spans {
		piece, pieces = &f.piece, j.Cores
		piece.jobFacts = j.jobFacts
		piece.Cores = 1
		piece.Memory = j.Memory / float64(j.Cores)
	}

	lastPlaced := f.LastPlaced
	for range pieces {
		h := f.chooseHost(piece, allowed)
		if h == nil {
			f.unplace(j)
			f.LastPlaced = lastPlaced
			return false
		}
		f.take(h, piece.Cores, piece.Memory)
		f.LastPlaced = h.Index
		j.addShare(h, piece)
	}
	return true
}

// chooseHost asks the placement until it names a host that is allowed, or none.
func (f *Farm) chooseHost(piece *Job, allowed *allowance) *host {
	for {
		f.deciding = false
		chosen := f.placement(&piece.public, f.Hosts)
		f.deciding = true

		h := owner[host]((*facts.Handle[hostFacts])(chosen))
		switch {
		case chosen == nil:
			return nil
		case h == nil || h.Farm != &f.public || !chosen.Fits(&piece.public):
			if allowed == nil || len(allowed.hidden) == 0 {
				f.grid.blame(f.placedAt, "placement", "chose %v, which is not a host of %s with room for job %d", chosen, f.Name, piece.ID)
			}
			return nil
		case allowed == nil:
			return h
		case allowed.taken[h] < allowed.room(h.Index):
			allowed.taken[h]++
			return h
		}

		rest := backfill.Share{Host: h.Index, Amount: backfill.Amount{Cores: h.Cores - h.Used}}
		allowed.hidden = append(allowed.hidden, rest)
		f.take(h, rest.Cores, 0)
	}
}

func (j *Job) addShare(h *host, piece *Job) {
	held := j.shares()
	if len(held) == 0 || held[len(held)-1].Host != h.Index {
		held = append(held, backfill.Share{Host: h.Index})
	}
	last := &held[len(held)-1]
	last.Cores += piece.Cores
	last.Memory += piece.Memory
	j.hosts().Held = held
}

func (f *Farm) unplace(j *Job) {
	f.giveBack(j.shares())
	j.hosts().Held = j.shares()[:0]
}

func (f *Farm) giveBack(shares []backfill.Share) {
	for _, share := range shares {
		f.take(&f.hosts[share.Host], -share.Cores, -share.Memory)
	}
}
