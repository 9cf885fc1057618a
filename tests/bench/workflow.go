//go:build unix

package main

import (
	"fmt"
	"path/filepath"
)

const (
	workflowTasks = 100_000
	layerTasks    = 2500
)

// measureWorkflow reads and runs a large one, with its data.
func (b bench) measureWorkflow() error {
	const name = "a workflow of 100,000 tasks"
	if !b.wants(name) {
		return nil
	}
	path := filepath.Join(b.folder, "workflow.json")
	err := writeLines(path, workflowTasks, workflowLine)
	if err != nil {
		return err
	}

	ours := unmeasured()
	err = ours.improve(b.gsl(), []string{"run", "--json", scenarios + "workflow.gsl", "--set", "instance=" + path}, endInJSON)
	if err != nil {
		return err
	}
	header("Workflow", "Makespan", "CPU", "Memory")
	fmt.Printf("| %s | %.0f s | %.1f s | %.0f MiB |\n", name, ours.answer, ours.cpu, ours.mebibytes)
	return nil
}

// workflowLine writes a task that reads the outputs of two in the layer before its own.
func workflowLine(task int, below func(int) int) string {
	file := func(link string, of int) string {
		return fmt.Sprintf(`{"name": "f%d", "link": %q, "sizeInBytes": 1000000}`, of, link)
	}
	parents, files := "", file("output", task)
	if task >= layerTasks {
		layer := (task/layerTasks - 1) * layerTasks
		first, second := layer+below(layerTasks), layer+below(layerTasks)
		parents = fmt.Sprintf(`"t%d", "t%d"`, first, second)
		files += ", " + file("input", first) + ", " + file("input", second)
	}

	line := fmt.Sprintf(`{"name": "t%d", "runtimeInSeconds": %d, "parents": [%s], "files": [%s]}`, task, 1+below(100), parents, files)
	switch task {
	case 0:
		return `{"schemaVersion": "1.4", "workflow": {"tasks": [` + line + ",\n"
	case workflowTasks - 1:
		return line + "]}}\n"
	}
	return line + ",\n"
}
