package check_test

import (
	"testing"

	"github.com/gsl-sim/gsl/lang/ir"
)

func TestKeysComeInTheEntrysOrderWithTheirDefaultsInBaseUnits(t *testing.T) {
	program := accepted(t, `
tank plain
tank odd { overflow = plain, lid = ajar, volume = 2KiB }`)

	checkText(t, outline(program.Setup.Body), `
plain: (tank 1000 shut _)
odd: (tank 2048 ajar plain)`)
}

func TestArgumentsComeInTheEntrysOrderWithTheirDefaults(t *testing.T) {
	program := accepted(t, `
tank a
activity {
  pour(2kB, a)
  pour(label = "tea", rate = 60B/min, into = a, amount = 8b)
}`)

	process := findAll(program.Setup.Body, ir.Closure)[0].Func
	checkText(t, outline(process.Body), `
(pour 2000 a 10 _)
(pour 1 a 1 tea)`)
}

func TestADeclarationFollowsWhatItUsesAndOtherwiseKeepsItsPlace(t *testing.T) {
	program := accepted(t, `
tank upper { overflow = lower }
tank apart
tank lower { volume = size }
let size = count * 1B
param count = 3`)

	checkText(t, outline(program.Setup.Body), `
(= count 3)
(= size (* count 1))
lower: (tank size shut _)
upper: (tank 1000 shut lower)
apart: (tank 1000 shut _)`)
}

func TestWhatLooksObjectsUpFollowsAllOfThem(t *testing.T) {
	program := accepted(t, `
let all = tanks()
tank a
let n = 1`)

	checkText(t, outline(program.Setup.Body), `
a: (tank 1000 shut _)
(= n 1)
(= all (tanks))`)
}

func TestEndsAreClosuresSoTheyMayBeDeclaredLater(t *testing.T) {
	program := accepted(t, `
pipe p: a -- b { rate = 5B/s }
tank a
tank b`)

	checkText(t, outline(program.Setup.Body), `
p: (connect (pipe 5) {(return a)} {(return b)})
a: (tank 1000 shut _)
b: (tank 1000 shut _)`)
}

func TestDeclarationsInACircleAreRefused(t *testing.T) {
	found := refused(t, `tank a { overflow = b }
tank b { overflow = a }`)

	checkText(t, found.Error(), `
s.gsl:2:21: a is needed here, but its own declaration needs this one first
    tank b { overflow = a }
                        ^
  s.gsl:1:6: a is declared here
      tank a { overflow = b }
           ^
  take what both need out into a let, or split the if or for that holds them`)
}

func TestASettingReplacesAParamAndKeepsItsType(t *testing.T) {
	const script = "param size = 1kB"

	program, err := load(script, map[string]string{"size": "3MB"})
	if err != nil {
		t.Fatal(err)
	}
	checkText(t, outline(program.Setup.Body), "(= size 3e+06)")

	_, err = load(script, map[string]string{"size": "3"})
	if err == nil {
		t.Fatal("a plain number passes for data")
	}
	checkText(t, err.Error(), `
--set size:1:1: size must be data, but it is a number
    3
    ^
  give it a unit: 3MB`)
}
