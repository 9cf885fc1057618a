package check_test

import (
	"fmt"
	"testing"
)

func TestAnErrorHasAPlaceACauseAndAMend(t *testing.T) {
	for _, c := range []struct{ script, place, cause, mend string }{
		{"tnak a", "tnak", "tnak is not a kind of declaration", "did you mean tank?"},
		{"host a", "host", "host is not a kind of declaration", "the kinds are tank and pipe"},
		{"tank a { volmue = 1B }", "volmue", "tank has no key called volmue", "did you mean volume?"},
		{"tank a { volume = 0B }", "0B", "volume must be above zero, but it is 0 B", "give a value that is above zero"},
		{"tank a { lid = open }", "open", "open is not declared", "choose shut or ajar"},
		{`tank a { lid = "shut" }`, `"shut"`, "lid must be a choice, but it is a string", "write the choice without quotes"},
		{"pipe p", "pipe p", "this is not how pipe is written", "write pipe [name:] a -- b { rate = ... }"},
		{"activity { pour(1B) }", "pour(1B)", "pour needs into", "add into = ...: where it goes"},
		{"tank a; let x = a.levle", "levle", "a tank has no field called levle", "did you mean level?"},
		{"tank a[1..2]; activity { pour(1B, a) }", "a", "into must be a tank, but it is an indexed set of tank", "pick one with a[...]"},
	} {
		t.Run(c.script, func(t *testing.T) {
			found := refused(t, c.script)
			if len(found) != 1 {
				t.Fatalf("want one error, got:\n%v", found)
			}
			checkText(t, found[0].Span.Text(), c.place)
			checkText(t, found[0].Message, c.cause)
			checkText(t, found[0].Mend, c.mend)
		})
	}
}

func TestErrorsComeInTheOrderOfTheTextAndCauseNoOthers(t *testing.T) {
	found := refused(t, `activity { wait(size); wait(2) }
let size = 1s + 1MB
tnak a
activity { pour(size * 2, a) }`)

	// Nothing more is said of size or of a, whose declarations are wrong.
	var places []string
	for _, d := range found {
		places = append(places, d.Span.String()+" "+d.Span.Text()+";")
	}
	checkText(t, fmt.Sprint(places), "[s.gsl:1:29 2; s.gsl:2:12 1s + 1MB; s.gsl:3:1 tnak;]")
}
