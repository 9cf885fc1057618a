package interp

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gsl-sim/gsl/internal/hidden"
)

const extendedScript = `host h
site s { farm f }
let xs = []
let ys = []
let r = {n = 1, items = []}
let count = [0]
activity p on h { while true { print(recv(timeout = 1d)) } }
activity { every 1s { print(xs, ys, r, count); record("m", 1s) } }`

// The inputs decide types, hide names, are refused, fail in the run, or only read.
var extendedInputs = strings.Split(`let a = 1
let a = 2s
let a = []
let b = a
let b = nil
let b = count[5]
let c = {n = 2, items = ys}
a
b
a == b
a + 1s
c == r
xs == ys
xs[0] + xs[0]
xs[0] * ys[0] > 1B
append(xs, 1MB)
append(ys, "y")
append(ys, 1s)
append(a, b)
append(r.items, 2s)
r.n += 1
r.other
r = {n = 3, items = [], other = 1}
count[0] += 1
send(p, 0B, 5s)
send(p, 0B, a)
func g(x) { return x + a }
func g(x) { wait(1s); return x }; g(1)
g(1)
g(1s)
activity q { wait(1s); print(a) }
for i in 1..2 { activity { print(g(i)) } }
expect g(1) == 2
expect mean("k") > 0
record("k", 1B)
record("k", a)
mean("k")
mean("m" + "")
mean("m")
s.f.scheduler = easy
wait(1s); print(b)
host late
let = (
:1s
:g(1s)
:xs[0]
:mean("k")`, "\n")

// These are for before the run, where a name may also hide a verb or a unit from the script.
var earlyInputs = strings.Split(`router r1
host a, b
host h2 { speed = n * 1Gflops }
host g[1]
host g[2]
link h -- r1
link a -- b { latency = lag }
link h -- h
let lag = 5ms
let n = 2
param n = 3
let now = 3
let d = 2
let zs = xs
site t[1] { farm f }
site t[2] { disk d }
site u { farm f { hosts = n } }
for x in g { link x -- h }
func print(x) { wait(1s) }
func twice(x) { return 2 * x }; let four = twice(2)
activity { append(xs, 1MB); print(now) }
activity w on h { send(p, 0B, 1s) }
activity { record("k", 1B); print(t[1].f) }
let early = wait(1s)
count[0] = 7
run { seed = 4 }
n`, "\n")

// transcript gives all that a session shows. Those of its inputs that start with a colon are times to run.
func transcript(t *testing.T, path string, inputs []string, checkWhole bool) string {
	t.Helper()
	var out strings.Builder
	s, err := Loader{}.NewSession(t.Context(), path, Options{Print: &out})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { s.Run().Close() }()
	for _, input := range inputs {
		if checkWhole {
			hidden.Of(s.scenario.script.Program).Extend = nil
		}
		var shown any
		length, runs := strings.CutPrefix(input, ":")
		if runs {
			shown, err = s.Advance(t.Context(), Goal{For: length})
		} else {
			shown, err = s.Enter(t.Context(), input)
		}
		fmt.Fprintln(&out, ">", input, "\n", shown, err, s.Run().Warnings())
	}
	return out.String()
}

func TestAnInputCheckedAloneAgreesWithTheWhole(t *testing.T) {
	path := scriptFile(t, extendedScript)
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		var inputs []string
		for range 8 {
			inputs = append(inputs, earlyInputs[random.IntN(len(earlyInputs))])
		}
		inputs = append(inputs, ":1s")
		for range 10 {
			inputs = append(inputs, extendedInputs[random.IntN(len(extendedInputs))], "count[0] += 1")
		}
		inputs = append(inputs, ":2s")

		got, want := transcript(t, path, inputs, false), transcript(t, path, inputs, true)
		if got != want {
			t.Fatalf("seed %d: got\n%s\nwant\n%s", seed, got, want)
		}
	}
}

func TestOrdinaryInputsDoNotCheckTheScriptAgain(t *testing.T) {
	s, err := Loader{}.NewSession(t.Context(), scriptFile(t, extendedScript), Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Run().Close()
	setup := s.newest
	for _, input := range []string{"let a = 1", "let b = [a]", "b[0] += a", "r.n = b[0]", "r.n", "s.f.scheduler = easy", "activity { print(a) }"} {
		_, err = s.Advance(t.Context(), Goal{For: "1s"})
		if err == nil {
			_, err = s.Enter(t.Context(), input)
		}
		if err != nil || s.newest != setup {
			t.Fatalf("%s: the script was checked again, or %v", input, err)
		}
	}
}
