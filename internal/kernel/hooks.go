package kernel

import (
	"strconv"

	"github.com/gsl-sim/gsl/internal/warning"
)

// Hooks are where the kernel, and the tools over a run, call features. A feature adds to them as it starts.
// Setup.At, Memory.Weigh and the methods of Deadlocks take the rest.
type Hooks struct {
	// WarmedUp says to forget the statistics so far. A summary during the warm-up says so too.
	WarmedUp Event
	// Ended is for writing out what is still under way, and Closed for closing files.
	Ended, Closed Event
	// Awaited counts work that the run waits for beside its processes.
	Awaited Hook[func() int]
	// Closing returns the warnings that only the end of a run can show.
	Closing Hook[func(Ending) []warning.Warning]

	// Figures are for the summary, its JSON, the report and the tables of a study.
	Figures Hook[func() []Figure]
	// Waits are for explain.
	Waits Hook[func() []Wait]
	// Queues are for the REPL's table of that name, and Tables are its others.
	Queues Hook[func() []Queue]
	Tables Hook[NamedTable]
}

// A Hook lists what features have added, in the order that they started.
type Hook[T any] []T

// Add adds one.
func (h *Hook[T]) Add(item T) { *h = append(*h, item) }

// Gather returns the parts of all features.
func Gather[T any](hook Hook[func() []T]) []T {
	var all []T
	for _, part := range hook {
		all = append(all, part()...)
	}
	return all
}

// An Event is a hook that only tells.
type Event struct{ Hook[func()] }

// Fire calls all that has been added.
func (e Event) Fire() {
	for _, tell := range e.Hook {
		tell()
	}
}

// A Figure is one number of one object, as it stands now.
type Figure struct {
	Kind   string // the heading of its table, as in "channel"
	Object string // its row
	Name   string // its column
	Value  float64
	Unit   string // a base unit such as "s", "B" or "B/s"; "%" for a share from 0 to 1; "" for a plain number
}

// A Wait is the time that processes or requests have spent in one queue since the warm-up.
type Wait struct {
	Cause, Object string
	Count         int64
	Time          float64
}

// A Queue is the present state of one.
type Queue struct {
	Name, Kind      string
	Served, Waiting int
	Policies        string
}

// A Table shows part of a run's present state to a person.
type Table struct {
	Header []string
	Rows   int
	Row    func(int) []string
}

// A NamedTable is made when it is asked for.
type NamedTable struct {
	Name string
	Make func() *Table
}

// TableOf returns one with a row for each of some items.
func TableOf[T any](items []T, row func(T) []string, header ...string) *Table {
	return &Table{header, len(items), func(i int) []string { return row(items[i]) }}
}

// Table returns the one with a name, or nil.
func (h *Hooks) Table(name string) *Table {
	if name == "queues" {
		return TableOf(Gather(h.Queues), Queue.row, "queue", "kind", "served", "waiting", "policies")
	}
	for _, table := range h.Tables {
		if table.Name == name {
			return table.Make()
		}
	}
	return nil
}

func (q Queue) row() []string {
	return []string{q.Name, q.Kind, strconv.Itoa(q.Served), strconv.Itoa(q.Waiting), q.Policies}
}

// An Action is a function that a timer fires.
type Action func()

// Fire calls it.
func (a Action) Fire() { a() }
