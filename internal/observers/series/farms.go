package series

const overviewFarms = 300

// The series of a farm in an overview.
const (
	CoresInUse  = "cores in use"
	JobsWaiting = "jobs waiting"
)

// farmAreas are integrals since the farm's statistics last started.
type farmAreas struct{ cores, queue float64 }

// takeFarms reads the farms' own statistics, so that the charts agree with the summary.
func (o *overview) takeFarms() {
	now, since := o.run.Clock.Now(), 0.0
	if now > o.run.Warmup {
		since = o.run.Warmup
	}
	if o.time <= since {
		clear(o.farms)
	}
	span := now - max(o.time, since)

	for i, farm := range o.grid.Farms[:min(len(o.grid.Farms), overviewFarms)] {
		if i == len(o.farms) {
			o.farms = append(o.farms, farmAreas{})
		}
		summary, before := farm.Summary(), o.farms[i]
		after := farmAreas{cores: summary.Utilization * float64(farm.Capacity()) * (now - since), queue: summary.QueueMean * (now - since)}
		o.give(farm.Name, CoresInUse, growth(before.cores, after.cores)/span)
		o.give(farm.Name, JobsWaiting, growth(before.queue, after.queue)/span)
		o.farms[i] = after
	}
}
