// Package wfformat reads workflows in WfCommons' WfFormat, of the versions 1.0 to 1.5.
package wfformat

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/filekind"
	"github.com/gsl-sim/gsl/lang/source"
)

const (
	// MaxBytes is the size of the largest file, once it is unpacked.
	MaxBytes = 512 << 20
	maxCores = 1e9
	// maxAmount bounds times and sizes, so that no sum of them overflows.
	maxAmount = 1e18
)

// A Workflow has no cycle. Its tasks are in the file's order, and refer to each other and to files by index.
type Workflow struct {
	Tasks []Task
	Files []File
}

// A Task is one program's run.
type Task struct {
	Name                     string
	Runtime                  float64 // in seconds
	Cores                    int
	Parents, Inputs, Outputs []int
}

// A File is read or written by tasks.
type File struct {
	Name string
	Size float64
	// Initial says that it must be there from the start. It is known only for a workflow that is read with its data.
	Initial bool
}

// Read reads a file. With data, a task also gets as parents those that write its inputs.
func Read(path string, withData bool) (*Workflow, error) {
	file, err := source.Read(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	workflow, err := parse(file, withData)
	if err != nil {
		return nil, filekind.Blame(err, path, filekind.Workflow, filekind.JSON)
	}
	return workflow, nil
}

// A reader holds what is known of one file so far.
type reader struct {
	Workflow
	file      *source.File
	list      []any // the keys that lead to the tasks
	taskIndex map[string]int
	fileIndex map[string]int
}

func parse(file *source.File, withData bool) (*Workflow, error) {
	r := &reader{file: file}
	err := r.decode()
	if err != nil {
		return nil, err
	}
	order, err := r.sort()
	if err == nil && withData {
		r.followData(order)
		_, err = r.sort()
	}
	if err != nil {
		return nil, err
	}
	return &r.Workflow, nil
}

func (r *reader) decode() error {
	var whole struct {
		SchemaVersion json.RawMessage
		Workflow      struct {
			flatLayout
			splitLayout
		}
	}
	// A value of the wrong type spoils no other, so the version is known in spite of it.
	err := json.Unmarshal([]byte(r.file.Text), &whole)
	version := strings.Trim(string(whole.SchemaVersion), `" `)
	isFlat := slices.Contains([]string{"1.0", "1.1", "1.2", "1.3", "1.4"}, version)

	switch {
	case version != "" && version != "1.5" && !isFlat:
		return source.Errorf(r.locate("schemaVersion"), "the version %.20q of WfFormat is unknown", version).Mendf("gsl reads 1.0 to 1.5; convert the file to one of those")
	case err != nil:
		return r.malformed(err)
	case version == "":
		return source.Errorf(r.locate(), "this file has no schemaVersion, so it is no workflow in WfFormat").Mendf(`if it is one, add its version, as in "schemaVersion": "1.5"`)
	case isFlat:
		return r.readFlat(whole.Workflow.flatLayout)
	}
	return r.readSplit(whole.Workflow.splitLayout)
}
