package transfers

import (
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/retry"
	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// RetryParams say how a verb, or the copies of a dataset, go on after a failure.
type RetryParams struct{ times, after entry.Param }

// AddRetryParams adds them, with the help of retries.
func AddRetryParams(params *entry.Params, help string) RetryParams {
	return RetryParams{
		times: params.Optional("retries", "number", vocab.Whole, help),
		after: params.Duration("retry_after", "the pause before each retry"),
	}
}

// Read returns the rule that they give.
func (p RetryParams) Read(call entry.Call) (retry.Rule, error) {
	if !call.Given(p.times) {
		return retry.Rule{}, nil
	}
	times := call.Number(p.times)
	if times > retry.Most {
		return retry.Rule{}, call.Arg(p.times).Errorf("retries is %.0f, and may be a million at most", times).Mendf("give fewer, with a longer retry_after")
	}
	return retry.Rule{Times: int32(times), After: call.Number(p.after), Given: true}, nil
}

func inspectRetries(in *usage.Inspection) {
	for _, use := range append(in.Calls("transfer", "fetch", "replicate"), in.Declarations("dataset")...) {
		if !use.Gives("retries") {
			in.Ignore(use, "without retries", "say how often it may go on after a failure, as with retries = 3", "retry_after")
		}
	}
}
