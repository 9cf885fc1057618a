package recording_test

import (
	"strings"
	"testing"
)

func TestAMessageCarriesItsKind(t *testing.T) {
	long := strings.Repeat("x", 100)
	for value, want := range map[string]string{
		`{from = 2, kind = "vote", note = "late"}`: "vote",
		`{body = "` + long + `", kind = "put"}`:    "put",
		`{a = 1, b = {c = ["deep"]}}`:              "deep",
		`{"kind": "get"}`:                          "get",
		`"ack 17"`:                                 "ack",
		`"` + long + `"`:                           long[:24] + "...",
		`"42"`:                                     "",
		`3.5`:                                      "",
	} {
		choice := whole()
		recorded, _ := execute(t, "host h\nactivity a on h { post(b, 1B, "+value+") }\nactivity b on h { recv() }", &choice)
		got := recorded.Messages[0].Kind
		if got != want {
			t.Errorf("the kind of %s is %q, want %q", value, got, want)
		}
	}
}
