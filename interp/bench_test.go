package interp

import (
	"flag"
	"strings"
	"testing"
)

var benchScenario = flag.String("scenario", "../tests/scenarios/timers.gsl", "the script for BenchmarkScenario, then any name=value settings, separated by spaces")

// BenchmarkScenario is for profiling: go test ./interp -run none -bench Scenario -cpuprofile cpu.prof -scenario FILE
func BenchmarkScenario(b *testing.B) {
	words, settings := strings.Fields(*benchScenario), map[string]string{}
	for _, word := range words[1:] {
		name, text, _ := strings.Cut(word, "=")
		settings[name] = text
	}
	for b.Loop() {
		result, err := attempt(b.Context(), words[0], settings, Options{})
		if result == nil || result.Partial {
			b.Fatal(err)
		}
		b.ReportMetric(float64(result.Events), "events/op")
	}
}
