package interp

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/interp/internal/gocode/testdata/election"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

func TestAnElectionIsTheSameInGoAndInTheScript(t *testing.T) {
	elect := func(inGo string, functions map[string]any) string {
		loader := Loader{Settings: map[string]string{"in_go": inGo}, Functions: functions}
		scenario, err := loader.Load(t.Context(), filepath.FromSlash("internal/gocode/testdata/election/election.gsl"))
		if err != nil {
			t.Fatal(err)
		}
		var printed strings.Builder
		run, err := scenario.NewRun(t.Context(), Options{Print: &printed})
		if err != nil {
			t.Fatal(err)
		}
		result, err := run.Execute(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return fmt.Sprint(&printed, result.Events, result.Processes, result.Transfers)
	}

	want := elect("0", nil)
	for name, got := range map[string]string{
		"interpreted": elect("5", nil),
		"mixed":       elect("2", nil),
		"compiled":    elect("5", map[string]any{"Node": election.Node}),
	} {
		if got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestCompiledProcessesHaveMessagesAndAreAllUnwound(t *testing.T) {
	type Message struct {
		Sizes []sim.Data
		Into  *sim.Channel
	}
	begun, unwound := 0, 0
	idle := func(p *sim.Process) {
		begun++
		defer func() { unwound++ }()
		p.Wait(1e6)
	}
	relay := func(p *sim.Process, from *sim.Channel) {
		var m Message
		victim := p.Spawn(idle)
		p.Spawn(idle)
		p.Take(from, &m)
		p.Wait(5)
		p.Kill(victim)
		p.Put(m.Into, Message{Sizes: append(m.Sizes, 2e3)})
		p.Spawn(idle)
	}
	_, err := runWith(t, `channel a, b
		service { Relay(a) }
		activity { put(a, {sizes = [1kB], into = b}); record("sum", sum(take(b).sizes)) }
		expect last("sum") == 3kB && now == 5s`, map[string]any{"Relay": relay, "Message": Message{}}).Execute(t.Context())
	if err != nil || begun < 2 || unwound != begun {
		t.Errorf("got %v, and %d of %d processes were unwound", err, unwound, begun)
	}
}
