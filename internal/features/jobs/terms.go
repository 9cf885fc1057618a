package jobs

import (
	"cmp"
	"math"
	"strconv"

	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// termParams say whose a job is, and under what conditions it runs.
type termParams struct {
	user, group, name, gpus, limit entry.Param
	partition, exclusive           entry.Param
	checkpoints                    CheckpointParams
}

func addTermParams(params *entry.Params) termParams {
	return termParams{
		user:        params.Optional("user", "string", vocab.Unbounded, "who submits it, for fair share and for the results"),
		group:       params.Optional("group", "string", vocab.Unbounded, "the account that it is charged to"),
		name:        params.Optional("name", "string", vocab.Unbounded, "for the results"),
		gpus:        params.Default("gpus", "number", "0", vocab.Whole, "over all its hosts"),
		limit:       params.Optional("limit", "time", vocab.Positive, "it is killed when it has had cores for so long; also its estimate, unless that is less"),
		checkpoints: AddCheckpointParams(params),
		partition:   params.Optional("partition", "string", vocab.Unbounded, "one of those in the farm's config; the default one without it"),
		exclusive:   params.Flag("exclusive", false, "whether it has its hosts to itself"),
	}
}

func (p termParams) read(call entry.Call) batch.Terms {
	terms := batch.Terms{
		User: call.Text(p.user), Group: call.Text(p.group), Name: call.Text(p.name), Partition: call.Text(p.partition),
		GPUs: call.Int(p.gpus), Exclusive: call.Bool(p.exclusive), Limit: call.Or(p.limit, 0),
	}
	p.checkpoints.Fill(&terms, call)
	return terms
}

// CheckpointParams are those of a verb or a kind that submits jobs.
type CheckpointParams struct{ stretch, cost entry.Param }

// AddCheckpointParams adds them.
func AddCheckpointParams(params *entry.Params) CheckpointParams {
	return CheckpointParams{
		stretch: params.Optional("checkpoint", "time", vocab.Positive, "after each such stretch of running, a job keeps its work for its next attempt"),
		cost:    params.Duration("checkpoint_cost", "how long it pauses to do so"),
	}
}

// Fill writes what they say into a job's terms.
func (p CheckpointParams) Fill(terms *batch.Terms, call entry.Call) {
	terms.Checkpoint = call.Or(p.stretch, 0)
	terms.CheckpointCost = call.Number(p.cost)
}

func termFields(fields *entry.Objects[*held]) {
	fields.Text("user", "Who has submitted it, or \"\".", func(j *held) string { return hidden.Of(j.Spec()).Terms.User })
	fields.Text("group", "The account that it is charged to, or \"\".", func(j *held) string { return hidden.Of(j.Spec()).Terms.Group })
	fields.Text("name", "What its submitter calls it, or \"\".", func(j *held) string { return hidden.Of(j.Spec()).Terms.Name })
	fields.Text("label", "Its id as its log writes it, such as \"12_3\".", func(j *held) string { return Label(j.Job) })
	fields.Text("partition", "The one that it is in, or \"\".", func(j *held) string { return j.Public().Partition() })
	fields.Count("cores", "How many it asks for.", func(j *held) int { return j.Cores })
	fields.Count("gpus", "How many it asks for.", func(j *held) int { return hidden.Of(j.Spec()).Terms.GPUs })
	fields.Field("limit", "time or nil", "Its own, or its partition's.", func(j *held) value.Value {
		limit := float64(j.Public().Limit())
		if math.IsInf(limit, 1) {
			return value.Nil()
		}
		return value.Number(limit)
	})
}

// Label returns a job's id as its log writes it.
func Label(job *grid.Job) string {
	return cmp.Or(hidden.Of(job.Spec()).Terms.Label, strconv.FormatInt(job.ID, 10))
}
