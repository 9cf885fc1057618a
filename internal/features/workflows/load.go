package workflows

import (
	"os"

	"github.com/gsl-sim/gsl/internal/say"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/internal/wfformat"
	"github.com/gsl-sim/gsl/stdlib/grid"
)

// A recording is a workflow's file, and how to take it.
type recording struct {
	path     string
	speed    float64 // of the cores that its times are of; 0 if they hold on any
	inputsAt *grid.Site
}

func (w *workflow) load(from recording) error {
	const copiesWhileRead = 3
	info, err := os.Stat(from.path)
	if err == nil && info.Size() <= wfformat.MaxBytes {
		err = w.run.Memory.Afford(copiesWhileRead * int(info.Size()))
		if err != nil {
			return err
		}
	}
	read, err := wfformat.Read(from.path, w.movesData)
	if err != nil {
		return err
	}
	files, err := w.catalogue(read.Files, from.inputsAt)
	if err != nil {
		return err
	}

	tasks := make([]*task, len(read.Tasks))
	for i, recorded := range read.Tasks {
		t := &task{name: recorded.Name, cause: grid.Cause{At: w.at, Awaited: true}, cores: recorded.Cores, work: recorded.Runtime, isRecorded: from.speed == 0}
		if !t.isRecorded {
			t.work *= from.speed * float64(t.cores)
		}
		if w.movesData {
			t.inputs = pick(files, recorded.Inputs)
			t.outputs = pick(files, recorded.Outputs)
		}
		w.noteOutputs(t, t.outputs)
		w.add(t)
		tasks[i] = t
	}
	for i, t := range tasks {
		t.parents = pick(tasks, read.Tasks[i].Parents)
	}
	return nil
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = all[index]
	}
	return picked
}

// catalogue enters the files, and puts the first inputs at a site.
func (w *workflow) catalogue(listed []wfformat.File, at *grid.Site) (files []*grid.File, _ error) {
	if !w.movesData {
		return nil, nil
	}
	files = make([]*grid.File, 0, len(listed))
	for _, own := range listed {
		file, err := w.grid.AddFile(w.name+"/"+own.Name, own.Size, w.grid.Loose, 0, w.at)
		if err != nil {
			return nil, err
		}
		file.Owner = value.Handle(file)
		if own.Initial && !w.grid.Put(file, grid.Place{Site: at}) {
			return nil, say.Errorf("%s has no room for %q, one of the first inputs of %s", at.Name, own.Name, w.name).
				Mendf("give the site a disk with enough capacity, name another with inputs_at, or set move_data = false")
		}
		files = append(files, file)
	}
	return files, nil
}

func (w *workflow) noteOutputs(t *task, outputs []*grid.File) {
	for _, file := range outputs {
		if w.writers[file] == nil {
			w.writers[file] = t
		}
	}
}
