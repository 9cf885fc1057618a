// Package election is Raft's election, for a test that runs it interpreted, compiled in, and beside the same in a script.
package election

import "github.com/gsl-sim/gsl/stdlib/sim"

// A Message is an "ask" for a vote, a "vote", or the "beat" of a leader.
type Message struct {
	Kind string
	Term int
	From *sim.Process
}

// Node takes part for ever. It stands for election after hearing nothing for its patience.
func Node(p *sim.Process, peers []*sim.Process, patience sim.Time) {
	term, votes := 0, 0
	var beats *sim.Process
	for {
		var m Message
		heard := p.RecvMessageWithin(&m, patience)
		if heard && m.Term > term && beats != nil {
			p.Kill(beats)
			beats = nil
		}

		switch {
		case !heard && beats == nil:
			term, votes = term+1, 1
			tell(p, peers, Message{"ask", term, p})
		case m.Term > term:
			term, votes = m.Term, 0
			if m.Kind == "ask" {
				p.Post(m.From, 100, Message{"vote", term, p})
			}
		case m.Kind == "vote" && m.Term == term:
			votes++
			if votes == len(peers)/2+1 {
				p.World().RecordTime("elected", p.World().Now())
				beats = p.Spawn(beat(peers, Message{"beat", term, p}))
			}
		}
	}
}

func beat(peers []*sim.Process, m Message) func(*sim.Process) {
	return func(p *sim.Process) {
		for p.Wait(0.05) {
			tell(p, peers, m)
		}
	}
}

func tell(p *sim.Process, peers []*sim.Process, m Message) {
	for _, peer := range peers {
		if peer != m.From {
			p.Post(peer, 100, m)
		}
	}
}
