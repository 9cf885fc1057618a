package report

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/gsl-sim/gsl/internal/observers/recording"
)

// viewerData is a recording as web/viewer/trace.js reads it. What is many is in columns, which compress well, with texts as indices of Texts.
type viewerData struct {
	From           float64 `json:"from"`
	Until          float64 `json:"until"`
	TicksPerSecond float64 `json:"ticksPerSecond"`

	Hosts      []string     `json:"hosts"`
	Lines      []string     `json:"lines"`
	Texts      []string     `json:"texts"`
	Rows       []viewerRow  `json:"rows"`
	Spans      columns      `json:"spans"`
	States     columns      `json:"states"`
	Messages   columns      `json:"messages"`
	Outages    []viewerBand `json:"outages"`
	Partitions []viewerBand `json:"partitions"`
	viewerPlatform

	textIndex map[string]int
}

// A viewerRow has a range of each of two tables: the first index, and the one after the last.
type viewerRow struct {
	Name   string `json:"name"`
	Host   int    `json:"host"`
	Lane   int    `json:"lane"`
	Spans  [2]int `json:"spans"`
	States [2]int `json:"states"`
}

// A viewerBand is an outage or a partition.
type viewerBand struct {
	Start  float64  `json:"start"`
	End    float64  `json:"end"`
	Name   string   `json:"name"`
	Host   int      `json:"host"`
	Groups [2][]int `json:"groups"`
}

// columns are those of one table, by name.
type columns map[string][]int64

func (c columns) add(name string, x int) { c[name] = append(c[name], int64(x)) }

// A tickWriter writes a table's times in whole ticks: the gap since the end of the one before, which is mostly 0, and the length.
type tickWriter struct {
	table          columns
	ticksPerSecond float64
	last           int64
}

func (t *tickWriter) add(start, end float64) {
	first := int64(math.Round(start * t.ticksPerSecond))
	last := int64(math.Round(end * t.ticksPerSecond))
	t.table["gap"] = append(t.table["gap"], first-t.last)
	t.table["length"] = append(t.table["length"], last-first)
	t.last = last
}

func packRecording(r *recording.Recording) *viewerData {
	d := &viewerData{
		From: r.From, Until: r.Until, TicksPerSecond: ticksPerSecond(r),
		Hosts: []string{}, Spans: columns{}, States: columns{}, Messages: columns{}, Outages: []viewerBand{}, Partitions: []viewerBand{},
		textIndex: map[string]int{},
	}
	for _, name := range r.Hosts {
		d.Hosts = append(d.Hosts, label(name, longestFact))
	}
	for _, line := range r.Lines {
		d.Lines = append(d.Lines, label(fmt.Sprintf("%s:%d: %s", filepath.Base(line.File), line.Number, strings.TrimSpace(line.Text)), longestFact))
	}
	for _, o := range r.Outages {
		d.Outages = append(d.Outages, viewerBand{Start: o.Start, End: o.End, Name: label(o.Name, longestFact), Host: o.Host})
	}
	for _, p := range r.Partitions {
		groups := [2][]int{append([]int{}, p.Groups[0]...), append([]int{}, p.Groups[1]...)} // never null
		d.Partitions = append(d.Partitions, viewerBand{Start: p.Start, End: p.End, Groups: groups})
	}
	d.addRows(r.Rows)
	d.addMessages(r)
	return d
}

// ticksPerSecond gives the latest time twelve digits: more would only make the page larger.
func ticksPerSecond(r *recording.Recording) float64 {
	latest := max(r.Until, 1e-9)
	for _, m := range r.Messages {
		latest = max(latest, m.Ended)
	}
	for _, row := range r.Rows {
		if len(row.Spans) > 0 {
			latest = max(latest, row.Spans[len(row.Spans)-1].End)
		}
		if len(row.States) > 0 {
			latest = max(latest, row.States[len(row.States)-1].End)
		}
	}
	return math.Pow(10, 12-math.Ceil(math.Log10(latest)))
}

func (d *viewerData) text(text string) int {
	index, known := d.textIndex[text]
	if !known {
		index = len(d.Texts)
		d.textIndex[text] = index
		d.Texts = append(d.Texts, label(text, longestFact))
	}
	return index
}

func (d *viewerData) addRows(rows []recording.Row) {
	spanTimes := tickWriter{table: d.Spans, ticksPerSecond: d.TicksPerSecond}
	stateTimes := tickWriter{table: d.States, ticksPerSecond: d.TicksPerSecond}
	for _, row := range rows {
		spans := len(d.Spans["kind"])
		states := len(d.States["kind"])
		d.Rows = append(d.Rows, viewerRow{
			Name: label(row.Name, longestFact), Host: row.Host, Lane: row.Lane,
			Spans: [2]int{spans, spans + len(row.Spans)}, States: [2]int{states, states + len(row.States)},
		})

		for _, s := range row.Spans {
			spanTimes.add(s.Start, s.End)
			d.Spans.add("kind", d.text(s.Kind))
			d.Spans.add("detail", d.text(s.Detail))
			d.Spans.add("outcome", d.text(s.Outcome))
			d.Spans.add("who", d.text(s.Who))
			d.Spans.add("line", s.Line)
		}
		for _, s := range row.States {
			stateTimes.add(s.Start, s.End)
			d.States.add("kind", d.text(s.Name))
		}
	}
}

func (d *viewerData) addMessages(r *recording.Recording) {
	times := tickWriter{table: d.Messages, ticksPerSecond: d.TicksPerSecond}
	for _, m := range r.Messages {
		times.add(m.Sent, m.Ended)
		d.Messages.add("from", m.From)
		d.Messages.add("to", m.To)
		d.Messages.add("fromHost", m.FromHost)
		d.Messages.add("toHost", m.ToHost)
		d.Messages.add("size", d.text(withUnit(m.Size, "B", 4)))
		d.Messages.add("value", d.text(m.Value))
		d.Messages.add("kind", d.text(messageKind(m.Kind, r.Lines[m.Line])))
		d.Messages.add("fate", d.text(string(m.Fate)))
		d.Messages.add("why", d.text(m.Why))
		d.Messages.add("line", m.Line)
	}
}

// messageKind goes by the line that sent a message if its value has no text.
func messageKind(kind string, line recording.Line) string {
	switch {
	case kind != "":
		return kind
	case line.Number > 0:
		return fmt.Sprint("sent on line ", line.Number)
	}
	return "messages"
}
