package features

import "github.com/gsl-sim/gsl/lang/vocab"

func words() []vocab.Word {
	return []vocab.Word{
		{Name: "param", Usage: "param name = value", Help: "A constant that --set can override."},
		{Name: "let", Usage: "let name = value", Help: "A constant among declarations, and a variable in code."},
		{Name: "activity", Usage: "activity name[i in 1..n] on HOST { ... }", Help: "One process for each index, started at time 0. The index and the host are optional."},
		{Name: "service", Usage: "service name[i in 1..n] on HOST { ... }", Help: "Like an activity, but the run waits neither for it nor for what it spawns."},
		{Name: "func", Usage: "func name(a, b) { ... }", Help: "A function, or a reusable piece of behaviour."},
		{Name: "go", Usage: `go { ... } or go "file.go"`, Help: "Go source, with package sim. Its exported functions become names: policies, functions, or bodies of processes."},
		{Name: "expect", Usage: "expect CONDITION", Help: "Checked when the run ends."},
		{Name: "if", Usage: "if CONDITION { ... } else { ... }", Help: "Chooses statements, or declarations."},
		{Name: "for", Usage: "for x in xs { ... }", Help: "Repeats statements, or declarations. for i, x in xs gives the index or the key too."},
		{Name: "while", Usage: "while CONDITION { ... }", Help: "Repeats statements. break and continue work as in Go."},
		{Name: "spawn", Usage: "spawn on HOST { ... }", Help: "Starts a process with a copy of the local variables, and gives that process. The host is optional."},
		{Name: "every", Usage: "every GAP { ... }", Help: "For ever: waits GAP, drawn afresh, then spawns the body."},
		{
			Name: "units", Usage: "10ms, 5MB, 1Gbps, 10MB/s, 3Gflop, 1Gflops, 200W, 5kWh, 3/min, 5%",
			Help: "Time: ns us ms s min h d. Data: B, or b for bits, after k M G T P or Ki Mi Gi Ti Pi. Bandwidth: data with /s or ps. Work: flop or MI. Speed: flops or MIPS. Power: W. Energy: J or Wh.",
		},
	}
}
