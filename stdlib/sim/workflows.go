package sim

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/hidden"
)

// A Mapping picks the farm that runs a task of a workflow, among those with a host large enough for it.
// It is called as the task is submitted. Nil leaves the choice to the broker.
type Mapping func(task *Task, farms []*Farm) *Farm

// A Task is a part of a workflow whose parents are done.
type Task struct{ hiddenTask }

type hiddenTask = hidden.Part[struct {
	Name        string
	Cores       int
	Inputs      []*File
	ParentFarms []*Farm
}]

// Name returns what its file or its script calls it.
func (t *Task) Name() string { return hidden.Of(t).Name }

// Cores returns how many it needs, on one host.
func (t *Task) Cores() int { return hidden.Of(t).Cores }

// Inputs returns the files that it will fetch.
func (t *Task) Inputs() []*File { return slices.Clone(hidden.Of(t).Inputs) }

// ParentFarms returns, for each parent, the farm that ran it.
func (t *Task) ParentFarms() []*Farm { return slices.Clone(hidden.Of(t).ParentFarms) }

func (t *Task) String() string { return t.Name() }
