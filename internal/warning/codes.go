package warning

// The codes. Each is fixed for good once it is released, since scripts name them.
const (
	IgnoredKey     = "ignored-key"
	IgnoredLoss    = "ignored-loss"
	IgnoredInput   = "ignored-input"
	Unmodelled     = "unmodelled"
	UnusedParam    = "unused-param"
	Unreachable    = "unreachable"
	NothingToRun   = "nothing-to-run"
	IdleStart      = "idle-start"
	SkippedJobs    = "skipped-jobs"
	RejectedJobs   = "rejected-jobs"
	FailedJobs     = "failed-jobs"
	ShortEstimate  = "short-estimate"
	SmallCache     = "small-cache"
	DefaultDecides = "default-decides"
	UnknownAccount = "unknown-account"
	NeedsPackets   = "needs-packets"
	FixedRoute     = "fixed-route"
	LostGuarantee  = "lost-guarantee"
	CutShort       = "cut-short"
	Backlog        = "backlog"
	Warmup         = "warmup"
	Stuck          = "stuck"
	TCPCorrection  = "tcp-correction"
	Imprecise      = "imprecise"
	UnseenEvent    = "unseen-event"
	Skewed         = "skewed"
	NoEffect       = "no-effect"
	Confounded     = "confounded"
	OnBound        = "on-bound"
	PoorFit        = "poor-fit"
	FailedRuns     = "failed-runs"
	MixedVersions  = "mixed-versions"
	CutTrace       = "cut-trace"
	EmptyTrace     = "empty-trace"
)

// Codes returns them all. spec/warnings.md says when each is given.
func Codes() []string {
	return []string{
		IgnoredKey, IgnoredLoss, IgnoredInput, UnusedParam, Unreachable, NothingToRun, IdleStart, SkippedJobs, RejectedJobs, FailedJobs,
		ShortEstimate, SmallCache, CutShort, DefaultDecides, UnknownAccount, Warmup, Stuck, TCPCorrection, Imprecise, UnseenEvent, Skewed, FailedRuns, MixedVersions, Unmodelled,
		NeedsPackets, FixedRoute, LostGuarantee, NoEffect, Confounded, OnBound, PoorFit, CutTrace, EmptyTrace, Backlog,
	}
}
