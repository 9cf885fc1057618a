package joblog

import "strings"

// A state is what matters of the one that Slurm gives a job.
type state uint8

const (
	noState state = iota
	pending
	requeued
	running
	interrupted // it may have run again
	cancelled
	timedOut
	ended
)

// stateOf takes a state that is whole, short, or cut off as in CANCELLED+. It gives noState for any other word.
func stateOf(text string) state {
	word, _, _ := strings.Cut(text, " ")
	word, isCut := strings.CutSuffix(strings.ToUpper(word), "+")
	names := [...]struct {
		long, short string
		state       state
	}{
		{"COMPLETED", "CD", ended}, {"FAILED", "F", ended}, {"CANCELLED", "CA", cancelled}, {"TIMEOUT", "TO", timedOut},
		{"OUT_OF_MEMORY", "OOM", ended}, {"DEADLINE", "DL", cancelled}, {"REVOKED", "RV", cancelled}, {"SPECIAL_EXIT", "SE", interrupted},
		{"NODE_FAIL", "NF", interrupted}, {"PREEMPTED", "PR", interrupted}, {"BOOT_FAIL", "BF", interrupted}, {"RESIZING", "RS", interrupted},
		{"PENDING", "PD", pending}, {"RESV_DEL_HOLD", "RD", pending},
		{"REQUEUED", "RQ", requeued}, {"REQUEUE_HOLD", "RH", requeued}, {"REQUEUE_FED", "RF", requeued},
		{"RUNNING", "R", running}, {"SUSPENDED", "S", running}, {"STOPPED", "ST", running}, {"COMPLETING", "CG", running},
		{"CONFIGURING", "CF", running}, {"SIGNALING", "SI", running}, {"STAGE_OUT", "SO", running},
	}
	for i := range names {
		name := &names[i]
		if word == name.long || word == name.short || isCut && word != "" && strings.HasPrefix(name.long, word) {
			return name.state
		}
	}
	return noState
}

// settle says whether a job of Slurm has run. Older versions give one that is cancelled in the queue a start, but no nodes.
func (r *record) settle(hasStart, hasEnd bool, nodes string) {
	r.deriveTimes()
	r.timedOut = r.state == timedOut
	if r.eligible > r.start {
		r.eligible = r.start
	}

	hadNone := strings.EqualFold(nodes, "None assigned") || nodes == "" && r.state == cancelled
	switch {
	case r.state == pending || r.state == requeued:
		r.unrun = StillPending
	case r.state == running:
		r.unrun = StillRunning
	case r.state == noState:
		r.unrun = r.progressByTimes(hasStart, hasEnd)
	case hasStart && !known(r.start) && !(r.run > 0):
		r.unrun = NeverStarted
	}
	if r.unrun == "" && hadNone && !(r.run > 0) {
		r.unrun = NeverStarted
	}
}

// resources are what Slurm calls TRES.
type resources struct {
	cpus, nodes, memory float64
	allGPUs, typedGPUs  float64
	isCut               bool
}

func (t *resources) add(name string, amount float64) {
	switch {
	case name == "cpu":
		t.cpus = amount
	case name == "node":
		t.nodes = amount
	case name == "mem":
		t.memory = amount
	case name == "gres/gpu":
		t.allGPUs = amount
	case strings.HasPrefix(name, "gres/gpu:"):
		t.typedGPUs += amount
	}
}

// gpus allows for Slurm's listing them both as a whole and by type.
func (t *resources) gpus() float64 { return firstPositive(t.allGPUs, t.typedGPUs) }

// parseTRES reads a list such as cpu=2,gres/gpu=1,mem=4G.
func parseTRES(text string) (t resources) {
	t.isCut = strings.HasSuffix(text, "+")
	for item := range strings.SplitSeq(strings.ToLower(text), ",") {
		name, written, _ := strings.Cut(item, "=")
		name = strings.TrimSpace(name)
		unit := 1.0
		if name == "mem" {
			unit = mebibyte
		}
		amount, ok := binaryAmount(written, unit)
		if ok {
			t.add(name, amount)
		}
	}
	return t
}

// gpusOfGRES reads a list of the versions before 20.11, such as gpu:2 or gpu:tesla:2.
func gpusOfGRES(text string) (gpus float64) {
	for item := range strings.SplitSeq(text, ",") {
		item, _, _ = strings.Cut(item, "(")
		name, _, _ := strings.Cut(item, ":")
		if name != "gpu" {
			continue
		}
		count, isGiven := wholeNumber(item[strings.LastIndexByte(item, ':')+1:])
		if !isGiven {
			count = 1
		}
		gpus += float64(count)
	}
	return gpus
}

// requestedMemory reads ReqMem. Before 21.08 it ends in c if it is for each CPU, or n for each node; since then it is the whole job's.
func requestedMemory(text string, cpus, nodes float64) (bytes float64, ok bool) {
	// Slurm marks memory for each CPU by the top bit, which some dumps show as part of the number.
	const perCPU = 1 << 31 * mebibyte

	times := 1.0
	amount := strings.TrimSuffix(text, "?")
	switch {
	case strings.HasSuffix(amount, "c"), strings.HasSuffix(amount, "C"):
		times, amount = cpus, amount[:len(amount)-1]
	case strings.HasSuffix(amount, "n"), strings.HasSuffix(amount, "N"):
		times, amount = max(1, nodes), amount[:len(amount)-1]
	}
	bytes, ok = binaryAmount(amount, mebibyte)
	switch {
	case bytes >= 2*perCPU:
		return 0, ok
	case bytes >= perCPU:
		return (bytes - perCPU) * cpus, ok
	}
	return bytes * times, ok
}

// checkSlurm has a dump checked, and again without the records that later ones supersede.
func checkSlurm(log *Log, dates *calendar) (*Log, error) {
	err := dates.check(log)
	if err == nil && len(log.survey.repeated) > 0 {
		log.Close()
		err = log.findSuperseded()
		if err == nil {
			err = log.check()
		}
	}
	if err != nil {
		return nil, err
	}
	log.conclude(true)
	return log, nil
}
