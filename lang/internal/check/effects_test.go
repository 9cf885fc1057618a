package check_test

import (
	"testing"

	"github.com/gsl-sim/gsl/lang/ir"
	"github.com/gsl-sim/gsl/lang/vocab"
)

func TestCodeHasTheEffectsOfAllThatItCallsOrSpawns(t *testing.T) {
	for body, want := range map[string]vocab.Effects{
		"let x = sqrt(4)":       0,
		"let t = now":           vocab.NeedsRun,
		"let t = a_while()":     vocab.Draws,
		"rest()":                vocab.NeedsProcess | vocab.Draws,
		"spawn { pour(1B, a) }": vocab.NeedsProcess | vocab.Alters,
	} {
		t.Run(body, func(t *testing.T) {
			program := accepted(t, `
tank a
func a_while() { return about(1s) }
func rest() { wait(a_while()) }
activity { `+body+` }`)

			process := findAll(program.Setup.Body, ir.Closure)[0].Func
			if process.Effects != want {
				t.Errorf("got the effects %b, want %b", process.Effects, want)
			}
		})
	}
}

func TestEffectsDecideWhereAVerbMayStand(t *testing.T) {
	found := refused(t, `func slowly(x) { wait(1s); return x }
tank a { volume = slowly(1kB) }
let start = now
expect now > 0s`)

	checkText(t, found.Error(), `
s.gsl:1:18: wait cannot be used in a declaration
    func slowly(x) { wait(1s); return x }
                     ^^^^^^^^
  s.gsl:2:19: reached through this call
      tank a { volume = slowly(1kB) }
                        ^^^^^^^^^^^
  it needs a process: use it in an activity or a service
s.gsl:3:13: now cannot be used in a declaration
    let start = now
                ^^^
  declarations are made before the run starts: use it in an activity, a service or an expect`)
}
