package recording

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/gsl-sim/gsl/internal/features/topology"
	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/grid"
	"github.com/gsl-sim/gsl/stdlib/platform"
)

const (
	// mostItems counts spans, states, messages, outages and the members of partitions. It has room for 100,000 messages with four spans each.
	mostItems = 600_000
	mostRows  = 10_000
	// Users' text is cut to so many characters.
	longestText = 80
	longestLine = 200
)

// A Choice says what to record.
type Choice struct {
	// Until may be infinite.
	From, Until float64
	// Only has patterns for the names of processes and hosts, or none for all.
	Only []string
}

// A recorder fills a recording. It follows the run from the start, so that it knows what is under way as the window opens.
type recorder struct {
	*Recording
	run      *kernel.Run
	model    *platform.Model
	patterns []*pattern

	items    int
	closed   bool // the window is over
	full     bool // that was for want of room
	missed   bool // the run has ended before it
	lackRows bool

	families  map[familyName]*family
	actors    int64    // so far
	processes []*actor // by id
	jobs      map[*grid.Job]*actor
	transfers map[*transfers.Transfer]*actor
	fickle    []*actor // the jobs whose doing may change with no hook to tell of it
	staged    []*actor // the processes whose tasks have changed at this instant

	flights    map[int64]*flight // by serial
	landed     []*flight
	downSince  map[downed]float64
	partitions map[int]partition // by serial

	hostIndex map[netmodels.Node]int
	lineIndex map[source.Span]int
	lineOf    map[Line]int
}

// Start records a run that is about to be executed. The recording is complete when that has ended, in whatever way.
func Start(run *kernel.Run, choice Choice) *Recording {
	r := &recorder{
		Recording: &Recording{From: choice.From, Until: choice.Until, Lines: []Line{{}}},
		run:       run,
		model:     kernel.State[topology.Topology](run).Model,
		patterns:  compile(choice.Only),
		families:  map[familyName]*family{},
		hostIndex: map[netmodels.Node]int{},
		lineIndex: map[source.Span]int{},
		lineOf:    map[Line]int{},
	}
	r.followProcesses()
	r.followTransfers()
	r.followJobs()
	r.followMessages()
	r.followFailures()

	run.Watch(r.betweenInstants)
	run.Hooks.Ended.Add(r.finish)
	run.Hooks.Closing.Add(r.warnings)
	return r.Recording
}

func (r *recorder) now() float64 { return r.run.Clock.Now() }

// inWindow reports whether the present is.
func (r *recorder) inWindow() bool { return !r.closed && r.now() >= r.From }

// reaches reports whether something that has ended did not do so before the window, or just as that opened.
func (r *recorder) reaches(start, end float64) bool { return end > r.From || start == r.From }

// following comes first in each hook. It closes the window if there is no room left.
func (r *recorder) following() bool {
	if r.inWindow() && r.items+len(r.flights) >= mostItems {
		r.full = true
		r.close(r.now())
	}
	return !r.closed
}

func (r *recorder) betweenInstants(next kernel.Advance) kernel.Advance {
	return func(limit float64) bool {
		if !r.closed {
			r.lookAtStaged()
		}
		past := r.now()
		more := next(limit)
		if r.inWindow() && past < r.From {
			r.open()
		}
		if r.inWindow() {
			r.lookAtFickle(max(past, r.From))
		}
		if !r.closed && r.now() > r.Until {
			r.close(r.Until)
		}
		return more
	}
}

func (r *recorder) finish() {
	if r.inWindow() {
		r.lookAtFickle(r.now())
	}
	if !r.closed {
		r.lookAtStaged()
		r.close(r.now())
	}
	r.missed = r.Until < r.From
	r.From = min(r.From, r.Until)
	r.Cut = r.describeCut()
}

// busy returns the actors that have something under way, the oldest first.
func (r *recorder) busy() []*actor {
	all := slices.Concat(r.processes, slices.Collect(maps.Values(r.jobs)), slices.Collect(maps.Values(r.transfers)))
	all = slices.DeleteFunc(all, func(a *actor) bool { return a == nil || a.span.Kind == "" && a.state.Name == "" })
	slices.SortFunc(all, func(a, b *actor) int { return cmp.Compare(a.serial, b.serial) })
	return all
}

// open gives rows to those who began before the window.
func (r *recorder) open() {
	for _, a := range r.busy() {
		r.rowOf(a)
	}
}

// close ends the window, and all that is under way.
func (r *recorder) close(at float64) {
	r.closed = true
	r.run.Processes.Watcher = nil
	r.Until = at

	for _, a := range r.busy() {
		r.endSpan(a, at, a.outcomeIfCut(unfinished))
		r.endState(a, at)
	}
	r.closeMessages(at)
	r.closeFailures(at)
}

// host returns a node's index among the hosts.
func (r *recorder) host(node netmodels.Node) int {
	if node == netmodels.NoNode {
		return None
	}
	index, known := r.hostIndex[node]
	if !known {
		index = len(r.Hosts)
		r.hostIndex[node] = index
		r.Hosts = append(r.Hosts, r.model.Name(node))
	}
	return index
}

// line returns the index of the one on which a span begins.
func (r *recorder) line(at source.Span) int {
	index, known := r.lineIndex[at]
	if known || at.File == nil {
		return index
	}

	start := strings.LastIndexByte(at.File.Text[:at.Start], '\n') + 1
	text, _, _ := strings.Cut(at.File.Text[start:], "\n")
	number, _ := at.Position()
	line := Line{File: at.File.Path, Number: number, Text: shorten(strings.TrimSpace(text), longestLine)}
	index, known = r.lineOf[line]
	if !known {
		index = len(r.Lines)
		r.lineOf[line] = index
		r.Lines = append(r.Lines, line)
	}
	r.lineIndex[at] = index
	return index
}

func shorten(text string, most int) string {
	count := 0
	for i := range text {
		if count == most {
			return text[:i] + "..."
		}
		count++
	}
	return text
}
