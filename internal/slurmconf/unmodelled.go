package slurmconf

import (
	"maps"
	"slices"
	"strings"
)

// noteUnmodelled notes the settings of a record that bear on scheduling. The judge may cut a list down to the items that do.
func (r *reader) noteUnmodelled(c record, bears func(p *pair) bool) {
	for _, p := range c.values {
		if bears(&p) {
			r.note(p)
		}
	}
}

func (r *reader) note(p pair) {
	earlier, known := r.unmodelled[p.name()]
	if !known || byOrder(p, earlier) < 0 {
		r.unmodelled[p.name()] = p
	}
}

func (r *reader) listUnmodelled() []Setting {
	var settings []Setting
	for _, p := range slices.SortedFunc(maps.Values(r.unmodelled), byOrder) {
		text := p.key
		if p.given() {
			text += "=" + p.value
		}
		settings = append(settings, Setting{Text: text, Span: p.span})
	}
	return settings
}

// isOn says whether a value is other than the usual words for none.
func (p pair) isOn() bool {
	return p.given() && !oneOf(plugin(p), "0 NO OFF FALSE NONE (null)")
}

// keep cuts a list down to the items that are wanted, and says whether any is left.
func (p *pair) keep(wanted func(item string) bool) bool {
	p.value = strings.Join(slices.DeleteFunc(p.items(), func(item string) bool { return !wanted(item) }), ",")
	return p.given()
}

func (p *pair) keepAllBut(words string) bool {
	return p.keep(func(item string) bool { return !oneOf(item, words) })
}

// bearsOnCluster passes over a key that it does not know, unless its name says what it is about.
func (r *reader) bearsOnCluster(p *pair) bool {
	name := p.name()
	switch {
	case !p.isOn():
		return false
	case name == "prioritytype":
		return !oneOf(plugin(*p), "basic multifactor")
	case name == "schedulertype":
		return !oneOf(plugin(*p), "builtin backfill")
	case name == "selecttype":
		return !oneOf(plugin(*p), "linear cons_res cons_tres")
	case name == "topologyplugin":
		return !oneOf(plugin(*p), "default flat")
	case name == "accountingstorageenforce":
		return p.keep(func(item string) bool { return oneOf(item, "qos all") })
	case strings.HasPrefix(name, "priority") || name == "fairsharedampeningfactor":
		return r.config.Scheduling.Multifactor && bearsOnPriorities(p)
	case oneOf(name, "PreemptExemptTime PreemptParameters"):
		return r.cluster.get("PreemptType").isOn() && !oneOf(p.value, endless+" 00:00:00")
	case oneOf(name, clusterKeys):
		return true
	}
	bears, _ := r.bearsOnEither(p)
	return bears
}

const clusterKeys = "PreemptType Licenses JobSubmitPlugins CliFilterPlugins BurstBufferType NodeFeaturesPlugins MCSPlugin PowerPlugin CompleteWait"

func bearsOnPriorities(p *pair) bool {
	switch p.name() {
	case "priorityflags":
		return p.keepAllBut("FAIR_TREE CALCULATE_RUNNING")
	case "priorityweighttres":
		return p.keep(func(item string) bool { return !strings.HasSuffix(item, "=0") })
	case "fairsharedampeningfactor":
		return p.value != "1"
	case "priorityusageresetperiod":
		return !oneOf(p.value, "NOW")
	}
	return !oneOf(p.key, `PriorityWeightAge PriorityWeightJobSize PriorityWeightFairshare PriorityWeightPartition
		PriorityFavorSmall PriorityMaxAge PriorityDecayHalfLife PriorityCalcPeriod PriorityParameters PrioritySiteFactorParameters`)
}

// bearsOnEither judges the keys that both the cluster and a partition may have.
func (r *reader) bearsOnEither(p *pair) (bears, known bool) {
	switch p.name() {
	case "defmempercpu", "defmempernode", "defmempergpu", "maxmempercpu", "maxmempernode":
		return r.consumesMemory && !oneOf(p.value, endless), true
	case "defcpupergpu", "overtimelimit", "preemptmode":
		return true, true
	case "suspendtime":
		return !oneOf(p.value, endless), true
	case "selecttypeparameters":
		harmless := "CR_CPU CR_CPU_Memory CR_Core CR_Core_Memory CR_ONE_TASK_PER_CORE CR_CORE_DEFAULT_DIST_BLOCK CR_Pack_Nodes"
		if r.config.Scheduling.WholeNodes {
			harmless += " CR_Memory"
		}
		return p.keepAllBut(harmless), true
	}
	return false, false
}

// bearsOnPartition names a key that it does not know, since nearly all of a partition's keys are rules for jobs.
func (r *reader) bearsOnPartition(p *pair) bool {
	s := r.config.Scheduling
	name := p.name()
	switch {
	case name == "maxnodes":
		return p.value == "0"
	case !p.isOn():
		return false
	case name == "state":
		return !oneOf(p.value, "UP")
	case name == "oversubscribe":
		return !oneOf(p.value, "EXCLUSIVE FORCE:1 YES:1")
	case name == "minnodes":
		return p.value != "1"
	case name == "tresbillingweights":
		return s.Multifactor && s.WeightFairshare > 0 || s.ChargesAtEnd
	case name == "gracetime":
		return r.cluster.get("PreemptType").isOn()
	case oneOf(name, partitionKeys):
		return false
	}
	bears, known := r.bearsOnEither(p)
	return bears || !known && !oneOf(p.value, endless+" ALL N/A")
}

// partitionKeys are modelled, or have no bearing.
const partitionKeys = `Nodes Default MaxTime DefaultTime Priority PriorityTier PriorityJobFactor
	AllocNodes Alternate CpuBind DisableRootJobs Hidden ResumeTimeout SuspendTimeout`

// bearsOnNode names a key that it does not know, since a misspelt CPUs would change the node unseen.
func bearsOnNode(p *pair) bool {
	return p.isOn() && !oneOf(p.name(), `CPUs Boards Sockets SocketsPerBoard CoresPerSocket ThreadsPerCore CoreSpecCount CpuSpecList
		RealMemory MemSpecLimit Gres Weight State Features
		NodeHostname NodeAddr BcastAddr Port Reason Comment Extra CpuBind TmpDisk Parameters InstanceId InstanceType`)
}

// bearsOnScheduler judges one of the SchedulerParameters. They are all for the scheduler, so it names one that it does not know.
func (r *reader) bearsOnScheduler(p *pair) bool {
	name := p.name()
	switch {
	case p.value == "0", strings.HasPrefix(name, "bf_") && !r.config.Scheduling.Backfill:
		return false
	case strings.HasPrefix(name, "preempt_"):
		return r.cluster.get("PreemptType").isOn()
	case name == "sched_interval":
		return p.value == "-1" // which turns the main scheduler off
	case name == "bf_max_job_array_resv":
		return p.value != "20"
	}
	return !oneOf(name, schedulerOptions)
}

// schedulerOptions are modelled, or only spare the controller, or delay a start by moments, or concern steps and scripts.
const schedulerOptions = `bf_interval bf_window bf_resolution bf_window_linear bf_max_job_test default_queue_depth
	bf_continue bf_max_time bf_yield_interval bf_yield_sleep bf_yield_rpc_cnt build_queue_timeout max_rpc_cnt max_sched_time
	batch_sched_delay sched_min_interval defer defer_batch
	allow_zero_lic bb_array_stage_cnt correspond_after_task_cnt disable_job_shrink disable_hetjob_steps enable_hetjob_steps
	disable_hetero_steps enable_hetero_steps disable_user_top enable_user_top enable_job_state_cache extra_constraints
	Ignore_NUMA ignore_constraint_validation ignore_prefer_validation kill_invalid_depend max_depend_depth max_array_tasks
	max_script_size max_submit_line_size no_backup_scheduling no_env_cache nohold_on_prolog_fail requeue_setup_env_fail
	requeue_on_resume_failure salloc_wait_nodes sbatch_wait_nodes spec_cores_first step_retry_count step_retry_time whole_hetjob whole_pack`
