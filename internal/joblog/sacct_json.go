package joblog

import (
	"cmp"
	"fmt"
	"math"
)

// A slurmJob is what is read of a job of sacct --json.
type slurmJob struct {
	ID                                             jsonNumber `json:"job_id"`
	Name, User, Account, Partition, Cluster, Nodes jsonWord
	Association                                    struct{ User jsonWord }
	AllocationNodes                                jsonNumber `json:"allocation_nodes"`

	Array struct {
		JobID  jsonNumber `json:"job_id"`
		TaskID jsonNumber `json:"task_id"`
	}
	Het struct {
		JobID  jsonNumber `json:"job_id"`
		Offset jsonNumber `json:"job_offset"`
	}
	Time     struct{ Submission, Eligible, Start, End, Elapsed, Limit jsonNumber }
	State    struct{ Current jsonWord }
	Required struct {
		CPUs          jsonNumber
		MemoryPerCPU  jsonNumber `json:"memory_per_cpu"`
		MemoryPerNode jsonNumber `json:"memory_per_node"`
	}
	TRES struct{ Allocated, Requested []slurmTRES }
}

type slurmTRES struct {
	Type, Name string
	Count      jsonNumber
}

func openSacctJSON(file *head, rules Rules) (*Log, error) {
	log := newLog(Sacct, rules, func() (reader, error) {
		in, err := openJSON(file)
		return sacctJSONReader{in}, err
	})
	return checkSlurm(log, newCalendar())
}

type sacctJSONReader struct{ *jsonFile }

func (s sacctJSONReader) read(r *record) error {
	var job slurmJob
	err := s.nextJob(&job)
	if err != nil {
		return err
	}
	if !job.Time.Submission.present {
		return s.errorf("this job has no time.submission, so it is not from sacct").Mendf("dump the jobs with sacct --json, not with squeue or scontrol")
	}

	job.fillID(r)
	r.part = s.objects
	r.cluster = string(job.Cluster)
	r.name = string(job.Name)
	r.who = owner{user: string(cmp.Or(job.User, job.Association.User)), group: string(job.Account), partition: string(job.Partition)}
	job.fillResources(r)
	job.fillTimes(r)
	return nil
}

// given32 also gives NaN for Slurm's marks for no value and for no limit, which are the two greatest of 32 bits.
func given32(n jsonNumber) float64 {
	if n.value == math.MaxUint32 || n.value == math.MaxUint32-1 {
		return math.NaN()
	}
	return n.get()
}

func (job *slurmJob) fillID(r *record) {
	if job.ID.get() > 0 {
		r.number, r.numbered = int64(job.ID.value), true
		r.identity = identity{key: r.number, exact: true}
	}
	switch {
	case job.Array.JobID.get() > 0 && known(given32(job.Array.TaskID)):
		r.label = fmt.Sprintf("%.0f_%.0f", job.Array.JobID.value, job.Array.TaskID.value)
	case job.Het.JobID.get() > 0 && known(given32(job.Het.Offset)):
		r.label = fmt.Sprintf("%.0f+%.0f", job.Het.JobID.value, job.Het.Offset.value)
	}
}

func sumTRES(list []slurmTRES) (t resources) {
	for _, item := range list {
		name, amount := item.Type, firstPositive(item.Count.get())
		if item.Name != "" {
			name += "/" + item.Name
		}
		if name == "mem" {
			amount *= mebibyte
		}
		t.add(name, amount)
	}
	return t
}

func (job *slurmJob) fillResources(r *record) {
	got, asked := sumTRES(job.TRES.Allocated), sumTRES(job.TRES.Requested)
	hosts := firstPositive(job.AllocationNodes.get(), got.nodes, asked.nodes)
	r.size = math.Ceil(firstPositive(got.cpus, asked.cpus, job.Required.CPUs.get()))
	r.hosts = count32(hosts)
	r.gpus = count32(firstPositive(got.gpus(), asked.gpus()))

	perCPU, perNode := job.Required.MemoryPerCPU.get()*mebibyte, job.Required.MemoryPerNode.get()*mebibyte
	r.memory = firstPositive(asked.memory, got.memory, perCPU*r.size, perNode*max(1, hosts))
}

func (job *slurmJob) fillTimes(r *record) {
	r.submit = sinceEpoch(given32(job.Time.Submission))
	r.eligible = sinceEpoch(given32(job.Time.Eligible))
	r.start = sinceEpoch(given32(job.Time.Start))
	r.end = sinceEpoch(given32(job.Time.End))
	r.run = job.Time.Elapsed.get()
	r.limit = 60 * given32(job.Time.Limit)
	r.state = stateOf(string(job.State.Current))
	r.settle(job.Time.Start.present, job.Time.End.present, string(job.Nodes))
}
