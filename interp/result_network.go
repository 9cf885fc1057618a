package interp

import (
	"github.com/gsl-sim/gsl/internal/features/guarantees"
	"github.com/gsl-sim/gsl/internal/features/links"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
)

// A Link is what a link carried.
type Link struct {
	Forward  Direction `json:"forward"`
	Backward Direction `json:"backward"`
}

// A Direction is what a link carried one way. Flows and delays have no packets and no queues.
type Direction struct {
	Bytes       float64 `json:"bytes"`
	Utilization float64 `json:"utilization"`
	Packets     int64   `json:"packets"` // sent
	Dropped     int64   `json:"dropped"`
	QueueMean   float64 `json:"queue_mean"`

	DroppedEarly  int64   `json:"dropped_early"`
	DroppedForced int64   `json:"dropped_forced"`
	Marked        int64   `json:"marked"`
	QueueMax      int     `json:"queue_max"`
	DelayMean     float64 `json:"delay_mean"` // in the queue, of the packets sent
	DelayMax      float64 `json:"delay_max"`
	Reserved      float64 `json:"reserved"` // the share of its bandwidth that guarantees held
}

// TransferCounts counts transfers, messages included, by how they ended.
type TransferCounts struct {
	Done       int64 `json:"done"`
	Failed     int64 `json:"failed"`
	Rejected   int64 `json:"rejected"`
	Unfinished int64 `json:"unfinished"`
}

// Guarantees sums up the transfers that asked for one.
type Guarantees struct {
	GuaranteeCounts
	Classes []GuaranteeClass `json:"classes"`
	// Links holds those that caused a rejection or a miss.
	Links map[string]GuaranteeFaults `json:"links"`
}

// GuaranteeCounts says what became of some requests. ResUti and ResUtiOp are the measures of Munir et al.
type GuaranteeCounts struct {
	Requests int64   `json:"requests"`
	Rejected int64   `json:"rejected"`
	Blocking Number  `json:"blocking"`
	Missed   int64   `json:"missed"`
	ResUti   float64 `json:"res_uti"`
	ResUtiOp float64 `json:"res_uti_op"`
}

// A GuaranteeClass is the requests with one class, or those with none that asked for one rate.
type GuaranteeClass struct {
	Class string  `json:"class"`
	Rate  float64 `json:"rate"` // 0 for a class with a name, and for deadlines
	GuaranteeCounts
}

// GuaranteeFaults counts what one link is to blame for.
type GuaranteeFaults struct {
	Rejected int64 `json:"rejected"`
	Missed   int64 `json:"missed"`
}

func (result *Result) takeNetwork(run *kernel.Run) {
	result.Links = map[string]Link{}
	for name, use := range kernel.State[links.Links](run).Summaries {
		result.Links[name] = linkOf(use)
	}

	counts := kernel.State[transfers.Transfers](run).Counts
	result.Transfers = TransferCounts{
		Done: counts[transfers.Done], Failed: counts[transfers.Failed], Rejected: counts[transfers.Rejected], Unfinished: counts[transfers.Unfinished],
	}

	result.Guarantees = guaranteesOf(kernel.State[guarantees.Guarantees](run).Summary())
}

func linkOf(use links.Use) Link { return Link{Direction(use.Forward), Direction(use.Backward)} }

func guaranteesOf(summary guarantees.Summary) Guarantees {
	g := Guarantees{GuaranteeCounts: guaranteeCountsOf(summary.Counts), Classes: []GuaranteeClass{}, Links: map[string]GuaranteeFaults{}}
	for _, class := range summary.Classes {
		g.Classes = append(g.Classes, GuaranteeClass{class.Name, class.Rate, guaranteeCountsOf(class.Counts)})
	}
	for link, counts := range summary.Links {
		g.Links[link.Name()] = GuaranteeFaults{Rejected: counts.Rejected, Missed: counts.Missed}
	}
	return g
}

func guaranteeCountsOf(c guarantees.Counts) GuaranteeCounts {
	return GuaranteeCounts{Requests: c.Requests, Rejected: c.Rejected, Blocking: Number(c.Blocking()), Missed: c.Missed, ResUti: c.ResUti, ResUtiOp: c.ResUtiOp}
}
