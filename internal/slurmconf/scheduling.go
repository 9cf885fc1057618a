package slurmconf

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

func (r *reader) readScheduling() {
	r.readPriorities()
	r.readSelection()
	r.readScheduler()

	impliesLimits := func(item string) bool { return oneOf(item, "limits safe all 2") }
	r.config.Scheduling.ChargesAtEnd = slices.ContainsFunc(r.cluster.get("AccountingStorageEnforce").items(), impliesLimits)
}

func (r *reader) readPriorities() {
	s := &r.config.Scheduling
	kind := r.cluster.get("PriorityType")
	s.Multifactor = !kind.given() || plugin(kind) == "multifactor"
	s.FavorSmall = r.flag(r.cluster.get("PriorityFavorSmall"))

	weight := func(name string) float64 { return float64(r.number(r.cluster.get("PriorityWeight"+name), 0, maxLong)) }
	s.WeightAge = weight("Age")
	s.WeightJobSize = weight("JobSize")
	s.WeightFairshare = weight("Fairshare")
	s.WeightPartition = weight("Partition")

	s.MaxAge = r.duration(r.cluster.get("PriorityMaxAge"), 7*day)
	s.DecayHalfLife = r.duration(r.cluster.get("PriorityDecayHalfLife"), 7*day)
	if s.DecayHalfLife == 0 {
		s.DecayHalfLife = math.Inf(1)
	}
	period := r.cluster.get("PriorityCalcPeriod")
	s.CalcPeriod = r.duration(period, 5*minute)
	if s.CalcPeriod == 0 || math.IsInf(s.CalcPeriod, 1) {
		r.refuse(period, "a time of a minute or more", "5")
	}
}

func (r *reader) readSelection() {
	options := r.cluster.get("SelectTypeParameters")
	lower := strings.ToLower(options.value)
	kind := plugin(r.cluster.get("SelectType"))
	wholeNodes := kind == "linear" || strings.HasPrefix(kind, "cray") && !strings.Contains(lower, "other_cons")

	r.config.Scheduling.WholeNodes = wholeNodes
	r.consumesMemory = strings.Contains(lower, "_memory") || !options.given() && !wholeNodes
}

func (r *reader) readScheduler() {
	s := &r.config.Scheduling
	options := r.cluster.get("SchedulerParameters").options()
	kind := r.cluster.get("SchedulerType")
	s.Backfill = (!kind.given() || plugin(kind) == "backfill") && options.get("bf_interval").value != "-1"

	s.BackfillInterval = float64(r.option(options.get("bf_interval"), 30, 10_800))
	s.BackfillWindow = float64(r.option(options.get("bf_window"), 1440, 43_200)) * minute
	s.BackfillResolution = float64(r.option(options.get("bf_resolution"), 60, 3600))
	s.BackfillLinear = float64(r.option(options.get("bf_window_linear"), 0, math.MaxInt32))
	s.BackfillDepth = r.option(options.get("bf_max_job_test"), 500, 1_000_000)
	s.QueueDepth = r.option(options.get("default_queue_depth"), 100, math.MaxInt32)
	r.noteUnmodelled(options, r.bearsOnScheduler)
}

// option reads a number among the SchedulerParameters. For one that is out of range, Slurm takes the default.
func (r *reader) option(p pair, otherwise, most int) int {
	if p.key == "" {
		return otherwise
	}
	n, err := strconv.Atoi(p.value)
	if err != nil {
		r.refuse(p, "a whole number", strconv.Itoa(max(otherwise, 1)))
	}
	if n < 1 || n > most {
		return otherwise
	}
	return n
}

// options splits a list such as "bf_continue,bf_window=2880". Of two with one name, Slurm finds the first.
func (p pair) options() record {
	options := record{head: p, values: map[string]pair{}}
	searched := p.span
	for _, item := range p.items() {
		option := p
		option.key, option.value, _ = strings.Cut(item, "=")

		// An option that a continued line splits keeps the span of the whole list, as do those after it.
		before, _, found := strings.Cut(searched.Text(), item)
		if found {
			option.span.Start = searched.Start + int32(len(before))
			option.span.End = option.span.Start + int32(len(item))
		}
		searched.Start = option.span.End

		_, twice := options.values[option.name()]
		if !twice {
			options.values[option.name()] = option
		}
	}
	return options
}
