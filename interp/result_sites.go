package interp

import (
	"maps"

	"github.com/gsl-sim/gsl/stdlib/grid"
)

// JobCounts counts jobs by how they ended. Submitted is the sum of the next five; skipped records were never submitted.
type JobCounts struct {
	Submitted  int64 `json:"submitted"`
	Done       int64 `json:"done"`
	Failed     int64 `json:"failed"`
	Killed     int64 `json:"killed"`
	Rejected   int64 `json:"rejected"`
	Unfinished int64 `json:"unfinished"`
	Skipped    int64 `json:"skipped"`
	// SkippedByReason has the keys "no_submit", "no_runtime", "no_size" and "too_wide", where there are any.
	SkippedByReason map[string]int64 `json:"skipped_by_reason"`
}

// A Farm is how a farm was used. Its figures for jobs cover those that got cores and have ended.
type Farm struct {
	Cores       int     `json:"cores"`
	Utilization float64 `json:"utilization"`
	QueueMean   float64 `json:"queue_mean"`
	Jobs        int64   `json:"jobs"`
	WaitMean    Number  `json:"wait_mean"`
	WaitMax     Number  `json:"wait_max"`
	// SlowdownMean is that of max(1, (wait + run) / max(run, 10 s)).
	SlowdownMean Number `json:"slowdown_mean"`
}

// A Store is how a site's disk or tape was used.
type Store struct {
	Tape       bool    `json:"tape"`
	Capacity   Number  `json:"capacity"`
	Used       float64 `json:"used"`
	Files      int     `json:"files"`
	Read       float64 `json:"read"`
	Written    float64 `json:"written"`
	Requests   int64   `json:"requests"`
	WaitMean   Number  `json:"wait_mean"`
	Evictions  int64   `json:"evictions"`
	Migrations int64   `json:"migrations"`
	Mounts     int64   `json:"mounts"`
}

// A Dataset is what became of a dataset's files.
type Dataset struct {
	Files        int     `json:"files"`
	Size         float64 `json:"size"`
	Copies       int64   `json:"copies"`
	CopiesFailed int64   `json:"copies_failed"`
	CopyTimeMean Number  `json:"copy_time_mean"`
}

func (r *Run) summariseSites(result *Result) {
	if r.clock.Now() < r.warmup {
		r.grid.RestartStatistics()
	}
	counts := r.grid.JobCounts()
	by := counts.ByStatus
	result.Jobs = JobCounts{counts.Submitted, by[grid.Done], by[grid.Failed], by[grid.Killed], by[grid.Rejected], by[grid.Unfinished], 0, maps.Clone(r.skipped)}
	for _, count := range r.skipped {
		result.Jobs.Skipped += count
	}
	result.Farms, result.Stores, result.Datasets = map[string]Farm{}, map[string]Store{}, map[string]Dataset{}
	for _, f := range r.grid.Farms {
		s := f.Summary()
		result.Farms[f.Name] = Farm{f.Capacity(), s.Utilization, s.QueueMean, s.Jobs, Number(s.WaitMean), Number(s.WaitMax), Number(s.SlowdownMean)}
	}
	for _, s := range r.grid.Stores {
		if c := s.Counts; s.Site != nil {
			result.Stores[s.Name] = Store{
				s.IsTape(), Number(s.Capacity), s.Used, s.Files, c.Read, c.Written, c.Requests, Number(c.Waited / float64(c.Requests)), c.Evictions, c.Migrations, c.Mounts,
			}
		}
	}
	for _, d := range r.grid.Datasets {
		result.Datasets[d.Name] = Dataset{len(d.Files), d.Size, d.Counts.Copies, d.Counts.Failed, Number(d.Counts.CopyTime / float64(d.Counts.Copies))}
	}
}
