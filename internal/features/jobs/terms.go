package jobs

import (
	"github.com/gsl-sim/gsl/internal/batch"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/lang/vocab"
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
