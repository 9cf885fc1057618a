package repl

import (
	"slices"
	"testing"
)

func TestTheFlagOfReloadIsCompleted(t *testing.T) {
	for _, line := range []string{":reload ", ":reload -", ":reload --ke"} {
		head, offers, _ := complete(line, "", []string{"kelvin"}, nil)
		if head != ":reload " || !slices.Equal(offers, []string{"--keep"}) {
			t.Errorf("%q gives %q and %q", line, head, offers)
		}
	}
}

func TestProcessesAreCompleted(t *testing.T) {
	live := func() []string { return []string{"node[1]", "node[12]", "lab.node", "#7"} }
	for line, want := range map[string][]string{
		":step no":          {":step node[12]", ":step node[1]"},
		":process  node[12": {":process  node[12]"},
		":step lab.":        {":step lab.node"},
		":step #":           {":step #7"},
		":step #7 ":         nil,
		":process":          {":process", ":processes"},
	} {
		head, offers, _ := complete(line, "", []string{"node"}, live)
		for i := range offers {
			offers[i] = head + offers[i]
		}
		if !slices.Equal(offers, want) {
			t.Errorf("%q gives %q", line, offers)
		}
	}
}
