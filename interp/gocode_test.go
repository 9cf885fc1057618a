package interp

import (
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/stdlib/sim"
)

func runWith(tb testing.TB, text string, functions map[string]any) *Run {
	tb.Helper()
	scenario, err := Loader{Functions: functions}.Load(tb.Context(), scriptFile(tb, text))
	if err != nil {
		tb.Fatal(err)
	}
	r, err := scenario.NewRun(tb.Context(), Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func TestAScriptWithNoGoStartsNoInterpreter(t *testing.T) {
	if r := runWith(t, "site s { farm f { scheduler = easy } }", nil); r.snippets != nil || r.code.program != nil {
		t.Error("there is an interpreter")
	}
	if r := runWith(t, "go { }", nil); r.snippets == nil {
		t.Error("this test does not see the interpreter")
	}
}

func TestCompiledFunctionsFailLikeSnippets(t *testing.T) {
	unwound := false
	_, err := runWith(t, "site s { farm f { placement = Pick } }\nactivity u { Work() }", map[string]any{
		"Pick": func(_ *sim.Job, hosts []*sim.Host) *sim.Host { return hosts[1] },
		"Work": func(p *sim.Process) {
			defer func() { unwound = true }()
			p.Wait(2)
			p.Submit(sim.Request{Work: 1})
		},
	}).Execute(t.Context())
	if err == nil || !strings.Contains(err.Error(), ":1:31: panic in Pick: runtime error: index out of range [1] with length 1 (the placement Pick, at 2 s)") || !unwound {
		t.Errorf("got %v; the process was unwound: %v", err, unwound)
	}
}

// BenchmarkPolicyCall times one call of a trivial placement, through all its guards.
func BenchmarkPolicyCall(b *testing.B) {
	const script = `go { func First(job *sim.Job, hosts []*sim.Host) *sim.Host { return hosts[0] } }
		site s { farm f { placement = First } }`
	for name, functions := range map[string]map[string]any{
		"interpreted": nil, "compiled": {"First": func(_ *sim.Job, hosts []*sim.Host) *sim.Host { return hosts[0] }},
	} {
		b.Run(name, func(b *testing.B) {
			r := runWith(b, script, functions)
			r.budget = 1e18
			farm := r.grid.Farms[0]
			place := policyFor[sim.Placement](r, r.slots[slotKey{farm, "placement"}], guardChoice, nil).Decide
			for b.Loop() {
				if place(nil, farm.Hosts) == nil {
					b.Fatal(r.failure)
				}
			}
		})
	}
}
