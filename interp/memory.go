package interp

import (
	"os"

	"github.com/gsl-sim/gsl/internal/memory"
)

// What one of each takes, roughly, in bytes.
const (
	processBytes        = 350
	routineBytes        = 20_000
	jobBytes            = 700
	transferBytes       = 500
	fileBytes           = 400
	declaredBytes       = 300
	farmHostBytes       = 130
	vertexBytes         = 1000
	searchedVertexBytes = 250
	linkBytes           = 400
	metricBytes         = 8000
	summaryBytes        = 400 // of a link or a resource
	connectionBytes     = 300 // while those of a zone are listed
	pointerBytes        = 8
)

// checkGap is how many bytes may be announced between two checks of the memory.
const checkGap = 1 << 20

// afford is called before memory is taken in amounts that the script chooses. The heartbeat sees to the rest.
func (r *Run) afford(bytes int) error {
	r.unchecked += bytes
	if r.unchecked < checkGap {
		return nil
	}
	return r.checkMemory(bytes)
}

// mayTake is afford for those who have no error to return. A refusal fails the run.
func (r *Run) mayTake(bytes int) bool {
	err := r.afford(bytes)
	if err == nil {
		return true
	}
	r.fail(err)
	r.refusal, r.refusedIn = err, r.instant
	r.machine.Checkpoint = 0
	return false
}

// checkMemory returns an error if the run is about to outgrow what the process may have.
func (r *Run) checkMemory(block int) error {
	r.unchecked = 0
	exhaustion := r.guard.Check(float64(block))
	if exhaustion == nil {
		return nil
	}

	cause := r.largestHog(exhaustion.Used, block)
	d := problem("out of memory: %s", cause.what).Mendf("gsl may have %s; %s", exhaustion.Limit, cause.mend)
	d.Span = cause.at
	return d
}

// affordProcess also announces the doubling of the table.
func (r *Run) affordProcess() error {
	if len(r.table) < cap(r.table) || len(r.spare) > 0 {
		return nil
	}
	return r.afford(2 * pointerBytes * len(r.table))
}

// affordImport announces a platform file, whose reader cannot be stopped halfway.
func (r *Run) affordImport(path string) error {
	const growth = 10 // from its text to its tree and its model
	info, err := os.Stat(path)
	if err != nil {
		return nil //nolint:nilerr // its reader says what is wrong
	}
	return r.afford(growth * int(info.Size()))
}

// hasRoomToOutline does not fail the run, whose results matter more than their picture.
func (r *Run) hasRoomToOutline(parts int) bool {
	bytes := parts * connectionBytes
	return bytes < checkGap || r.guard.Check(float64(bytes)) == nil
}

// memoryState is how a run keeps within the memory that it may have.
type memoryState struct {
	guard     *memory.Guard // nil unless the context has one, as those of the command do
	unchecked int           // bytes
	// What mayTake has refused ends the code that is running, at its next poll. Code that a session runs later may go on.
	refusal   error
	refusedIn int64 // the run's instant
}
