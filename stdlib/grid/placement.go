package grid

import (
	"github.com/gsl-sim/gsl/internal/backfill"
	"github.com/gsl-sim/gsl/stdlib/internal/facts"
	"github.com/gsl-sim/gsl/stdlib/sim"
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
	return f.placeBy(j, func(piece *Job) *host { return f.chooseHost(piece, allowed) })
}

// placeOn fills some hosts in their order.
func (f *Farm) placeOn(j *Job, hosts []*host) bool {
	return f.placeBy(j, func(piece *Job) *host {
		for len(hosts) > 0 && !hosts[0].public.Fits(&piece.public) {
			hosts = hosts[1:]
		}
		if len(hosts) == 0 {
			return nil
		}
		return hosts[0]
	})
}

func (f *Farm) placeBy(j *Job, choose func(piece *Job) *host) bool {
	need, piece := &j.hosts().Need, f.pieceOf(j)
	lastPlaced := f.LastPlaced
	for left := need.Pieces; left > 0; {
		h := choose(piece)
		if h == nil {
			f.unplace(j)
			f.LastPlaced = lastPlaced
			return false
		}

		pieces := 1
		if need.Whole {
			pieces = min(left, max(1, h.Empty.Roomy().Holds(need.Piece)))
		}
		share := need.Share(h.Index, pieces, h.Empty)
		f.take(h, share.Amount)
		f.LastPlaced = h.Index
		j.addShare(share)
		left -= pieces
	}
	return true
}

// pieceOf returns what a placement sees of a job.
func (f *Farm) pieceOf(j *Job) *Job {
	if !j.Spans {
		return j
	}
	amount, piece := j.hosts().Need.Piece, &f.piece
	piece.jobFacts = j.jobFacts
	piece.Cores = amount.Cores
	piece.Memory = amount.Memory
	piece.hosts().GPUs = amount.GPUs
	return piece
}

// chooseHost asks the placement until it names a host that is allowed, or none.
func (f *Farm) chooseHost(piece *Job, allowed *allowance) *host {
	for {
		f.deciding = false
		chosen := f.placement(&piece.public, f.Hosts)
		f.deciding = true

		h := hostBehind(chosen)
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
		f.take(h, rest.Amount)
	}
}

func hostBehind(public *sim.Host) *host { return owner[host]((*facts.Handle[hostFacts])(public)) }

func (j *Job) addShare(share backfill.Share) {
	held := j.shares()
	if len(held) == 0 || held[len(held)-1].Host != share.Host {
		j.hosts().Held = append(held, share)
		return
	}
	last := &held[len(held)-1]
	last.Amount = last.Plus(share.Amount)
}

func (f *Farm) unplace(j *Job) {
	f.giveBack(j.shares())
	j.hosts().Held = j.shares()[:0]
}

func (f *Farm) giveBack(shares []backfill.Share) {
	for _, share := range shares {
		f.take(&f.hosts[share.Host], share.Times(-1))
	}
}
