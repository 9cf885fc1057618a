package tests

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/examples/buffers"
	"github.com/gsl-sim/gsl/examples/policies"
	"github.com/gsl-sim/gsl/interp"
)

func TestPoliciesGiveTheSameInterpretedAndCompiled(t *testing.T) {
	t.Parallel()
	for script, functions := range map[string]map[string]any{
		"policies/backfill": {"Backfill": policies.Backfill}, "policies/broker": {"SoonestStart": policies.SoonestStart},
		"policies/popular": {"KeepPopular": policies.KeepPopular}, "buffers/blue": {"Blue": buffers.Blue},
		"policies/fairshare": {"FairShare": policies.FairShare, "Preempting": policies.Preempting}, "policies/sleep": {"Sleepy": policies.Sleepy},
	} {
		var histories [2][]byte
		for i, loader := range []interp.Loader{{}, {Functions: functions}} {
			note := func(x any) error {
				text, err := json.Marshal(x)
				if err != nil { // JSON has no NaN
					text, err = fmt.Append(nil, x), nil
				}
				histories[i] = append(histories[i], text...)
				return err
			}
			scenario, err := loader.Load(t.Context(), "../examples/"+script+".gsl")
			if err != nil {
				t.Fatal(err)
			}
			made, err := scenario.NewRun(t.Context(), interp.Options{
				OnJob: func(j interp.Job) error { return note(j) }, OnTransfer: func(x interp.Transfer) error { return note(x) },
			})
			if err != nil {
				t.Fatal(err)
			}

			result, err := made.Execute(t.Context())
			if err != nil || note(result) != nil {
				t.Fatal(err)
			}
		}
		if string(histories[0]) != string(histories[1]) {
			t.Errorf("%s: the histories differ", script)
		}
	}
}

func TestTheExampleBrokerBeatsTheStockOnes(t *testing.T) {
	t.Parallel()
	response := func(broker string) interp.Number {
		return run(t, "../examples/policies/broker.gsl", "--set", "broker="+broker).Metrics["response"].Mean
	}

	ours, data, load := response("SoonestStart"), response("nearest_data"), response("central")
	if !(ours < data && ours < load) {
		t.Errorf("got %v, against %v and %v", ours, data, load)
	}
}

func TestPlacementNeedsNoToolchain(t *testing.T) {
	script := shared(t, "scenarios/placement.gsl")
	bin, _, _ := strings.Cut(os.Getenv("PATH"), string(os.PathListSeparator))
	for name, value := range map[string]string{"PATH": bin, "GOROOT": "none", "GOPATH": "none", "HOME": "none"} {
		t.Setenv(name, value)
	}

	end := run(t, script).End
	if end != 40 {
		t.Errorf("ends at %v, want 40", end)
	}
}
