package stdlib

import "github.com/gsl-sim/gsl/lang/vocab"

func guaranteeParams() params {
	return params{
		optional("deadline", "time", vocab.NotNegative, "from now. The transfer is admitted only if its route can guarantee the rate that this takes"),
		optional("rate", "bandwidth", vocab.Positive, "the least that it must get. It is admitted only if its route can guarantee that"),
		optional("start", "time", vocab.NotNegative, "the time at which it begins, if that is later than now. Its guarantee is reserved at once"),
	}
}

func admissionKey() vocab.Param {
	return goPolicy(policy("admission", "if_fits", "which transfers get the guarantee that they ask for", "if_fits"), "Admission", "func(booking *sim.Booking) bool")
}

func admissionKeys() params {
	return params{admissionKey(), {Name: "enforce", Type: "bool", Default: "true", Help: "packet: whether guarantees are kept by fair queueing, or only counted at admission"}}
}

func planKinds() entries {
	target := func(name, help string) vocab.Param { return optional(name, "number", vocab.Fraction, help) }
	return entries{
		{
			Name: "plan", Form: vocab.Named, Result: "plan", Nests: true,
			Help: "One path with classes of guaranteed transfers, whose blocking is solved exactly: by gsl plan, or when a script reads its fields.",
			Params: params{
				{Name: "capacity", Type: "bandwidth", Bound: vocab.Positive, Help: "of the path"},
				target("target", "the overall blocking to stay below"), target("class_target", "the same for each class that has no target of its own"),
				optional("step", "bandwidth", vocab.Positive, "the least capacity is a multiple of this; 1Gbps, or the power of ten of bit/s at or below the lowest rate, or a hundredth of the highest"),
				{Name: "tcp", Type: "bool", Default: "false", Help: "whether to allow for the capacity that a few TCP connections leave unused"},
				optional("tcp_step", "bandwidth", vocab.Positive, "that correction rounds its capacities to this, as the paper does; it does not round without it"),
			},
		},
		{
			Name: "class", Form: vocab.MaybeNamed, Result: "class", Help: "Transfers of a plan, which arrive at random (Poisson) with exponential volumes.",
			Params: params{
				{Name: "rate", Type: "bandwidth", Bound: vocab.Positive, Help: "guaranteed to each"},
				{Name: "volume", Type: "data", Bound: vocab.Positive, Help: "of each, on average"},
				{Name: "arrivals", Type: "frequency", Bound: vocab.Positive, Help: "how often they come"},
				target("target", "the blocking to stay below"),
			},
		},
	}
}

func guaranteeVerbs() entries {
	return entries{
		{Name: "network", Form: vocab.Bare, Result: "network", Effects: vocab.NeedsRun, Help: "The network, whose admission a process may assign."},
		{
			Name: "guarantees", Result: "guarantees", Effects: vocab.NeedsRun, Help: "What has become of the transfers that asked for a guarantee, since the warm-up.",
			Params: params{
				optional("class", "string", vocab.Unbounded, "only those of this class"),
				optional("rate", "bandwidth", vocab.Positive, "only those with no class that asked for this rate"),
			},
		},
	}
}

func guaranteeFields() entries {
	return entries{
		policyField("network", admissionKey()),
		field("direction", "reserved", "number", "The share of its bandwidth that guarantees have held."),
		field("outcome", "late", "bool", "Whether a transfer with a guarantee ended after its deadline."),
		field("outcome", "link", "link or nil", "The one that lacked most for a rejected transfer, or that shrank or failed under a guarantee."),
		field("outcome", "shortfall", "bandwidth", "By how much a rejected transfer's rate was more than its route had spare."),
		field("outcome", "earliest", "time or nil", "The first start at which that rate would have fitted for as long."),
		field("guarantees", "requests", "number", "How many asked."),
		field("guarantees", "rejected", "number", "How many were turned down."),
		field("guarantees", "blocking", "number", "rejected / requests."),
		field("guarantees", "missed", "number", "Those admitted that were late, or that the network failed."),
		field("guarantees", "res_uti", "number", "The sum over those admitted of rate / the route's capacity."),
		field("guarantees", "res_uti_op", "number", "The sum over those done of the rate that they achieved / the route's capacity."),
		field("plan", "capacity", "bandwidth", "As declared."),
		field("plan", "states", "number", "The size of its Markov chain."),
		field("plan", "blocking", "number", "The share of all transfers that is rejected."),
		field("plan", "blocking_by_class", "list of number", "The same for each class, in order."),
		field("plan", "jobs", "number", "The transfers under way, on average."),
		field("plan", "jobs_by_class", "list of number", "The same for each class."),
		field("plan", "p_empty", "number", "The share of time with no transfer."),
		field("plan", "least_capacity", "bandwidth", "The least that meets its targets."),
		field("plan", "most_classes", "number", "How many of its classes, from the first on, its capacity serves within its targets."),
		field("class", "rate", "bandwidth", "As declared."),
		field("class", "blocking", "number", "The share of its transfers that is rejected."),
		field("class", "jobs", "number", "Those under way, on average."),
	}
}
