package traceevent

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/gsl-sim/gsl/internal/observers/recording"
)

func (w *writer) writeEvents() {
	if w.Cut != "" {
		w.instant(event{Name: w.Cut, Category: "cut", Scope: "g"}, w.Until)
	}
	for i := range w.Rows {
		w.writeRow(&w.Rows[i])
	}
	for i := range w.Messages {
		w.writeMessage(&w.Messages[i], i+1)
	}
	w.writeOutages()
	w.writePartitions()
}

func laneName(name string, lane int) string {
	if lane == 0 {
		return name
	}
	return name + " (" + strconv.Itoa(lane+1) + ")"
}

func (w *writer) writeRow(row *recording.Row) {
	on := w.newTrack(row.Host, laneName(row.Name, row.Lane))
	w.rows = append(w.rows, on)

	for _, span := range row.Spans {
		e := event{Name: span.Kind, Category: span.Kind, track: on, Args: args{Who: span.Who, Detail: span.Detail, Outcome: span.Outcome, Line: w.lines[span.Line]}}
		if recording.IsWork(span.Kind) {
			w.complete(e, span.Start, span.End)
		} else {
			w.pair(e, span.Start, span.End)
		}
	}
	for _, state := range row.States {
		w.instant(event{Name: state.Name, Category: "state", track: on}, state.Start)
	}
}

// writeMessage marks both ends with an instant. A flow event binds to the slice that has just begun on its thread, so it follows that at once.
func (w *writer) writeMessage(m *recording.Message, id int) {
	facts := args{From: w.endName(m.From, m.FromHost), To: w.endName(m.To, m.ToHost), Size: &m.Size, Value: m.Value, Line: w.lines[m.Line]}
	if m.Fate != recording.Delivered {
		facts.Outcome = cmp.Or(m.Why, string(m.Fate))
	}
	flows := m.From != recording.None && m.To != recording.None && m.Fate == recording.Delivered

	if m.Posted && m.FromHost != recording.None && m.ToHost != recording.None {
		w.complete(event{Name: "message", Category: "message", track: w.carrier(m), Args: facts}, m.Sent, m.Ended)
	}
	if m.From != recording.None {
		w.instant(event{Name: "sent", Category: "message", track: w.rows[m.From], Args: facts}, m.Sent)
	}
	if flows {
		w.emit(&event{Name: "message", Category: "message", Phase: "s", Time: w.micros(m.Sent), track: w.rows[m.From], ID: id})
	}

	switch {
	case m.Fate == recording.Lost:
		w.instant(event{Name: "lost", Category: "loss", track: w.rows[placeOfLoss(m)], Args: facts}, m.Ended)
	case m.Fate == recording.Delivered && m.To != recording.None:
		w.instant(event{Name: "delivered", Category: "message", track: w.rows[m.To], Args: args{From: facts.From, Value: m.Value}}, m.Ended)
	}
	if flows {
		w.emit(&event{Name: "message", Category: "message", Phase: "f", Time: w.micros(m.Ended), track: w.rows[m.To], ID: id, Binding: "e"})
	}
}

func placeOfLoss(m *recording.Message) (row int) {
	if m.To == recording.None {
		return m.From
	}
	return m.To
}

func (w *writer) endName(row, host int) string {
	if row == recording.None {
		return w.hostName(host)
	}
	return w.Rows[row].Name
}

// A lane is a thread for the messages that a host has posted.
type lane struct {
	track
	free float64 // from when
}

// carrier returns a thread on which a message overlaps no other. The lanes are in the order that they come free.
func (w *writer) carrier(m *recording.Message) track {
	lanes := w.lanes[m.FromHost]
	taken := lane{free: m.Ended}
	if len(lanes) > 0 && lanes[0].free <= m.Sent {
		taken.track = lanes[0].track
		lanes = lanes[1:]
	} else {
		taken.track = w.newTrack(m.FromHost, laneName("messages", len(lanes)))
	}

	place, _ := slices.BinarySearchFunc(lanes, m.Ended, func(l lane, end float64) int { return cmp.Or(cmp.Compare(l.free, end), -1) })
	w.lanes[m.FromHost] = slices.Insert(lanes, place, taken)
	return taken.track
}

func (w *writer) writeOutages() {
	for _, outage := range w.Outages {
		w.writeSpell(event{Name: outage.Name + " fails", Category: "outage"}, outage.Name+" is restored", outage.Start, outage.End)
	}
}

func (w *writer) writePartitions() {
	for _, partition := range w.Partitions {
		groups := make([][]string, len(partition.Groups))
		for side, group := range partition.Groups {
			for _, host := range group {
				groups[side] = append(groups[side], w.Hosts[host])
			}
		}
		w.writeSpell(event{Name: "partition", Category: "partition", Args: args{Groups: groups}}, "heal", partition.Start, partition.End)
	}
}

// writeSpell marks for all threads when something begins, and when it ends unless it lasts to the end of the window.
func (w *writer) writeSpell(e event, ending string, start, end float64) {
	e.Scope = "g"
	w.instant(e, start)
	if end < w.Until {
		e.Name = ending
		w.instant(e, end)
	}
}
