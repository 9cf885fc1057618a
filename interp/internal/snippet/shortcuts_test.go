package snippet

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/gsl-sim/gsl/lang/source"
)

func compileWithSim(t *testing.T, declarations string) *Program {
	t.Helper()
	text := fmt.Sprintf("package p\nimport %q\nvar _ *sim.Job\n%s", simPath, declarations)
	file := &source.File{Path: "p.go", Text: text}
	program, faults := Compile([]Source{{Span: file.At(0, len(text))}})
	if faults != nil {
		t.Fatal(faults)
	}
	return program
}

func TestYaegiTakesTheGettersOfEveryHandle(t *testing.T) {
	calls := ""
	for _, handle := range simPackage().types {
		for method := range reflect.PointerTo(handle).Methods() {
			if isHandle(handle) && method.Type.NumIn() == 1 && method.Type.NumOut() == 1 {
				calls += fmt.Sprintf("func %s_%s(h *sim.%[1]s) { h.%[2]s() }\n", handle.Name(), method.Name)
			}
		}
	}
	program := compileWithSim(t, calls)
	_, err := program.Start(Hooks{Spend: func(int) error { return nil }})
	if err != nil || len(program.getters) < 70 {
		t.Errorf("%d getters: %v", len(program.getters), err)
	}
}

func TestOnlyAFunctionThatSurelyJustReadsIsLentASlice(t *testing.T) {
	const helpers = `
var kept []*sim.Job
var place **sim.Job
func head(q []*sim.Job) *sim.Job { return q[0] }
func walk(q []*sim.Job) { if len(q) > 0 { walk(q[1:]) } }
func swap(_, q []*sim.Job) { q[0], q[1] = q[1], q[0] }
func same(q []*sim.Job) []*sim.Job { return q }
`
	cases := []struct {
		body      string
		onlyReads bool
	}{
		{"for _, j := range q { f.Start(j) }", true},
		{"for q != nil && f.Start(head(q)) { q = q[1:] }", true},
		{"walk(q); sim.FCFS(f, q)", true},
		{"walk(q[:min(len(q), 5)])", true},
		{"if len(q) > 5 { q = q[:5] }; walk(q)", true},
		{"kept = append(kept, q...); copy(kept, q); swap(q, kept)", true},
		{"q[0] = nil", false},
		{"for len(q) > 1 { q = q[1:] }; clear(q)", false},
		{"swap(kept, q[1:])", false},
		{"same(q)[0] = nil", false},
		{"kept = q", false},
		{"place = &q[0]", false},
		{"defer swap(nil, q)", false},
		{"func() { q[0] = nil }()", false},
		{"copy(q, q[1:])", false},
		{"_ = append(q[1:], nil)", false},
		{"(*[1]*sim.Job)(q)[0] = nil", false},
		{"any(q).([]*sim.Job)[0] = nil", false},
		{"sim.ShortestFirst(f, q)", false},
		{"walk(q[:5])", false},
		{"if len(q) > 4 { q = q[:6] }; walk(q)", false},
		{"if len(q) > 5 { return }; walk(q[:5])", false},
		{"_ = make([]int, cap(q))", false},
	}
	text := helpers
	for i, c := range cases {
		text += fmt.Sprintf("func F%02d(f *sim.Farm, q []*sim.Job) { %s }\n", i, c.body)
	}
	exports := compileWithSim(t, text).Exports
	for i, c := range cases {
		if exports[i].OnlyReads != c.onlyReads {
			t.Errorf("%s: only reads is %t", c.body, exports[i].OnlyReads)
		}
	}
}
