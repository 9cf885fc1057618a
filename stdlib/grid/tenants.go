package grid

import (
	"cmp"
	"slices"
)

// tenants are the jobs on a host in order of start, once for each of their shares. A time-shared host may have very many.
type tenants struct {
	all  []tenant
	gone int
}

type tenant struct {
	start uint64
	job   *Job // nil once it has left
}

func (t *tenants) count() int { return len(t.all) - t.gone }

func (t *tenants) add(j *Job) { t.all = append(t.all, tenant{j.start, j}) }

func (t *tenants) remove(j *Job) {
	i, _ := slices.BinarySearchFunc(t.all, j.start, func(one tenant, start uint64) int { return cmp.Compare(one.start, start) })
	for t.all[i].job == nil {
		i++ // past its other shares
	}
	t.all[i].job = nil

	t.gone++
	if t.gone > t.count() {
		t.all = slices.DeleteFunc(t.all, func(one tenant) bool { return one.job == nil })
		t.gone = 0
	}
}

// jobs returns a new slice.
func (t *tenants) jobs() (jobs []*Job) {
	for _, one := range t.all {
		if one.job != nil {
			jobs = append(jobs, one.job)
		}
	}
	return jobs
}
