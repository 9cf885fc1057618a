package interp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// A term is an expression with the value that Go's arithmetic gives it.
type term struct {
	text  string
	value float64
}

func randomTerm(random *rand.Rand, leaves []term, depth int) term {
	if depth == 0 || random.IntN(6) == 0 {
		return leaves[random.IntN(len(leaves))]
	}
	for {
		a, b := randomTerm(random, leaves, depth-1), randomTerm(random, leaves, depth-1)
		x, y, i := a.value, b.value, random.IntN(5)
		result := [...]float64{x + y, x - y, x * y, x / y, math.Mod(x, y)}[i]
		// No sign is promised for a remainder of zero.
		if math.Abs(result) < 1e100 && (i != 4 || result != 0 || !math.Signbit(x)) {
			return term{fmt.Sprintf("(%s %c %s)", a.text, "+-*/%"[i], b.text), result}
		}
	}
}

// The machine fuses operators in several ways, and none may change a bit, not even the sign of a zero.
func TestArithmeticRoundsAsGoDoes(t *testing.T) {
	leaves := []term{
		{"a", 0.1}, {"b", -7}, {"c", 5e9}, {"zero", math.Copysign(0, -1)}, {"global", 1.0 / 3},
		{"0", 0}, {"1", 1}, {"3", 3}, {"100", 100}, {"0.7", 0.7},
	}
	random := rand.New(rand.NewPCG(1, 2))
	var script strings.Builder
	script.WriteString("let global = 1 / 3\nfunc check(a, b, c, zero) {\n")
	terms := make([]term, 2000)
	for i := range terms {
		terms[i] = randomTerm(random, leaves, 1+i%5)
		fmt.Fprintf(&script, "  record(\"%d\", %s)\n", i, terms[i].text)
	}
	script.WriteString("}\nactivity { check(0.1, -7, 5e9, global * -1 * 0) }\n")
	metrics := mustRun(t, script.String(), nil).Metrics
	for i, want := range terms {
		got := metrics[strconv.Itoa(i)]
		if got.Count != 1 || math.Float64bits(float64(got.Last)) != math.Float64bits(want.value) {
			t.Errorf("%s = %v, want %v", want.text, got.Last, want.value)
		}
	}
}
