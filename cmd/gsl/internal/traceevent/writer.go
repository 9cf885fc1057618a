// Package traceevent writes a recording in the Trace Event format, as Perfetto reads it.
package traceevent

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/gsl-sim/gsl/internal/observers/recording"
)

// Up to this many seconds a time in microseconds can keep its nanoseconds.
const finelyUntil = 1e6

// An event has its times in microseconds.
type event struct {
	Name     string   `json:"name"`
	Category string   `json:"cat,omitempty"`
	Phase    string   `json:"ph"`
	Time     float64  `json:"ts"`
	Duration *float64 `json:"dur,omitempty"`
	track
	Scope   string `json:"s,omitempty"`
	ID      int    `json:"id,omitempty"`
	Binding string `json:"bp,omitempty"`
	Args    args   `json:"args,omitzero"`
}

type args struct {
	Name    string     `json:"name,omitempty"`
	Who     string     `json:"who,omitempty"`
	Detail  string     `json:"detail,omitempty"`
	Outcome string     `json:"outcome,omitempty"`
	From    string     `json:"from,omitempty"`
	To      string     `json:"to,omitempty"`
	Size    *float64   `json:"size,omitempty"`
	Value   string     `json:"value,omitempty"`
	Line    string     `json:"line,omitempty"`
	Groups  [][]string `json:"groups,omitempty"`
}

// A track is a thread of a process, in the format's terms. Perfetto needs a thread's number to be unique among all.
type track struct {
	Process int `json:"pid"`
	Thread  int `json:"tid"`
}

type writer struct {
	*recording.Recording
	out       *bufio.Writer
	err       error
	separator string
	ticks     float64 // in a microsecond

	lastID    int
	processes map[int]int // by host
	rows      []track
	lines     []string       // their places
	lanes     map[int][]lane // by host
}

// Write writes a whole file, with one event a line.
func Write(to io.Writer, r *recording.Recording) error {
	w := &writer{Recording: r, out: bufio.NewWriter(to), ticks: 1000, processes: map[int]int{}, lanes: map[int][]lane{}, lines: []string{""}}
	if r.Until > finelyUntil {
		w.ticks = 1
	}
	texts := map[string]string{}
	for _, line := range r.Lines[1:] {
		place := fmt.Sprintf("%s:%d", line.File, line.Number)
		w.lines = append(w.lines, place)
		texts[place] = line.Text
	}

	_, _ = w.out.WriteString(`{"traceEvents":[`) // Flush returns any error
	w.separator = "\n"
	w.writeEvents()
	w.put("\n],\n\"otherData\":", map[string]any{"from": r.From, "until": r.Until, "cut": r.Cut, "lines": texts})
	_, _ = w.out.WriteString("}\n")
	return cmp.Or(w.err, w.out.Flush())
}

func (w *writer) put(before string, item any) {
	content, err := json.Marshal(item)
	if err != nil {
		w.err = err
	}
	_, _ = w.out.WriteString(before)
	_, _ = w.out.Write(content)
}

func (w *writer) emit(e *event) {
	w.put(w.separator, e)
	w.separator = ",\n"
}

// tick rounds a time, and moves it into the window. Durations are differences of ticks, so slices that meet do not overlap.
func (w *writer) tick(seconds float64) float64 {
	return math.Round(max(seconds, w.From) * 1e6 * w.ticks)
}

func (w *writer) micros(seconds float64) float64 { return w.tick(seconds) / w.ticks }

func (w *writer) complete(e event, start, end float64) {
	e.Phase = "X"
	e.Time = w.micros(start)
	e.Duration = new((w.tick(end) - w.tick(start)) / w.ticks)
	w.emit(&e)
}

// pair writes a beginning and an end. Perfetto takes the ends of an instant first, so what takes no time must be an instant.
func (w *writer) pair(e event, start, end float64) {
	if w.tick(start) == w.tick(end) {
		w.instant(e, start)
		return
	}
	e.Phase = "B"
	e.Time = w.micros(start)
	w.emit(&e)
	w.emit(&event{Name: e.Name, Category: e.Category, Phase: "E", Time: w.micros(end), track: e.track})
}

// instant is on its thread, unless it has another scope.
func (w *writer) instant(e event, at float64) {
	e.Phase = "i"
	e.Time = w.micros(at)
	if e.Scope == "" {
		e.Scope = "t"
	}
	w.emit(&e)
}

// newTrack names a thread, and the process for its host if that is new.
func (w *writer) newTrack(host int, name string) track {
	if w.processes[host] == 0 {
		w.lastID++
		w.processes[host] = w.lastID
		w.emit(&event{Name: "process_name", Phase: "M", track: track{w.lastID, w.lastID}, Args: args{Name: w.hostName(host)}})
	}
	w.lastID++
	made := track{w.processes[host], w.lastID}
	w.emit(&event{Name: "thread_name", Phase: "M", track: made, Args: args{Name: name}})
	return made
}

func (w *writer) hostName(host int) string {
	if host == recording.None {
		return "no host"
	}
	return w.Hosts[host]
}
