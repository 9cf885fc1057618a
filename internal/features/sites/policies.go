package sites

import (
	"github.com/gsl-sim/gsl/internal/hidden"
	"github.com/gsl-sim/gsl/internal/kernel/entry"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/lang/vocab"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func choices(set *entries) {
	set.Choice("fcfs", "Scheduler, service: first come, first served; nothing overtakes.")
	set.Choice("easy", "Scheduler: backfilling that does not delay the head of the queue.")
	set.Choice("conservative", "Scheduler: backfilling that delays no queued job.")
	set.Choice("shortest_first", "Scheduler: the least estimate first; nothing overtakes it.")
	set.Choice("priority", "Scheduler: the highest priority first; nothing overtakes it.")
	set.Choice("slurm", "Scheduler: Slurm's backfilling over its multifactor priority.")
	set.Choice("first_fit", "Placement: the first host with room.")
	set.Choice("least_loaded", "Placement: the host with room whose load is least.")
	set.Choice("fastest", "Placement: the host with room on which the job would run fastest.")
	set.Choice("round_robin", "Placement: the next host with room after the last one used. Replication: each new file to the next site in turn.")
	set.Choice("local", "Broker: a job stays where it is submitted.")
	set.Choice("distributed", "Broker: it stays while the load is below export_above, and otherwise goes to the least loaded site.")
	set.Choice("central", "Broker: every job goes to the least loaded site.")
	set.Choice("nearest_data", "Broker: to the site whose disks lack least of the job's inputs.")
}

func brokerKey() vocab.Param {
	key := entry.ChoiceOf("broker", "local", "which site runs a job that is submitted here", "local", "distributed", "central", "nearest_data")
	return policy.Key(key, "Broker", "func(job *sim.Job, sites []*sim.Site) *sim.Site")
}

func (s *site) installBroker(slot *policy.Slot) {
	stock := map[string]sim.Broker{"local": sim.Local, "distributed": sim.Distributed, "central": sim.Central, "nearest_data": sim.NearestData}
	s.Broker = policy.Resolve(slot, stock, policy.GuardedChoice)
}

func schedulerKey() vocab.Param {
	key := entry.ChoiceOf("scheduler", "fcfs", "which queued jobs start; slurm if there is a config", "fcfs", "easy", "conservative", "shortest_first", "priority", "slurm")
	return policy.Key(key, "Scheduler", "func(farm *sim.Farm, queue []*sim.Job)")
}

func (f *farm) installScheduler(slot *policy.Slot) {
	stock := map[string]sim.Scheduler{"fcfs": sim.FCFS, "easy": sim.EASY, "conservative": sim.Conservative, "shortest_first": sim.ShortestFirst, "priority": sim.ByPriority, "slurm": sim.Slurm}
	f.SetScheduler(policy.Resolve(slot, stock, guardedScheduler))
	if slot.OnlyReads() {
		hidden.Of(f.Farm).ShareQueue()
	}
}

func guardedScheduler(decide sim.Scheduler, guard policy.Guard) sim.Scheduler {
	return func(farm *sim.Farm, queue []*sim.Job) { guard(func() { decide(farm, queue) }) }
}

// refuseBackfilling is for a time-shared farm.
func refuseBackfilling(scheduler string) error {
	if scheduler == "easy" || scheduler == "conservative" || scheduler == "slurm" {
		return say.Errorf("backfilling needs a space-shared farm").Mendf("time-shared jobs wait only for memory: use fcfs")
	}
	return nil
}

func placementKey() vocab.Param {
	key := entry.ChoiceOf("placement", "", "which host a job gets; first_fit, or least_loaded if time-shared", "first_fit", "least_loaded", "fastest", "round_robin")
	return policy.Key(key, "Placement", "func(job *sim.Job, hosts []*sim.Host) *sim.Host")
}

func (f *farm) installPlacement(slot *policy.Slot) {
	stock := map[string]sim.Placement{"first_fit": sim.FirstFit, "least_loaded": sim.LeastLoaded, "fastest": sim.Fastest, "round_robin": sim.NextFit}
	f.SetPlacement(policy.Resolve(slot, stock, policy.GuardedChoice))
}
