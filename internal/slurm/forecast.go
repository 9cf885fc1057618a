package slurm

import (
	"math"
	"math/bits"

	"github.com/gsl-sim/gsl/internal/backfill"
)

// A forecast says when the running jobs will have left room for another.
type forecast struct {
	rules *Rules
	hosts *usage
	now   float64

	releases []release // in the order that they are due, as far as anyone has looked
	listed   int       // running jobs that those are of

	swept freeCores // after so many of the releases
	next  int

	// After willRun: the hosts that have room at the job's start, and what those have free.
	roomy backfill.HostSet
	free  []backfill.Amount
	room  []int
}

type release struct {
	due float64
	backfill.Share
}

func newForecast(rules *Rules, hosts int) forecast {
	return forecast{rules: rules, roomy: backfill.NoHosts(hosts), free: make([]backfill.Amount, hosts), room: make([]int, hosts)}
}

// outdate says that the running jobs have changed.
func (f *forecast) outdate() {
	f.releases = f.releases[:0]
	f.listed = 0
}

// begin takes the sweep back to the present.
func (f *forecast) begin(hosts *usage, now float64) {
	f.hosts = hosts
	f.now = now
	f.swept.become(&hosts.cores)
	f.next = 0
}

func (f *forecast) listUpTo(time float64) {
	for running := f.hosts.running; f.listed < len(running) && running[f.listed].due <= time; f.listed++ {
		job := running[f.listed]
		for _, share := range job.shares {
			f.releases = append(f.releases, release{job.due, share})
		}
	}
}

// sweep frees the cores that are due by a time.
func (f *forecast) sweep(time float64) {
	f.listUpTo(time)
	next, byHost, hosts, all := f.next, f.swept.byHost, f.swept.hosts, f.swept.all
	for releases := f.releases; next < len(releases) && releases[next].due <= time; next++ {
		r := &releases[next]
		byHost[r.Host] += r.Cores
		all += r.Cores
		hosts.Add(r.Host)
	}
	f.next = next
	f.swept.all = all
}

// hasCoresBy errs towards yes about whether a job fits on some hosts by a time. The times must not go back.
func (f *forecast) hasCoresBy(job *Job, usable backfill.HostSet, time float64) bool {
	if time == never() {
		return true
	}
	f.sweep(time)

	lacking := job.cores()
	if lacking > f.swept.all {
		return false
	}
	for w, word := range usable {
		for word &= f.swept.hosts[w]; word != 0 && lacking > 0; word &= word - 1 {
			cores := f.swept.byHost[w<<6+bits.TrailingZeros64(word)]
			if cores >= job.Piece.Cores {
				lacking -= cores
			}
		}
	}
	return lacking <= 0
}

// willRun returns when some hosts will have room for a job. Running jobs are freed in batches, and it starts when the last of its batch ends.
func (f *forecast) willRun(job *Job, usable backfill.HostSet) float64 {
	clear(f.roomy)
	lacking := job.Pieces
	for host := range usable.All() {
		f.free[host] = f.hosts.free[host]
		f.room[host] = 0
		if f.free[host].Cores >= job.Piece.Cores {
			lacking -= f.recount(job, host)
		}
	}
	if lacking <= 0 {
		return f.now
	}

	first, last, batchEnd := never(), never(), never()
	f.listUpTo(never())
	releases := f.releases
	for i := 0; i < len(releases) && releases[i].due <= batchEnd; i++ {
		r := &releases[i]
		if !usable.Has(r.Host) {
			continue
		}
		f.free[r.Host] = f.free[r.Host].Plus(r.Amount)
		last = r.due
		if first == never() {
			first = last
		}
		if f.free[r.Host].Cores < job.Piece.Cores {
			continue
		}

		lacking -= f.recount(job, r.Host)
		if lacking <= 0 && batchEnd == never() {
			batchEnd = f.rules.batchEnd(first, last)
		}
	}
	if lacking > 0 {
		return never()
	}
	return max(last, math.Nextafter(f.now, never()))
}

// recount returns the room that a host has gained for a job.
func (f *forecast) recount(job *Job, host int) (gained int) {
	room := job.Room(f.free[host], f.hosts.empty[host])
	gained = room - f.room[host]
	f.room[host] = room
	if room > 0 {
		f.roomy.Add(host)
	}
	return gained
}
