package study

import (
	"strings"
	"testing"
)

func axisCases() map[string]string {
	return map[string]string{
		"n=1..3":              "1|2|3",
		"n = 1, 5..7 ,1":      "1|5|6|7",
		"x=-0.3..0.3:0.3":     "-0.3|0|0.3",
		"x=0.1..0.35:0.1":     "0.1|0.2|0.3",
		"t=0s..1min:30s":      "0s|30s|60s",
		"size=1MB..1GB:x10":   "1MB|10MB|100MB|1000MB",
		"rate=1MB/s..2MB/s":   "1MB/s|2MB/s",
		"load=10%..30%:10%":   "10%|20%|30%",
		"xs=[1,2],max(3,4)":   "[1,2]|max(3,4)",
		`path=../a.xml,"b,c"`: "../a.xml|b,c",
		"n":                   "error: no name and values",
		"n=1,,2":              "error: empty",
		"n=3..1":              "error: lower end first",
		"n=1..2s":             "error: one kind",
		"x=0.1..0.9":          "error: needs a step",
		"size=1MB..1GB":       "error: needs a step",
		"size=1MB..2MB:1":     "error: its step",
		"n=0..8:x2":           "error: start above 0",
		"n=1..2:1e-300":       "error: more than",
	}
}

func TestAxes(t *testing.T) {
	for text, want := range axisCases() {
		axis, err := ParseAxis(text)
		cause, refused := strings.CutPrefix(want, "error: ")
		if refused && (err == nil || !strings.Contains(err.Error(), cause)) ||
			!refused && strings.Join(axis.Values, "|") != want {
			t.Errorf("%s gives %q and %v, want %s", text, axis.Values, err, want)
		}
	}
}

func FuzzAxis(f *testing.F) {
	for text := range axisCases() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		axis, err := ParseAxis(text)
		if err == nil && len(axis.Values) == 0 {
			t.Error("an axis with no values")
		}

		ladder, err := ParseLadder(text)
		if err == nil {
			_, _ = ladder.At(0), ladder.At(ladder.Rungs-1)
		}
	})
}

func FuzzJournal(f *testing.F) {
	line, _ := encodeLine(&Record{Point: "p", Status: statusDone, Figures: []Figure{{endColumn(), 1.5}}})
	f.Add(line)
	f.Fuzz(func(t *testing.T, line []byte) {
		r := decodeLine(line)
		if r != nil {
			again, err := encodeLine(r)
			if err != nil || decodeLine(again) == nil {
				t.Errorf("%q cannot be stored again: %v", line, err)
			}
		}
	})
}
