package wfformat

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/internal/dag"
	"github.com/gsl-sim/gsl/lang/source"
)

// reserve makes room for about so many.
func (r *reader) reserve(tasks, files int) {
	r.Tasks = make([]Task, 0, tasks)
	r.taskIndex = make(map[string]int, tasks)
	r.Files = make([]File, 0, files)
	r.fileIndex = make(map[string]int, files)
}

// addTask takes the key by which the file's version knows a task.
func (r *reader) addTask(name, key string) error {
	next := len(r.Tasks)
	if name == "" {
		return source.Errorf(r.atTask(next), "this task has no %s", key).Mendf("give it one")
	}
	first, isTaken := r.taskIndex[name]
	if isTaken {
		return r.duplicate(key, name, first, next)
	}
	r.taskIndex[name] = next
	r.Tasks = append(r.Tasks, Task{Name: name})
	return nil
}

func (r *reader) duplicate(key, name string, first, second int) error {
	return source.Errorf(r.atTask(second, key), "two tasks have the %s %q", key, name).Relate(r.atTask(first, key), "the first is here").Mendf("give each its own")
}

func (r *reader) setRun(i int, runtime *float64, cores float64, at func() source.Span) error {
	task := &r.Tasks[i]
	switch {
	case runtime == nil:
		return source.Errorf(at(), "the task %q has no run time", task.Name).Mendf("give it runtimeInSeconds, or before version 1.4 runtime")
	case *runtime < 0 || *runtime > maxAmount:
		return source.Errorf(at(), "the task %q has a run time of %g s", task.Name, *runtime).Mendf("give one from 0 to %g", maxAmount)
	case cores < 0 || cores > maxCores:
		return source.Errorf(at(), "the task %q has %g cores", task.Name, cores).Mendf("give from 1 to %g", maxCores)
	}
	task.Runtime = *runtime
	task.Cores = max(1, int(math.Ceil(cores)))
	return nil
}

// addFile keeps the largest of the sizes that are given for one name.
func (r *reader) addFile(name string, size *float64, at func() source.Span) (int, error) {
	switch {
	case name == "":
		return 0, source.Errorf(at(), "this file has no name").Mendf("give it an id, or before version 1.5 a name")
	case size == nil:
		return 0, source.Errorf(at(), "the file %q has no size", name).Mendf("give it sizeInBytes, or before version 1.4 size")
	case *size < 0 || *size > maxAmount:
		return 0, source.Errorf(at(), "the file %q has a size of %g bytes", name, *size).Mendf("give one from 0 to %g", maxAmount)
	}

	index, isKnown := r.fileIndex[name]
	if !isKnown {
		index = len(r.Files)
		r.fileIndex[name] = index
		r.Files = append(r.Files, File{Name: name})
	}
	r.Files[index].Size = max(r.Files[index].Size, *size)
	return index, nil
}

// relate takes an edge from whichever of its ends names it.
func (r *reader) relate(i int, parents, children []string) error {
	for k, name := range parents {
		parent, exists := r.taskIndex[name]
		if !exists {
			return r.missing(i, "parent", name, r.atTask(i, "parents", k))
		}
		r.Tasks[i].Parents = append(r.Tasks[i].Parents, parent)
	}
	for k, name := range children {
		child, exists := r.taskIndex[name]
		if !exists {
			return r.missing(i, "child", name, r.atTask(i, "children", k))
		}
		r.Tasks[child].Parents = append(r.Tasks[child].Parents, i)
	}
	return nil
}

func (r *reader) missing(i int, role, name string, at source.Span) error {
	return source.Errorf(at, "the task %q has the %s %q, which the workflow lacks", r.Tasks[i].Name, role, name).Mendf("correct the name, or add that task")
}

// sort drops what a task lists twice, and returns an order with parents first.
func (r *reader) sort() ([]int, error) {
	parents := make([][]int, len(r.Tasks))
	for i := range r.Tasks {
		task := &r.Tasks[i]
		task.Parents = distinct(task.Parents)
		task.Inputs = distinct(task.Inputs)
		task.Outputs = distinct(task.Outputs)
		parents[i] = task.Parents
	}
	order, cycle := dag.Sort(parents)
	if cycle != nil {
		return nil, source.Errorf(r.atTask(cycle[0]), "the workflow has a cycle: %s", r.describe(cycle)).
			Mendf("remove one of these edges; a task waits for its parents and, where data moves, for those that write its inputs")
	}
	return order, nil
}

func distinct(indices []int) []int {
	slices.Sort(indices)
	return slices.Compact(indices)
}

func (r *reader) describe(cycle []int) string {
	const mostNamed = 8
	var names []string
	for _, i := range cycle[:min(len(cycle), mostNamed)] {
		names = append(names, strconv.Quote(r.Tasks[i].Name))
	}
	if len(cycle) > mostNamed {
		names = append(names, fmt.Sprintf("a chain of %d more", len(cycle)-mostNamed))
	}
	names = append(names, names[0])
	return names[0] + " waits for " + strings.Join(names[1:], ", which waits for ")
}

// followData makes readers wait for a file's first writer. A file that is read before any task could have written it is initial.
func (r *reader) followData(order []int) {
	writers := make([][]int, len(r.Files))
	position := make([]int, len(r.Tasks))
	for place, i := range order {
		position[i] = place
		for _, file := range r.Tasks[i].Outputs {
			writers[file] = append(writers[file], i)
		}
	}

	for i := range r.Tasks {
		task := &r.Tasks[i]
		for _, file := range task.Inputs {
			own := writers[file]
			if len(own) == 0 || own[0] == i || len(own) > 1 && position[own[0]] > position[i] {
				r.Files[file].Initial = true
			} else {
				task.Parents = append(task.Parents, own[0])
			}
		}
	}
}
