package repl

import (
	"slices"
	"testing"
)

func TestTheFlagOfReloadIsCompleted(t *testing.T) {
	for _, line := range []string{":reload ", ":reload -", ":reload --ke"} {
		head, offers, _ := complete(line, "", []string{"kelvin"})
		if head != ":reload " || !slices.Equal(offers, []string{"--keep"}) {
			t.Errorf("%q gives %q and %q", line, head, offers)
		}
	}
}
