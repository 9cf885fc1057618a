package wfformat

import (
	"cmp"

	"github.com/gsl-sim/gsl/lang/source"
)

// flatLayout is that of the versions up to 1.4, where a task has all that is known of it.
// Its lists hold pointers, since the decoder copies a list each time that it grows.
type flatLayout struct{ Jobs, Tasks []*flatTask }

type flatTask struct {
	Name, ID                  string
	Runtime, RuntimeInSeconds *float64
	Cores                     float64
	Parents, Children         []string
	Files                     []flatFile
}

type flatFile struct {
	Name, Path, Link  string
	Size, SizeInBytes *float64
}

// splitLayout is that of 1.5, which keeps the graph apart from the record of its run.
type splitLayout struct {
	Specification struct {
		Tasks []specifiedTask
		Files []specifiedFile
	}
	Execution struct{ Tasks []executedTask }
}

type specifiedTask struct {
	ID                                         string
	Parents, Children, InputFiles, OutputFiles []string
}

type specifiedFile struct {
	ID          string
	SizeInBytes *float64
}

type executedTask struct {
	ID               string
	RuntimeInSeconds *float64
	CoreCount        float64
}

func (r *reader) readFlat(layout flatLayout) error {
	tasks := layout.Tasks
	r.list = []any{"workflow", "tasks"}
	if tasks == nil {
		tasks = layout.Jobs
		r.list = []any{"workflow", "jobs"}
	}
	if tasks == nil {
		return r.noTasks("workflow.tasks or workflow.jobs")
	}

	r.reserve(len(tasks), len(tasks))
	for i, task := range tasks {
		err := r.addFlatTask(i, cmp.Or(task, &flatTask{}))
		if err != nil {
			return err
		}
	}
	err := r.addAliases(tasks)
	if err != nil {
		return err
	}
	for i, task := range tasks {
		err = r.relate(i, task.Parents, task.Children)
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) addFlatTask(i int, task *flatTask) error {
	err := r.addTask(cmp.Or(task.Name, task.ID), "name")
	if err != nil {
		return err
	}
	err = r.setRun(i, cmp.Or(task.RuntimeInSeconds, task.Runtime), task.Cores, func() source.Span { return r.atTask(i) })
	if err != nil {
		return err
	}

	own := &r.Tasks[i]
	for k, file := range task.Files {
		at := func() source.Span { return r.atTask(i, "files", k) }
		index, err := r.addFile(file.Path+file.Name, cmp.Or(file.SizeInBytes, file.Size), at)
		switch {
		case err != nil:
			return err
		case file.Link == "input":
			own.Inputs = append(own.Inputs, index)
		case file.Link == "output":
			own.Outputs = append(own.Outputs, index)
		default:
			return source.Errorf(at(), "the file %q has the link %q", file.Name, file.Link).Mendf(`write "input" or "output"`)
		}
	}
	return nil
}

// addAliases lets an id stand for its task, unless it is some task's name.
func (r *reader) addAliases(tasks []*flatTask) error {
	ids := map[string]int{}
	for i, task := range tasks {
		first, isTaken := ids[task.ID]
		if isTaken {
			return r.duplicate("id", task.ID, first, i)
		}
		if task.ID != "" {
			ids[task.ID] = i
		}
	}
	for id, i := range ids {
		_, isName := r.taskIndex[id]
		if !isName {
			r.taskIndex[id] = i
		}
	}
	return nil
}

func (r *reader) readSplit(layout splitLayout) error {
	tasks := layout.Specification.Tasks
	r.list = []any{"workflow", "specification", "tasks"}
	if tasks == nil {
		return r.noTasks("workflow.specification.tasks")
	}
	r.reserve(len(tasks), len(layout.Specification.Files))
	err := r.addSpecifiedFiles(layout.Specification.Files)
	if err != nil {
		return err
	}

	for _, task := range tasks {
		err = r.addTask(task.ID, "id")
		if err != nil {
			return err
		}
	}
	for i, task := range tasks {
		var errInputs, errOutputs error
		r.Tasks[i].Inputs, errInputs = r.findFiles(i, "inputFiles", task.InputFiles)
		r.Tasks[i].Outputs, errOutputs = r.findFiles(i, "outputFiles", task.OutputFiles)
		err = cmp.Or(r.relate(i, task.Parents, task.Children), errInputs, errOutputs)
		if err != nil {
			return err
		}
	}
	return r.addRuns(layout.Execution.Tasks)
}

func (r *reader) addSpecifiedFiles(files []specifiedFile) error {
	for i, file := range files {
		at := func() source.Span { return r.locate("workflow", "specification", "files", i) }
		first, isTaken := r.fileIndex[file.ID]
		if isTaken && file.SizeInBytes != nil && *file.SizeInBytes != r.Files[first].Size {
			return source.Errorf(at(), "two files have the id %q, and differ in size", file.ID).Mendf("give each its own id")
		}
		_, err := r.addFile(file.ID, file.SizeInBytes, at)
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) findFiles(task int, key string, ids []string) (found []int, _ error) {
	for k, id := range ids {
		index, isListed := r.fileIndex[id]
		if !isListed {
			return nil, source.Errorf(r.atTask(task, key, k), "the task %q uses the file %q, which the workflow lacks", r.Tasks[task].Name, id).
				Mendf("add it to workflow.specification.files, with its sizeInBytes")
		}
		found = append(found, index)
	}
	return found, nil
}

func (r *reader) addRuns(runs []executedTask) error {
	for k, run := range runs {
		at := func() source.Span { return r.locate("workflow", "execution", "tasks", k) }
		i, isSpecified := r.taskIndex[run.ID]
		if !isSpecified {
			return source.Errorf(at(), "the execution has a task %q, which the specification lacks", run.ID).Mendf("correct the id, or remove this record")
		}
		if r.Tasks[i].Cores > 0 {
			return source.Errorf(at(), "the execution has two tasks with the id %q", run.ID).Mendf("remove one")
		}
		err := r.setRun(i, run.RuntimeInSeconds, run.CoreCount, at)
		if err != nil {
			return err
		}
	}
	for i, task := range r.Tasks {
		if task.Cores == 0 {
			return source.Errorf(r.atTask(i), "the task %q has no run time", task.Name).Mendf("add it to workflow.execution.tasks, with its runtimeInSeconds")
		}
	}
	return nil
}

func (r *reader) noTasks(key string) error {
	return source.Errorf(r.locate("schemaVersion"), "a file of this version lists its tasks in %s, which this one lacks", key).Mendf("see that schemaVersion is right")
}
