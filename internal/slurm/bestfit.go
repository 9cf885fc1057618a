package slurm

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// A fitter chooses hosts for a job: the tightest row of adjacent hosts that has room, and in it the tightest host.
// If no row has room for all, it takes the largest and goes on with the rest.
type fitter struct {
	empty   []backfill.Amount
	weights []int
	room    []int // in pieces, by host
	rows    []row
	shares  []backfill.Share
}

// A row is adjacent hosts of one weight, each with room for a piece.
type row struct{ first, end, weight, room int }

// bestFit returns nil if the job does not fit. The slice is the fitter's own.
func (f *fitter) bestFit(need *backfill.Need, usable backfill.HostSet, free []backfill.Amount) []backfill.Share {
	room := f.findRows(need, usable, free)
	if room < need.Pieces {
		return nil
	}

	f.shares = f.shares[:0]
	for left := need.Pieces; left > 0; {
		best := 0
		for i := range f.rows {
			if f.rows[i].suitsBetter(&f.rows[best], left) {
				best = i
			}
		}
		left = f.fill(need, &f.rows[best], left)
		f.rows = slices.Delete(f.rows, best, best+1)
	}
	return f.shares
}

func (f *fitter) findRows(need *backfill.Need, usable backfill.HostSet, free []backfill.Amount) (room int) {
	f.rows = f.rows[:0]
	for host := range usable.All() {
		if free[host].Cores < need.Piece.Cores {
			continue
		}
		pieces := need.Room(free[host], f.empty[host])
		if pieces == 0 {
			continue
		}
		f.room[host] = pieces
		room += pieces

		weight := 0
		if f.weights != nil {
			weight = f.weights[host]
		}
		last := len(f.rows) - 1
		if last < 0 || f.rows[last].end != host || f.rows[last].weight != weight {
			f.rows = append(f.rows, row{first: host, weight: weight})
			last++
		}
		f.rows[last].end = host + 1
		f.rows[last].room += pieces
	}
	return room
}

func (r *row) suitsBetter(other *row, pieces int) bool {
	switch {
	case r.weight != other.weight:
		return r.weight < other.weight
	case other.room >= pieces:
		return r.room >= pieces && r.room < other.room
	}
	return r.room > other.room
}

// fill places pieces in a row, and returns how many are left.
func (f *fitter) fill(need *backfill.Need, r *row, left int) int {
	tightest := -1
	for host := r.first; host < r.end; host++ {
		if f.room[host] >= left && (tightest < 0 || f.room[host] < f.room[tightest]) {
			tightest = host
		}
	}

	for host := max(r.first, tightest); host < r.end && left > 0; host++ {
		pieces := min(left, f.room[host])
		f.shares = append(f.shares, need.Share(host, pieces, f.empty[host]))
		left -= pieces
	}
	return left
}
