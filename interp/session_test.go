package interp

import (
	"regexp"
	"testing"

	"github.com/gsl-sim/gsl/internal/testsize"
)

// Every script that passes must give the same result when a session runs it in fits and starts.
func TestPausesChangeNothing(t *testing.T) {
	growth := testsize.Pick[int64](8, 2) // of the events between pauses
	passingChunks(t, func(t *testing.T, text string, plain *Result) {
		s, err := Loader{}.NewSession(t.Context(), scriptFile(t, text), Options{})
		for events, pause := int64(1), (Pause{}); err == nil && !pause.Ended && s.run.core().Processes.Foreground > 0; events *= growth {
			pause, err = s.Advance(t.Context(), Goal{Events: events})
			if err == nil {
				_, err = s.Enter(t.Context(), "1 + 1")
			}
		}
		if err != nil {
			t.Fatal(err)
		}
		result, err := s.Run().Execute(t.Context())
		got, want := placeless(result), placeless(plain)
		if err != nil || got != want {
			t.Errorf("%v\ngot  %s\nwant %s", err, got, want)
		}
	})
}

func TestALateNilIsAnErrorOfTheScript(t *testing.T) {
	s, err := Loader{}.NewSession(t.Context(), scriptFile(t, "let state = {names = [1]}\nactivity a { wait(2s); print(len(state.names)) }"), Options{})
	if err == nil {
		_, err = s.Advance(t.Context(), Goal{For: "1s"})
	}
	if err == nil {
		_, err = s.Enter(t.Context(), "state.names = nil")
	}
	if err == nil {
		_, err = s.Advance(t.Context(), Goal{})
	}
	if err == nil || !regexp.MustCompile(`:2:34: this is nil`).MatchString(err.Error()) {
		t.Errorf("got %v", err)
	}
}

func FuzzSession(f *testing.F) {
	f.Add("let x = [{a = 1}]", "activity p on h { print(recv()) }", "send(p, 0B, x); s.f.scheduler = easy")
	f.Add("func g(n) { return n }", "let j = launch(g(1Gflop))", "go { func F() int { return 1 } }")
	f.Fuzz(func(t *testing.T, first, second, third string) {
		s, err := Loader{}.NewSession(t.Context(), scriptFile(t, "run { steps = 1e5 }; host h; site s { farm f }; activity a { submit(2Gflop) }"), Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, input := range []string{first, second, third, first} {
			_, _ = s.Enter(t.Context(), input) // any error will do; a panic will not
			_, _ = s.Advance(t.Context(), Goal{Events: 3})
		}
		s.Run().Close()
	})
}
