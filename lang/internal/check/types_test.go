package check_test

import (
	"testing"

	"github.com/gsl-sim/gsl/lang/ir"
)

func TestTypesAndDimensionsAreInferred(t *testing.T) {
	for expression, want := range map[string]string{
		"10MB / 2s":                 "bandwidth",
		"1MB/s * 3min":              "data",
		"1 / 2s":                    "frequency",
		"1h / 1s":                   "number",
		"sqrt(4s * 9s)":             "time",
		"about(2MB)":                "data",
		"[about(1s), 2s]":           "list of time",
		"first([1MB, 2MB])":         "data",
		"first(tanks())":            "tank",
		"1s < 2s":                   "bool",
		"{cost = 1s}.cost":          "time",
		"first(tanks()).level / 1s": "bandwidth",
	} {
		t.Run(expression, func(t *testing.T) {
			program := accepted(t, "let x = "+expression)
			checkText(t, typeName(program.Globals["x"].Type), want)
		})
	}
}

func TestALaterUseDecidesATypeThatIsOpen(t *testing.T) {
	program := accepted(t, `
let lengths = []
tank a
activity { pour(1B, a, rate = 1kB / first(lengths)) }`)

	// Data over x is a bandwidth only if x is a time.
	checkText(t, typeName(program.Globals["lengths"].Type), "list of time")
}

func TestDimensionsThatDifferAreRefused(t *testing.T) {
	found := refused(t, `let sum = 10MB + 3s
activity { wait(10) }
tank a { volume = 1MB/s }`)

	checkText(t, found.Error(), `
s.gsl:1:11: cannot add data and a time
    let sum = 10MB + 3s
              ^^^^^^^^^
  data is measured in units such as MB
s.gsl:2:17: this must be a time, but it is a number
    activity { wait(10) }
                    ^^
  give it a unit: 10s
s.gsl:3:19: volume must be data, but it is a bandwidth
    tank a { volume = 1MB/s }
                      ^^^^^
  data is measured in units such as MB; the two differ by a factor of time`)
}

func TestAFuncIsCheckedOnceForEachSetOfTypesInAProcess(t *testing.T) {
	program := accepted(t, `
func twice(x) { return x + x }
activity {
  let a = twice(1s)
  let b = twice("ab")
  let c = twice(5min)
}`)

	calls := findAll(program.Setup.Body, ir.Call)
	for i, want := range []string{"time", "string", "time"} {
		instance := calls[i].Func
		checkText(t, show(instance.Body), "(return (+ x x))")
		checkText(t, typeName(instance.Params[0].Type), want)
		checkText(t, typeName(calls[i].Type), want)
	}
	if calls[0].Func != calls[2].Func || calls[0].Func == calls[1].Func {
		t.Error("want one instance for both times, and another for the string")
	}
}

func TestAnErrorInAFuncNamesTheCallThatGaveItsTypes(t *testing.T) {
	found := refused(t, `func later(x) { return x + 1s }
let fine = later(2s)
let wrong = later(2MB)`)

	checkText(t, found.Error(), `
s.gsl:1:24: cannot add data and a time
    func later(x) { return x + 1s }
                           ^^^^^^
  s.gsl:3:13: with the types of this call
      let wrong = later(2MB)
                  ^^^^^^^^^^
  data is measured in units such as MB`)
}
