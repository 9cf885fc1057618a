package interp

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// chaoticWorkflow draws a graph, a mapping and failures from the seed. A task's name is its number, and then those of its parents.
const chaoticWorkflow = `
site s[0..2] {
  broker = choice([local, central, nearest_data])
  farm batch { hosts = 2, cores = integer(2, 3), speed = uniform(1Gflops, 2Gflops), scheduler = choice([fcfs, easy]) }
  disk d { read = 50MB/s, write = 30MB/s }
}
for i in 1..2 { link s[0] -- s[i] { bandwidth = 20MB/s } }
workflow w { to = s[0], mapping = choice([broker, heft]), retries = integer(0, 2), retry_after = choice([0s, 3s]), delay = choice([0s, 1s]), gap = choice([0s, 0.3s]), stream = bernoulli(0.5) }
activity builder {
  let tasks = []
  let made = []
  for i in 0..39 {
    let after = []
    let inputs = []
    let name = str(i)
    for _ in 1..min(i, integer(0, 3)) {
      let parent = integer(0, i - 1)
      name = str(name, " ", parent)
      if bernoulli(0.5) { append(after, tasks[parent]) } else { append(inputs, made[parent]) }
    }
    append(made, new_file(uniform(0B, 30MB)))
    append(tasks, new_task(w, choice([0, 1, 1]) * exponential(10Gflop), after = after, inputs = inputs, outputs = [made[i]], cores = integer(1, 3), name = name))
    if bernoulli(0.05) { wait(exponential(10s)) }
  }
  join(w)
  record("left", w.unfinished)
}
activity trouble {
  for _ in 1..12 {
    wait(exponential(4s))
    let site = choice(s)
    let h = choice(site.hosts)
    let l = choice(links())
    let kind = integer(1, 4)
    if kind == 1 { fail(site); wait(2s); restore(site) }
    if kind == 2 { fail(site.d); wait(2s); restore(site.d) }
    if kind == 3 { fail(l); wait(2s); restore(l) }
    if kind == 4 { fail(h); wait(2s); restore(h) }
  }
}
expect last("left") == 0
`

func TestRandomFailuresKeepAWorkflowInOrder(t *testing.T) {
	scenario, err := Load(t.Context(), scriptFile(t, chaoticWorkflow), nil)
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]float64{}
	for seed := range uint64(100) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			auditWorkflow(t, scenario, seed, seen)
			auditCriticalPath(t, scenario, seed)
		})
	}
	if min(seen["done"], seen["failed"], seen["skipped"], seen["retried"]) < 50 {
		t.Errorf("the runs are too tame: %v", seen)
	}
}

func auditWorkflow(t *testing.T, scenario *Scenario, seed uint64, seen map[string]float64) {
	const tasks = 40
	ended := map[string]Job{}
	counts := map[string]float64{"tasks": tasks, "skipped": tasks}
	run, err := scenario.NewRun(t.Context(), Options{Seed: &seed, OnJob: func(j Job) error {
		numbers := strings.Fields(j.Name)
		for _, parent := range numbers[1:] {
			if ended[parent].Status != "done" || ended[parent].Finish > j.Submit {
				t.Errorf("%+v came before its parent %+v was done", j, ended[parent])
			}
		}
		if ended[numbers[0]].Status != "" {
			t.Errorf("ran twice: %+v", j)
		}
		ended[numbers[0]] = j

		counts["skipped"]--
		counts[strings.Replace(j.Status, "rejected", "failed", 1)]++
		seen["retried"] += float64(max(0, j.Attempts-1))
		return nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	result, err := run.Execute(t.Context())
	if err != nil {
		t.Fatal(err)
	}

	for _, figure := range result.Figures {
		if figure.Kind == "workflow" && figure.Name != "makespan" && float64(figure.Value) != counts[figure.Name] {
			t.Errorf("%+v, but the jobs give %v", figure, counts)
		}
		seen[figure.Name] += float64(figure.Value)
	}
	if counts["failed"] == 0 && counts["done"] != tasks {
		t.Errorf("tasks were skipped for no reason: %v", counts)
	}
}

// auditCriticalPath holds its parts to the end of the last job.
func auditCriticalPath(t *testing.T, scenario *Scenario, seed uint64) {
	end := 0.0
	run, err := scenario.NewRun(t.Context(), Options{Seed: &seed, OnJob: func(j Job) error {
		end = j.Finish
		return nil
	}})
	if err != nil {
		t.Fatal(err)
	}
	explanation, err := run.Explain(t.Context(), Question{})
	if err != nil {
		t.Fatal(err)
	}
	path := explanation.Accounts[len(explanation.Accounts)-1]
	if path.Name != "workflow w" || math.Abs(path.Total-end) > 1e-9 {
		t.Errorf("the last job ended at %v, but the path is %+v", end, path)
	}
}
