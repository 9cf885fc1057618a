package grid

import (
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/retry"
	"github.com/gsl-sim/gsl/netmodels"
)

// The parts of this package's structs that only gsl can reach, with hidden.Of.

type hiddenGrid = hidden.Part[struct {
	MaxCopies int // that run at once from one site to another; 0 for any number
}]

type hiddenCause = hidden.Part[struct {
	Streams int32 // the connections of each transfer that it makes; 0 for one
	Retry   retry.Rule
}]

type hiddenDataset = hidden.Part[struct {
	Retry retry.Rule // of the copies whose cause has none
}]

type hiddenJobSpec = hidden.Part[struct {
	Terms      batch.Terms
	InputShare float64 // what it reads of each input; 0 for all
	Stream     bool    // it computes while it reads them
}]

type hiddenWait = hidden.Part[struct {
	Checkpoint bool         // the job has paused to write one
	Delay      *retry.Delay // the pause before a retry, or the queue of the limit on copies
}]

type hiddenLeg = hidden.Part[struct {
	// Fetch is set for a leg from a cache, which pauses for its data. It returns the transfer that brings those, or nil.
	Fetch func() *netmodels.Transfer
}]

type hiddenFarmSpec = hidden.Part[struct {
	// Cluster, if set, has the rest. The farm keeps it, and reads its rules for Slurm at each pass.
	Cluster *batch.Cluster
}]

type hiddenFarm = hidden.Part[farmMethods]

// farmMethods has those of a Farm that are hidden.
type farmMethods struct{ farm *Farm }
