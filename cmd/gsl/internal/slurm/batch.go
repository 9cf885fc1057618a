package slurm

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/results"
	"github.com/gsl-sim/gsl/cmd/gsl/internal/study"
)

const (
	batchName   = "batch.json"
	scriptName  = "task.sh"
	batchFormat = 1
)

// A batch is one submission. Its chunks take the tasks in turn, so that slow points are spread over them.
type batch struct {
	Format        int           `json:"format"`
	WorkingFolder string        `json:"working_folder"`
	Folder        string        `json:"folder"`
	Design        *study.Design `json:"design"`
	Chunks        int           `json:"chunks"`
	Tasks         []study.Task  `json:"tasks"`
}

func (s *submission) writeBatch(tasks []study.Task, chunks int) (folder string, err error) {
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	content, err := json.Marshal(batch{batchFormat, here, s.Folder, s.Design, chunks, tasks})
	if folder = filepath.Join(s.folder, rand.Text()[:10]); err == nil {
		err = os.MkdirAll(folder, 0o777)
	}
	if err == nil {
		err = results.WriteFile(filepath.Join(folder, scriptName), []byte(batchScript))
	}
	if err == nil {
		err = results.WriteFile(filepath.Join(folder, batchName), content)
	}
	return folder, err
}

// RunChunk is what a node does.
func RunChunk(ctx context.Context, folder string, chunk int, version string) error {
	var b batch
	content, err := os.ReadFile(filepath.Join(folder, batchName))
	if err != nil {
		return err
	}
	if json.Unmarshal(content, &b) != nil || b.Format != batchFormat || b.Design == nil || chunk < 0 || chunk >= b.Chunks {
		return fmt.Errorf("%s has no chunk %d that this gsl can do\n  submit the sweep again", folder, chunk)
	}
	if err := os.Chdir(b.WorkingFolder); err != nil {
		return fmt.Errorf("%w\n  start gsl in a folder that the nodes share", err)
	}
	var tasks []study.Task
	for i := chunk; i < len(b.Tasks); i += b.Chunks {
		tasks = append(tasks, b.Tasks[i])
	}
	cores, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_ON_NODE")) // one, if it does not say
	return study.RunTasks(ctx, b.Design, tasks, study.Options{Version: version, Folder: b.Folder, Workers: max(1, cores)})
}
