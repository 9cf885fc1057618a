package stdlib

import "github.com/gsl-sim/gsl/lang/vocab"

func metricVerbs() entries {
	name := vocab.Param{Name: "name", Type: "metric name", Help: "the metric's name"}
	feed := params{name, {Name: "value", Type: "metric", Bound: vocab.Finite, Help: "a quantity, of one dimension for each metric"}}
	reader := func(verb, result, help string, more ...vocab.Param) *vocab.Entry {
		return &vocab.Entry{Name: verb, Result: result, Help: help, Effects: vocab.NeedsRun, Params: append(params{name}, more...)}
	}
	return entries{
		{Name: "record", Effects: vocab.NeedsProcess | vocab.Records, Params: feed, Help: "Adds one sample to a metric."},
		{Name: "gauge", Effects: vocab.NeedsProcess | vocab.Records, Params: feed, Help: "Sets a level, such as a queue's length. Its statistics weigh each value by how long it held."},
		reader("count", "number", "The number of samples, or of a gauge's settings."),
		reader("mean", "metric", "The mean; NaN for an empty metric, like the other statistics."),
		reader("sd", "metric", "The standard deviation."),
		reader("total", "metric", "The sum of the samples. A gauge has none."),
		reader("quantile", "metric", "The least value with that fraction of the samples at or below it, to within 0.8%.",
			vocab.Param{Name: "fraction", Type: "number", Bound: vocab.Fraction, Help: "such as 95%"}),
		reader("min", "metric", "The least sample."),
		reader("max", "metric", "The greatest sample."),
		reader("last", "metric", "The latest sample, or a gauge's level."),
	}
}

func quantity(name string, bound vocab.Bound) vocab.Param {
	return vocab.Param{Name: name, Type: "quantity", Bound: bound}
}

func number(name string, bound vocab.Bound) vocab.Param {
	return vocab.Param{Name: name, Type: "number", Bound: bound}
}

func randomVerbs() entries {
	draw := func(name, result, help string, given ...vocab.Param) *vocab.Entry {
		return &vocab.Entry{Name: name, Result: result, Help: help, Params: given, Effects: vocab.Draws}
	}
	items := vocab.Param{Name: "items", Type: "sequence of T"}
	return entries{
		draw("exponential", "quantity", "Exponential with a mean.", quantity("mean", vocab.NotNegative)),
		draw("uniform", "quantity", "Uniform between two values.", quantity("low", vocab.Finite), quantity("high", vocab.Finite)),
		draw("integer", "number", "A whole number from low to high, both included.", number("low", vocab.Finite), number("high", vocab.Finite)),
		draw("normal", "quantity", "Normal; it can be negative.", quantity("mean", vocab.Finite), quantity("sd", vocab.NotNegative)),
		draw("lognormal", "quantity", "Log-normal, with the mean and standard deviation of the draws themselves.", quantity("mean", vocab.Positive), quantity("sd", vocab.NotNegative)),
		draw("pareto", "quantity", "Pareto, from scale upwards.", quantity("scale", vocab.Positive), number("shape", vocab.Positive)),
		draw("bounded_pareto", "quantity", "Pareto, between two values.", quantity("low", vocab.Positive), quantity("high", vocab.Positive), number("shape", vocab.Positive)),
		draw("weibull", "quantity", "Weibull.", quantity("scale", vocab.Positive), number("shape", vocab.Positive)),
		draw("zipf", "number", "A rank k from 1 to n, with a chance in proportion to 1 / pow(k, exponent).",
			number("n", vocab.Count), vocab.Param{Name: "exponent", Type: "number", Default: "1", Bound: vocab.NotNegative, Help: "how steeply the chances fall"}),
		draw("bernoulli", "bool", "True with a probability.", number("probability", vocab.Fraction)),
		draw("choice", "T", "One of the items.", items,
			vocab.Param{Name: "weights", Type: "list of number", Optional: true, Help: "one for each item; all alike without it"}),
		draw("shuffled", "list of T", "A new list of the items, in random order.", items),
	}
}

func numberVerbs() entries {
	plain := func(name, help string) *vocab.Entry {
		return &vocab.Entry{Name: name, Result: "number", Help: help, Params: params{number("x", vocab.Unbounded)}}
	}
	x, y := quantity("x", vocab.Unbounded), quantity("y", vocab.Unbounded)
	several := params{x, y, {Name: "more", Type: "quantity", Repeated: true}}
	list := params{{Name: "items", Type: "sequence of quantity"}}
	return entries{
		{Name: "min", Result: "quantity", Params: several, Help: "The least of its arguments."},
		{Name: "min", Result: "quantity", Params: list, Help: "The least item of a list."},
		{Name: "max", Result: "quantity", Params: several, Help: "The greatest of its arguments."},
		{Name: "max", Result: "quantity", Params: list, Help: "The greatest item of a list."},
		{Name: "sum", Result: "quantity", Params: list, Help: "The sum of a list's items."},
		{Name: "abs", Result: "quantity", Params: params{x}, Help: "The value without its sign."},
		{
			Name: "near", Result: "bool", Help: "Whether x is within a fraction of y: abs(x - y) <= tolerance * abs(y).",
			Params: params{x, y, {Name: "tolerance", Type: "number", Default: "1e-9", Bound: vocab.NotNegative, Help: "such as 1%"}},
		},
		{Name: "sqrt", Result: "root of quantity", Params: params{x}, Help: "The square root."},
		{
			Name: "pow", Result: "power of quantity", Params: params{x, number("exponent", vocab.Unbounded)},
			Help: "x to a power. If x has a unit, the exponent must be written as a number.",
		},
		plain("floor", "The whole number at or below x."),
		plain("ceil", "The whole number at or above x."),
		plain("round", "The nearest whole number; halves go away from zero."),
		plain("exp", "e to the power x."),
		plain("log", "The natural logarithm."),
		plain("log2", "The logarithm to base 2."),
		plain("log10", "The logarithm to base 10."),
		plain("sin", "The sine of x radians."),
		plain("cos", "The cosine of x radians."),
		{Name: "pi", Form: vocab.Bare, Result: "number", Help: "Half a turn, in radians."},
	}
}
