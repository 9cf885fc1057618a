package sites

import (
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/slurm"
	"github.com/gsl-sim/gsl/internal/slurmconf"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// A ruleKey is a setting of the scheduler slurm.
type ruleKey struct {
	name, kind string
	bound      vocab.Bound
	help       string
	in         func(*slurm.Rules) *float64
}

func ruleKeys() []ruleKey {
	return []ruleKey{
		{"weight_age", "number", vocab.NotNegative, "slurm: PriorityWeightAge", func(r *slurm.Rules) *float64 { return &r.WeightAge }},
		{"weight_size", "number", vocab.NotNegative, "slurm: PriorityWeightJobSize", func(r *slurm.Rules) *float64 { return &r.WeightSize }},
		{"weight_fairshare", "number", vocab.NotNegative, "slurm: PriorityWeightFairshare", func(r *slurm.Rules) *float64 { return &r.WeightFairshare }},
		{"weight_partition", "number", vocab.NotNegative, "slurm: PriorityWeightPartition", func(r *slurm.Rules) *float64 { return &r.WeightPartition }},
		{"max_age", "time", vocab.NotNegative, "slurm: PriorityMaxAge; 7d without it or a config", func(r *slurm.Rules) *float64 { return &r.MaxAge }},
		{"half_life", "time", vocab.Positive, "slurm: PriorityDecayHalfLife; 7d likewise", func(r *slurm.Rules) *float64 { return &r.HalfLife }},
		{"priority_period", "time", vocab.Positive, "slurm: PriorityCalcPeriod; 5min likewise", func(r *slurm.Rules) *float64 { return &r.CalcPeriod }},
		{"backfill_interval", "time", vocab.NotNegative, "slurm: bf_interval; likewise 0s, which is at each event", func(r *slurm.Rules) *float64 { return &r.Interval }},
		{"backfill_window", "time", vocab.NotNegative, "slurm: bf_window; likewise without end", func(r *slurm.Rules) *float64 { return &r.Window }},
	}
}

func ruleNames() []string {
	names := []string{"backfill_depth", "favor_small"}
	for _, key := range ruleKeys() {
		names = append(names, key.name)
	}
	return names
}

// ruleParams are those keys of one kind.
type ruleParams struct {
	numbers           []entry.Param // in the order of ruleKeys
	depth, favorSmall entry.Param
}

func addRuleKeys(keys *entry.Params) (p ruleParams) {
	for _, key := range ruleKeys() {
		p.numbers = append(p.numbers, keys.Optional(key.name, key.kind, key.bound, key.help))
	}
	p.depth = keys.Optional("backfill_depth", "number", vocab.Whole, "slurm: bf_max_job_test; 500 likewise, and 0 turns backfilling off")
	p.favorSmall = keys.Optional("favor_small", "bool", vocab.Unbounded, "slurm: PriorityFavorSmall")
	return p
}

// apply overrides the rules with the keys that are given.
func (p ruleParams) apply(d entry.Declaration, rules *slurm.Rules) {
	for i, key := range ruleKeys() {
		own := key.in(rules)
		*own = d.Or(p.numbers[i], *own)
	}
	if d.Given(p.depth) {
		rules.Depth = d.Int(p.depth)
		rules.Backfill = rules.Depth > 0
	}
	if d.Given(p.favorSmall) {
		rules.FavorSmall = d.Bool(p.favorSmall)
	}
}

// completing is fitted to recordings of Slurm 22.05 with no epilog, where a start follows an end by 0 or 1 s of the log.
const completing = 0.25

func rulesOf(s *slurmconf.Scheduling) slurm.Rules {
	rules := slurm.Rules{
		FavorSmall: s.FavorSmall, MaxAge: s.MaxAge, HalfLife: s.DecayHalfLife, CalcPeriod: s.CalcPeriod, ChargesAtEnd: s.ChargesAtEnd,
		QueueDepth: s.QueueDepth, Completing: completing, Backfill: s.Backfill, Interval: s.BackfillInterval, Window: s.BackfillWindow,
		Resolution: s.BackfillResolution, Linear: s.BackfillLinear, Depth: s.BackfillDepth,
	}
	if s.Multifactor {
		rules.WeightAge = s.WeightAge
		rules.WeightSize = s.WeightJobSize
		rules.WeightFairshare = s.WeightFairshare
		rules.WeightPartition = s.WeightPartition
	}
	return rules
}

// SetEpoch tells every farm what the Unix clock reads at time 0.
func (s *Sites) SetEpoch(seconds float64) {
	for _, f := range s.farms {
		f.cluster.Slurm.Epoch = seconds
	}
}
