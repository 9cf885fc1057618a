package study

import (
	"math"
	"testing"
)

// Anscombe's first set (1973) has the line 3.0001 + 0.5001 x, with standard errors of 1.1247 and 0.1179. Student's t for 9 degrees is 2.2622.
// Each row measures the same 100 s, so that relative errors weigh alike, as in ordinary least squares.
func TestIntervalsAreThoseOfLeastSquares(t *testing.T) {
	c := fitCase{
		script: "param x = 0\nparam y = 0\nparam a = 0s\nparam b = 0s\nactivity { record(\"t\", 100s + a + b * x - y * 1s) }",
		table:  "x,y,t\n10,8.04,100\n8,6.95,100\n13,7.58,100\n9,8.81,100\n11,8.33,100\n14,9.96,100\n6,7.24,100\n4,4.26,100\n12,10.84,100\n7,4.82,100\n5,5.68,100\n",
		free:   []string{"a=0s..10s", "b=10ms..5000ms"},
		runs:   1,
	}
	_, fitting, err := c.run(t.Context(), t, t.TempDir(), Options{})
	if err != nil {
		t.Fatal(err)
	}

	for i, want := range []struct{ value, half float64 }{{3.0001, 2.2622 * 1.1247}, {0.5001, 2.2622 * 0.1179}} {
		got := fitting.Intervals[i]
		middle, half := (got.Low+got.High)/2, (got.High-got.Low)/2
		if !(math.Abs(middle-want.value) < 0.02*want.half && math.Abs(half/want.half-1) < 0.001) {
			t.Errorf("%s: got %+v, want %+v", c.free[i], got, want)
		}
	}
}
