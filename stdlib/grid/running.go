package grid

import (
	"slices"
	"sort"

	"github.com/gsl-sim/gsl/internal/hidden"
)

// The running jobs are kept in the order that they are due: in the slice Running, or while they are many, in a line.

// wideFrom is the number of running jobs from which a line is faster than a slice.
const wideFrom = 1024

// RunningJobs returns the number of jobs that have cores.
func (m farmMethods) RunningJobs() int { return m.farm.running() }

func (f *Farm) running() int { return len(f.Running) + f.known().Due.Len() }

// isWide is never true of a farm that a Go program has made, since that may read Running.
func (f *Farm) isWide() bool {
	return f.known().Due.Len() > 0 || len(f.Running) >= wideFrom && hidden.Of(&f.spec).Cluster != nil
}

func (f *Farm) addRunning(j *Job) {
	if !f.isWide() {
		due := j.public.Due()
		at := sort.Search(len(f.Running), func(i int) bool { return f.Running[i].Due() > due })
		f.Running = slices.Insert(f.Running, at, &j.public)
		return
	}

	for _, earlier := range f.Running {
		f.lineUpRunning(jobBehind(earlier))
	}
	f.Running = nil
	f.lineUpRunning(j)
}

func (f *Farm) lineUpRunning(j *Job) {
	j.hosts().Place = f.known().Due.Insert(&j.public, float64(j.public.Due()))
}

func (f *Farm) removeRunning(j *Job) {
	hosts := j.hosts()
	if hosts.Place != nil {
		f.known().Due.Remove(hosts.Place)
		hosts.Place = nil
		return
	}

	due := j.public.Due()
	i := sort.Search(len(f.Running), func(i int) bool { return f.Running[i].Due() >= due })
	i += slices.Index(f.Running[i:], &j.public)
	if i == 0 {
		f.Running[0], f.Running = nil, f.Running[1:]
	} else {
		f.Running = slices.Delete(f.Running, i, i+1)
	}
}
