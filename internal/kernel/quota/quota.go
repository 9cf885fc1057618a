// Package quota keeps a run within the memory that it may have, and says what has filled that.
package quota

import (
	"github.com/gsl-sim/gsl/internal/memory"
	"github.com/gsl-sim/gsl/lang/source"
)

const (
	// checkGap is how many bytes may be announced between two checks of the memory.
	checkGap = 1 << 20
	// plainShare of the memory must be in one thing for it to be named.
	plainShare = 0.1
	// What grows by no more than this is better known by its name than as one large block.
	mostGrowth = 2.5
)

// A Quota is that of one run.
type Quota struct {
	guard     *memory.Guard // nil unless the context has one, as those of the command do
	unchecked int           // bytes
	refuse    func(error)
	hogs      []func() Hog
	suspect   Hog
	// Unnamed, while it is set, says what a run holds in which nothing stands out.
	Unnamed func() Hog
}

// A Hog is something that may have filled the memory. Looking for one must take next to none itself.
type Hog struct {
	Bytes      int // roughly
	What, Mend string
	At         source.Span // if there is a place to show
}

// New takes the way to end the run when MayTake says no.
func New(guard *memory.Guard, refuse func(error)) *Quota { return &Quota{guard: guard, refuse: refuse} }

// Weigh adds something to look at when the memory is full.
func (q *Quota) Weigh(hog func() Hog) { q.hogs = append(q.hogs, hog) }

// Suspect names something that cannot be weighed, to blame if nothing else stands out. The first such counts.
func (q *Quota) Suspect(what, mend string) {
	if q.suspect.What == "" {
		q.suspect = Hog{What: what, Mend: mend}
	}
}

// Afford is called before memory is taken in amounts that the script chooses. The heartbeat sees to the rest.
func (q *Quota) Afford(bytes int) error {
	q.unchecked += bytes
	if q.unchecked < checkGap {
		return nil
	}
	return q.Check(bytes)
}

// MayTake is Afford for those who have no error to return. A refusal fails the run.
func (q *Quota) MayTake(bytes int) bool {
	err := q.Afford(bytes)
	if err != nil {
		q.refuse(err)
	}
	return err == nil
}

// HasRoom is for what the run can do without, and does not fail it.
func (q *Quota) HasRoom(bytes int) bool {
	return bytes < checkGap || q.guard.Check(float64(bytes)) == nil
}

// Check returns an error if the run is about to outgrow what the process may have.
func (q *Quota) Check(block int) error {
	q.unchecked = 0
	exhaustion := q.guard.Check(float64(block))
	if exhaustion == nil {
		return nil
	}

	cause := q.largestHog(exhaustion.Used, block)
	return source.Errorf(cause.At, "out of memory: %s", cause.What).Mendf("gsl may have %s; %s", exhaustion.Limit, cause.Mend)
}

// largestHog says what holds most of some bytes, or else what wants a block more.
func (q *Quota) largestHog(used float64, block int) Hog {
	if float64(block) > mostGrowth*used {
		return Hog{What: "this needs about " + memory.Size(float64(block)) + " at once", Mend: "make it smaller"}
	}

	largest := Hog{What: "the run holds " + memory.Size(used), Mend: "model a smaller system, or a shorter time"}
	switch {
	case q.Unnamed != nil:
		largest = q.Unnamed()
	case q.suspect.What != "":
		largest.What += ", likely in " + q.suspect.What
		largest.Mend = q.suspect.Mend
	}
	largest.Bytes = max(largest.Bytes, int(plainShare*used))

	for _, weigh := range q.hogs {
		hog := weigh()
		if hog.Bytes > largest.Bytes {
			largest = hog
		}
	}
	return largest
}
