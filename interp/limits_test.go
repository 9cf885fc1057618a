package interp

import "testing"

func TestTheLeastSizeCountsWhatConstantsDecide(t *testing.T) {
	const head = "param n = 6\nparam on = true\nfunc five() { return 5 }\nzone rack(k) { host h[1..k]; if k > 1 { zone rest: rack(k - 1) } }\n"
	for text, want := range map[string][2]float64{
		"host a[1..n]; router r[0..n/2-1]":                             {9, 0},
		"zone z[1..n] { let m = 2 * n; host h[1..m] }":                 {72, 6},
		"for i in [1, 2] { resource r[10*i..10*i+3]; resource s[i] }":  {0, 2},
		"if on { host a[1..n] } else { host b[1..1e9] }":               {6, 0},
		"if n > 6 { host a[1..1e9] }":                                  {0, 0},
		"for i in 3..1 { zone z[i] { host a[5..1]; host b[1..1e9] } }": {0, 0},
		"let m = five(); host a[1..m]":                                 {0, 0},
		"zone z[1..2]: rack(n)":                                        {12, 2},
		"cluster c[1..3] { hosts = n, bandwidth = 1Gbps }":             {18, 3},
		"site s { farm f { hosts = n } }":                              {6, 2},
		"host a, b; link l[1..n]: a -- b { bandwidth = 1Gbps }":        {2, 6},
		"activity a[1..n] { for _ in 1..1e9 { spawn {} } }; expect on": {0, 7},
	} {
		scenario, err := Load(t.Context(), scriptFile(t, head+text), nil)
		if err != nil {
			t.Fatal(err)
		}
		nodes, objects, err := scenario.script.LeastSize()
		if err != nil || [2]float64{nodes, objects} != want {
			t.Errorf("%s: counted %v nodes and %v objects (%v), want %v", text, nodes, objects, err, want)
		}

		run, err := scenario.NewRun(t.Context(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		run.Close()
		madeNodes, madeObjects := run.core().Setup.Size()
		if nodes > float64(madeNodes) || objects > float64(madeObjects) {
			t.Errorf("%s: the run made only %d nodes and %d objects", text, madeNodes, madeObjects)
		}
	}
}
