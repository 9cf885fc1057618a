package usage

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/source"
)

// An inspection gathers the keys and arguments that do nothing, whatever the params are.
type inspection struct {
	*Usage
	Loading
	found []warning.Warning
}

// IgnoredKeys has no warning where a param chooses the model or the policy, since the script may then tune each.
func (u *Usage) IgnoredKeys(loading Loading) []warning.Warning {
	in := &inspection{Usage: u, Loading: loading}
	in.networks()
	in.buffers()
	in.sites()
	in.jobs()
	slices.SortStableFunc(in.found, func(a, b warning.Warning) int {
		return cmp.Or(cmp.Compare(a.Span.File.Path, b.Span.File.Path), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	return in.found
}

// ignore warns of those of some keys that a use gives.
func (in *inspection) ignore(use Use, circumstance, mend string, keys ...string) {
	for _, key := range keys {
		given := use.Given(key)
		if given != nil {
			in.warn(given.Span, key+" does nothing "+circumstance, mend)
		}
	}
}

func (in *inspection) warn(at source.Span, message, mend string) {
	in.found = append(in.found, warning.At(at, warning.IgnoredKey, "%s", message).Mendf("%s", mend))
}

// A keyOf is some keys that only some choices use.
type keyOf struct{ keys, choices []string }

// ignoreUnder warns of the keys that a choice does not use. The form has a place for a choice, as in "policy = %s".
func (in *inspection) ignoreUnder(use Use, form, choice string, table ...keyOf) {
	for _, row := range table {
		if choice != "" && !slices.Contains(row.choices, choice) {
			mend := "remove it, or use " + fmt.Sprintf(form, source.List(row.choices, "or"))
			in.ignore(use, "under "+fmt.Sprintf(form, choice), mend, row.keys...)
		}
	}
}

func (in *inspection) anyGives(uses []Use, keys ...string) bool {
	return slices.ContainsFunc(uses, func(use Use) bool {
		return slices.ContainsFunc(keys, func(key string) bool { return use.Given(key) != nil })
	})
}

func (in *inspection) buffers() {
	for _, buffer := range in.declarations["buffer"] {
		policy := in.FixedChoice(buffer, "policy")
		in.ignoreUnder(buffer, "policy = %s", policy,
			keyOf{[]string{"min", "max", "maxp", "weight", "gentle"}, []string{"red", "ared"}},
			keyOf{[]string{"target", "interval"}, []string{"ared", "codel"}},
			keyOf{[]string{"alpha", "beta", "maxp_low", "maxp_high"}, []string{"ared"}},
			keyOf{[]string{"ecn"}, []string{"red", "ared", "codel"}})

		least, limit := buffer.Given("min"), buffer.Value("limit")
		if (policy == "red" || policy == "ared") && least != nil && least.Op == ir.Const && limit.Op == ir.Const && least.Num > limit.Num {
			in.warn(least.Span, "min is above the limit, so "+policy+" never drops early", "lower min, or raise limit")
		}
	}
}

func (in *inspection) sites() {
	for _, site := range in.declarations["site"] {
		if !in.HasGo {
			in.ignoreUnder(site, "broker = %s", in.FixedChoice(site, "broker"), keyOf{[]string{"export_above"}, []string{"distributed"}})
		}
	}
	for _, farm := range in.declarations["farm"] {
		if farm.Given("speeds") != nil {
			in.ignore(farm, "beside speeds", "remove one of the two", "speed")
		}
	}
	for _, disk := range in.declarations["disk"] {
		if disk.Given("capacity") == nil {
			in.ignore(disk, "on a disk that never fills", "give it a capacity", "eviction", "high_water")
		}
	}
	for _, dataset := range in.declarations["dataset"] {
		if in.FixedChoice(dataset, "replication") == "none" {
			in.ignore(dataset, "with no replication", "add a policy, such as replication = everywhere", "to")
		}
	}
}

func (in *inspection) jobs() {
	mayGoByPriority := in.HasGo || len(in.ImportParams) > 0 || slices.ContainsFunc(in.declarations["farm"], func(farm Use) bool {
		scheduler := in.FixedChoice(farm, "scheduler")
		return scheduler == "" || scheduler == "priority"
	})
	mayShareCores := len(in.ImportParams) > 0 || slices.ContainsFunc(in.declarations["farm"], func(farm Use) bool {
		return in.ChoiceIn(farm.Value("sharing")) != "space_shared"
	})
	for _, job := range in.Calls("submit", "launch") {
		if !mayShareCores && !in.HasGo {
			in.ignore(job, "since no farm's jobs share cores", "give the farm sharing = time_shared, or use priority", "weight")
		}
		if !mayGoByPriority {
			in.ignore(job, "since no farm's scheduler reads it", "give the farm scheduler = priority", "priority")
		}
		if job.Given("retries") == nil {
			in.ignore(job, "without retries", "say how often the job may start again, as with retries = 3", "retry_after")
		}
	}
}
