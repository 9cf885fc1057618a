package slurm

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
)

const (
	batchName   = "batch.json"
	scriptName  = "task.sh"
	batchFormat = 1
	nameLength  = 10
)

// batchScript is the same for every study. All that comes from a user reaches it as arguments, which no shell reads.
const batchScript = "#!/bin/sh\nexec \"$1\" task \"$2\" \"$(($3 + SLURM_ARRAY_TASK_ID))\"\n"

// A batch is one submission. Its chunks take the tasks in turn, so that slow points are spread over them.
type batch struct {
	Format        int               `json:"format"`
	WorkingFolder string            `json:"working_folder"`
	Folder        string            `json:"folder"`
	Design        *study.Design     `json:"design"`
	Chunks        int               `json:"chunks"`
	Tasks         []study.Task      `json:"tasks"`
	Inputs        map[string]string `json:"inputs,omitempty"`
}

func newBatchName() string { return rand.Text()[:nameLength] }

func (s *submission) writeBatch() error {
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	content, err := json.Marshal(batch{batchFormat, here, s.Folder, s.Design, s.dispatch.chunks, s.dispatch.tasks, s.Inputs()})
	if err != nil {
		return err
	}

	folder := filepath.Join(s.folder, s.dispatch.name)
	err = os.MkdirAll(folder, 0o777)
	if err == nil {
		err = results.WriteFile(filepath.Join(folder, scriptName), []byte(batchScript))
	}
	if err == nil {
		err = results.WriteFile(filepath.Join(folder, batchName), content)
	}
	return err
}

func readBatch(folder string) (*batch, error) {
	content, err := os.ReadFile(filepath.Join(folder, batchName))
	if err != nil {
		return nil, err
	}
	b := new(batch)
	err = json.Unmarshal(content, b)
	if err != nil || b.Format != batchFormat || b.Design == nil {
		return nil, fmt.Errorf("%s holds no batch that this gsl can do\n  submit the sweep again", folder)
	}
	return b, nil
}

// batchesIn gives the batches under a study's folder, by name. It leaves out those that were copied there, whose jobs are the original's.
func batchesIn(folder string) iter.Seq2[string, *batch] {
	return func(yield func(string, *batch) bool) {
		entries, _ := os.ReadDir(folder) // what cannot be read is not known to be ours
		for _, entry := range entries {
			b, err := readBatch(filepath.Join(folder, entry.Name()))
			if err != nil || len(entry.Name()) != nameLength || b.storesOutside(filepath.Dir(folder)) {
				continue
			}
			if !yield(entry.Name(), b) {
				return
			}
		}
	}
}

func (b *batch) storesOutside(folder string) bool {
	target := b.Folder
	if !filepath.IsAbs(target) {
		target = b.WorkingFolder + string(filepath.Separator) + target // Join would take .. back over a link
	}
	there, err := os.Stat(target)
	if err != nil {
		return false // the folder was moved
	}
	here, err := os.Stat(folder)
	return err != nil || !os.SameFile(here, there)
}

// mayGive says whether the batch may yet give a study the run of one of some tasks.
func (b *batch) mayGive(s *study.Study, tasks []study.Task) bool {
	sameDesign := maps.Equal(b.Design.Settings, s.Settings) && slices.Equal(b.Design.Measures, s.Measures)
	sameInputs := b.Inputs == nil || maps.Equal(b.Inputs, s.Inputs()) // 0.1.0 does not say
	if !sameDesign || !sameInputs {
		return false
	}

	key := func(task study.Task) string { return fmt.Sprintf("%d %q", task.Seed, task.Values) }
	own := map[string]bool{}
	for _, task := range b.Tasks {
		own[key(task)] = true
	}
	return slices.ContainsFunc(tasks, func(task study.Task) bool { return own[key(task)] })
}

// RunChunk is what a node does. If Slurm starts it again, it does only what is left.
func RunChunk(ctx context.Context, folder string, chunk int, version string) error {
	b, err := readBatch(folder)
	if err != nil {
		return err
	}
	if chunk < 0 || chunk >= b.Chunks {
		return fmt.Errorf("%s has no chunk %d\n  submit the sweep again", folder, chunk)
	}
	err = os.Chdir(b.WorkingFolder)
	if err != nil {
		return fmt.Errorf("%w\n  start gsl in a folder that the nodes share", err)
	}

	var tasks []study.Task
	for i := chunk; i < len(b.Tasks); i += b.Chunks {
		tasks = append(tasks, b.Tasks[i])
	}
	cores, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_ON_NODE")) // one, if it does not say
	writer := fmt.Sprint(filepath.Base(folder), "-", chunk)
	return study.RunTasks(ctx, b.Design, tasks, writer, study.Options{Version: version, Folder: b.Folder, Workers: max(1, cores)})
}
