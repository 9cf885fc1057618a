package interp

import (
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/features/world"
	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/kernel/policy"
	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/interp/internal/gocode"
	"github.com/gsl-sim/gsl/lang/source"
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
	interpreted := func(script string) bool {
		return kernel.State[gocode.Instance](runWith(t, script, nil).core()).Interpreted()
	}
	if interpreted("site s { farm f { scheduler = easy } }") {
		t.Error("there is an interpreter")
	}
	if !interpreted("go { }") {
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
			r := runWith(b, script, functions).core()
			r.LimitSteps(1e18)
			farm := kernel.State[world.World](r).Grid.Farms[0]
			var place sim.Placement
			slot := r.Policies.New("placement", func(slot *policy.Slot) {
				place = policy.Resolve[sim.Placement](slot, nil, policy.GuardedChoice).Decide
			})
			slot.Set(value.String("First"), source.Span{})
			for b.Loop() {
				if place(nil, farm.Hosts) == nil {
					b.Fatal(r.Failure())
				}
			}
		})
	}
}

// A Go policy is lent a copy of the hosts, so a stock placement that it calls looks at each and not at the farm's indexes.
func TestIndexedPlacementsAgreeWithAPlainSearch(t *testing.T) {
	for stock, plain := range map[string]sim.Placement{"first_fit": sim.FirstFit, "round_robin": sim.NextFit, "least_loaded": sim.LeastLoaded, "fastest": sim.Fastest} {
		for _, sharing := range []string{"space_shared", "time_shared"} {
			result, err := runWith(t, `
				let speeds = []
				for _ in 1..37 { let more = append(speeds, integer(1, 3) * 1Gflops) }
				site s[i in 0..1] { farm f { hosts = 37, cores = 4, memory = 8GB, speeds = speeds, sharing = `+sharing+`, placement = [`+stock+`, Plain][i] } }
				activity users {
					for _ in 1..1000 {
						let job = {work = exponential(100Gflop), cores = integer(1, 4), memory = integer(0, 6) * 1GB, span = bernoulli(0.3)}
						for site in s { spawn { record(site.name, submit(job.work, to = site, cores = job.cores, memory = job.memory, span = job.span).duration) } }
						if bernoulli(0.1) {
							let h = integer(0, 36)
							let up = bernoulli(0.8)
							wait(1ms)
							for site in s { if up { restore(site.f.hosts[h]) } else { fail(site.f.hosts[h]) } }
						}
						wait(exponential(0.7s))
					}
				}
				expect near(total("s[0]"), total("s[1]"), 1e-9)`, map[string]any{"Plain": plain}).Execute(t.Context())
			if err != nil || result.Jobs.Done < 1500 {
				t.Errorf("%s, %s: %v, %+v", stock, sharing, err, result.Jobs)
			}
		}
	}
}
