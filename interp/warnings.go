package interp

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
)

// A Warning says that a result is likely not what the user meant. It has a Code, a Message, a Place and a Mend.
type Warning = warning.Warning

// A scriptReading is what the text of a scenario shows, which is the same for all its runs.
type scriptReading struct {
	usage    *usage.Usage
	warnings []Warning
}

func (s *Scenario) read() scriptReading {
	uses := usage.Of(s.program)
	s.loading.HasGo = len(s.code.entries) > 0
	return scriptReading{uses, append(uses.UnusedParams(s.loading), uses.IgnoredKeys(s.loading)...)}
}

// doubts holds a run's warnings, and what it watches in order to give them.
type doubts struct {
	script  scriptReading
	allowed []string
	raised  []Warning // before or during the run
	closing []Warning // when it last ended, or was interrupted
	lossy   []key     // the loss of each buffer that has one
	windows windowWatch
	jobs    jobWatch
}

func (r *Run) warn(w Warning) { r.doubts.raised = append(r.doubts.raised, w) }

// Diagnostics returns the warnings so far, but for those that the script allows.
func (r *Run) Diagnostics() []Warning {
	var ofPlatform []Warning
	for _, d := range r.model.Warnings {
		ofPlatform = append(ofPlatform, Warning{Code: warning.IgnoredInput, Message: d.Message, Span: d.Span, Mend: d.Mend})
	}
	return warning.Sift(slices.Concat(ofPlatform, r.doubts.script.warnings, r.doubts.raised, r.doubts.closing), r.doubts.allowed)
}

// Warnings returns the same as messages.
func (r *Run) Warnings() []string {
	var messages []string
	for _, w := range r.Diagnostics() {
		messages = append(messages, w.String())
	}
	return messages
}

// Allowed returns the codes of the warnings that the script silences.
func (r *Run) Allowed() []string { return slices.Clone(r.doubts.allowed) }

func (r *Run) allow(codes key) error {
	if !codes.Given() {
		return nil
	}
	items, err := presentItems(codes.Value, codes.node)
	if err != nil {
		return err
	}
	for _, item := range items {
		err := warning.CheckCode(item.Ref.Text)
		if err != nil {
			return source.Place(err, codes.node.Span)
		}
		r.doubts.allowed = append(r.doubts.allowed, item.Ref.Text)
	}
	return nil
}

// warnOfSetUp is called once the model is complete.
func (r *Run) warnOfSetUp() {
	for _, loss := range r.doubts.lossy {
		if r.config.Model != netmodels.Packet {
			r.warn(warning.At(loss.node.Span, warning.IgnoredLoss, "this loss is ignored, since only network packet loses anything").
				Mendf("use network packet; where a param chooses the model, the others give the results of a network with no loss"))
		}
	}
	r.warnOfUnreachableHosts()
	r.warnOfLateReplays()
}

// warnOfEnding is called when the run has ended, or is interrupted.
func (r *Run) warnOfEnding(interrupted bool) {
	var all []Warning
	if r.clock.Now() < r.warmup && !interrupted {
		all = append(all, warning.At(r.singles["run"], warning.Warmup, "the run ended during its warm-up, so its statistics are empty").
			Mendf("shorten the warm-up, or give the run more to do"))
	}
	if r.failure == nil || interrupted {
		all = slices.Concat(all, r.idleStarts(), r.stuckProcesses(interrupted))
	}
	r.doubts.closing = append(all, r.doubts.jobs.warnings()...)
}
