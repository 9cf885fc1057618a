package slurm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

const (
	forever     = 1000 * time.Hour
	timedOut    = "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation"
	overPolicy  = "sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
	overMaximum = "sbatch: error: Batch job submission failed: Invalid job array specification"
)

// An array is a job of the mock.
type array struct {
	id, cluster   string
	name, command string
	state, reason string
	tasks         int
	shows, ends   time.Time
	isLost        bool // its tasks store nothing
	isCancelled   bool

	batch    string
	first    int
	isStored bool
}

func (a *array) isQueued() bool {
	now := time.Now()
	return !a.isCancelled && !now.Before(a.shows) && now.Before(a.ends)
}

// A mock answers as Slurm's manual pages say, on the clock of a synctest bubble. Each of its clusters counts ids from 100.
type mock struct {
	t                   *testing.T
	config              string
	maxTasks, maxSubmit int
	busy, lag           time.Duration // in the queue, and from then until the files show
	// onAccept may change the nth array, from 0, and make sbatch fail.
	onAccept func(n int, a *array) error
	// fails may make any command fail before it has done anything.
	fails func(name string) error

	arrays, strangers []*array
	calls             map[string]int
}

func (m *mock) all() []*array { return slices.Concat(m.arrays, m.strangers) }

func (m *mock) addStranger(id, cluster string) {
	stranger := &array{id: id, cluster: cluster, name: "gsl", command: "(null)", state: "RUNNING", tasks: 1, ends: time.Now().Add(forever)}
	m.strangers = append(m.strangers, stranger)
}

func option(args []string, name string) (value string) {
	for _, arg := range args {
		rest, isIt := strings.CutPrefix(arg, name+"=")
		if isIt {
			value = rest
		}
	}
	return value
}

func (m *mock) call(ctx context.Context, name string, args ...string) (string, error) {
	m.calls[name]++
	m.showFiles()
	err := errors.Join(ctx.Err(), m.fails(name))
	if err != nil {
		return "", err
	}
	switch name {
	case "sbatch":
		return m.sbatch(ctx, args)
	case "squeue":
		return m.squeue(option(args, "--clusters")), nil
	case "scancel":
		m.scancel(args)
		return "", nil
	}
	return m.config, nil
}

func (m *mock) queued() (tasks int) {
	for _, a := range m.all() {
		if a.isQueued() {
			tasks += a.tasks
		}
	}
	return tasks
}

func (m *mock) sbatch(ctx context.Context, args []string) (string, error) {
	last, _ := strconv.Atoi(strings.TrimPrefix(option(args, "--array"), "0-"))
	if last >= m.maxTasks {
		return "", errors.New(overMaximum)
	}
	if m.queued()+last >= m.maxSubmit {
		return "", errors.New(overPolicy)
	}

	n := len(m.arrays)
	clusters := strings.Split(strings.Replace(option(args, "--clusters"), "all", "a,b", 1), ",")
	script := args[len(args)-4:]
	a := &array{
		id: strconv.Itoa(100 + n/len(clusters)), cluster: clusters[n%len(clusters)],
		name: option(args, "--job-name"), command: script[0], state: "RUNNING", reason: "None",
		tasks: last + 1, ends: time.Now().Add(m.busy), batch: script[2],
	}
	a.first, _ = strconv.Atoi(script[3])
	m.arrays = append(m.arrays, a)

	err := m.onAccept(n, a)
	err = errors.Join(err, ctx.Err())
	if err != nil || slices.Contains(args, "--quiet") {
		return "", err
	}
	return strings.TrimSuffix(a.id+";"+a.cluster, ";") + "\n", nil
}

func (m *mock) squeue(cluster string) string {
	if cluster == "all" {
		return m.squeue("a") + "\n" + m.squeue("b")
	}
	var output strings.Builder
	if cluster != "" {
		fmt.Fprintln(&output, "CLUSTER:", cluster)
	}
	fmt.Fprintln(&output, "ARRAY_JOB_ID|STATE|REASON|NAME COMMAND")
	for _, a := range m.all() {
		if a.isQueued() && a.cluster == cluster {
			line := fmt.Sprintf("%s|%s|%s|%s %s\n", a.id, a.state, a.reason, a.name, a.command)
			output.WriteString(strings.Repeat(line, a.tasks))
		}
	}
	return output.String()
}

func (m *mock) scancel(args []string) {
	for _, a := range m.all() {
		isMeant := slices.Contains(args, a.id) || a.name == option(args, "--name")
		if isMeant && a.isQueued() && a.cluster == option(args, "--clusters") {
			a.isCancelled = true
		}
	}
}

// showFiles does the work of the arrays whose files are due to show.
func (m *mock) showFiles() {
	for _, a := range m.arrays {
		if a.isStored || a.isLost || a.isCancelled || time.Since(a.ends) < m.lag {
			continue
		}
		a.isStored = true
		for i := range a.tasks {
			err := RunChunk(context.Background(), a.batch, a.first+i, "test")
			if err != nil {
				m.t.Fatal(err)
			}
		}
	}
}
