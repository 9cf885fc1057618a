package snippet

import (
	"errors"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/gsl-sim/gsl/lang/source"
)

func started(t *testing.T, text string) *Machine {
	t.Helper()
	file := &source.File{Path: "p.go", Text: `import ("errors"; "fmt"); var _, _ = errors.New, fmt.Sprint` + "\n" + text}
	program, faults := Compile([]Source{{Span: file.At(0, len(file.Text)), Inline: true}})
	if faults != nil {
		t.Fatal(faults)
	}
	m, err := program.Start(Hooks{Spend: func(int) error { return nil }})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func called(m *Machine, name string) (result string) {
	for _, e := range m.Exports {
		if e.Name == name {
			for _, v := range m.Func(e).Call(nil) {
				result = v.String()
			}
		}
	}
	return result
}

// Each case is declarations, what the old code does, and what the new code shows. An edit turns the old text into the new.
func TestKeptVariables(t *testing.T) {
	for _, c := range []struct {
		name, declared, fill, show string
		edit                       []string
		want                       string
		reasons                    map[string]string
	}{{
		name:     "plain values replace the initial ones",
		declared: `var n = 1; var s string; var a [2]float64; var empty struct{}; var unset []int; var none = []int{}`,
		fill:     `n, s, a[1] = 5, "x", 2.5`,
		show:     `return fmt.Sprint(n, s, a, empty, unset == nil, none == nil)`,
		edit:     []string{"n = 1", "n = 2"},
		want:     "5x[0 2.5] {} true false",
	}, {
		name:     "maps keep their order, and their keys still find",
		declared: `type key struct{ p *int; v any }; type use struct{ hours []float64 }; var p = new(int); var m = map[key]use{}; var same map[key]use`,
		fill:     `m[key{p, "b"}] = use{[]float64{2}}; m[key{nil, 0}] = use{}; m[key{p, 1}] = use{[]float64{1}}; delete(m, key{nil, 0}); same = m`,
		show:     `same[key{nil, "c"}] = use{}; text := fmt.Sprint(m[key{p, "b"}], m[key{p, 1}]); for k := range m { text += fmt.Sprint(k.v) }; return text`,
		want:     "{[2]} {[1]}b1c",
	}, {
		name:     "slices and pointers share what they shared",
		declared: `type job struct{ id int; tag *string }; var early *int; var front, back []job; var pair *[2]job; var own job; var toOwn *int`,
		fill: `all := make([]job, 5); tag := "t"; for i := range all { all[i] = job{i, &tag} }
			front, back, pair, early, toOwn = all[:1:3], all[2:], (*[2]job)(all[:2]), &all[3].id, &own.id`,
		show: `front = append(front, job{id: 7}, job{8, pair[0].tag}); *early = 9; *toOwn = 6; *back[2].tag = "u"
			return fmt.Sprint(pair[1].id, back[0].id, back[1].id, own.id, cap(front), *back[0].tag)`,
		want: "7 8 9 6 3u",
	}, {
		name:     "a ring, and a tree of slices",
		declared: `type node struct{ n int; next *node; kids []node; two [2]*node }; var ring *node`,
		fill:     `ring = &node{}; ring.next = ring; for i := range 20000 { ring.next = &node{n: i, next: ring.next} }; ring.kids = []node{{n: 3, two: [2]*node{ring}}}`,
		show:     `sum := 0; for p := ring.next; p != ring; p = p.next { sum += p.n }; return fmt.Sprint(sum, ring.kids[0].n, ring.kids[0].two[0] == ring)`,
		want:     "199990000 3 true",
	}, {
		name: "interfaces get the new methods, and errors stay equal",
		declared: `type rank[T any] struct{ n T }; func (r *rank[T]) String() string { return fmt.Sprint("old ", r.n) }
			var best fmt.Stringer; var errFull = errors.New("full"); var last error`,
		fill: `best = &rank[int]{4}; last = fmt.Errorf("at 3: %w", errFull)`,
		show: `return fmt.Sprint(best.String(), best.(*rank[int]).n, errors.Is(last, errFull), last)`,
		edit: []string{"old ", "new "},
		want: "new 44 true at 3: full",
	}, {
		name:     "types that have changed",
		declared: `type inner struct{ a, b int }; type outer struct{ in *inner }; var deep map[int][]outer; var n int32; var stays int`,
		fill:     `deep = map[int][]outer{1: nil}; n, stays = 1, 1`,
		show:     `return fmt.Sprint(len(deep), n, stays)`,
		edit:     []string{"a, b int", "b, a int", "n int32", "n int64"},
		want:     "0 0 1",
		reasons:  map[string]string{"deep": "the definition of main.inner has changed", "n": "its type has changed from int32 to int64"},
	}, {
		name:     "funcs, and what points into their variables",
		declared: `type rule struct{ n int; f func() }; var a **int; var b *int; var c, idle rule; var table map[int]any`,
		fill:     `c = rule{1, func() {}}; b = &c.n; a = &b; idle.n = 2; table = map[int]any{1: c.f}`,
		show:     `return fmt.Sprint(a == nil, b == nil, c.n, idle.n, len(table))`,
		want:     "true true 0 2 0",
		reasons: map[string]string{
			"a": "it holds a pointer into c, which is not kept", "b": "it holds a pointer into c, which is not kept",
			"c": "it holds a func of the old code", "table": "it holds a func of the old code",
		},
	}, {
		name:     "values that no longer fit their interfaces",
		declared: `type a int; func (a) String() string { return "" }; type b struct{ x int }; var s fmt.Stringer; var v, w any`,
		fill:     `w = a(1); s = w.(fmt.Stringer); v = b{}`,
		show:     `return fmt.Sprint(s, v, w)`,
		edit:     []string{"String()", "Text()", "x int", "x bool"},
		want:     "<nil> <nil> 1",
		reasons: map[string]string{
			"s": "it holds a main.a, which has lost the method String",
			"v": "it holds a main.b in an interface, and the new code puts no such value in one",
		},
	}, {
		name:     "a type that may be declared but not used",
		declared: `type odd struct{ m map[int]sim.Job }; var first odd; var second *odd; var n int`,
		fill:     `n = 1`,
		show:     `return fmt.Sprint(n)`,
		want:     "1",
		reasons:  map[string]string{"first": "snippets cannot copy a value of its type", "second": "snippets cannot copy a value of its type"},
	}} {
		t.Run(c.name, func(t *testing.T) {
			text := c.declared + "\nfunc Fill() {" + c.fill + "}\nfunc Show() string {" + c.show + "}"
			old := started(t, text)
			called(old, "Fill")
			now := started(t, strings.NewReplacer(c.edit...).Replace(text))
			reasons, err := now.Keep(old, true)
			if err != nil {
				t.Fatal(err)
			}
			runtime.GC()
			got := called(now, "Show")
			if got != c.want || !cmp.Equal(reasons, c.reasons, cmpopts.EquateEmpty()) {
				t.Errorf("got %q and %q, want %q and %q", got, reasons, c.want, c.reasons)
			}
		})
	}
}

const counts = `var counts = map[string][]int{"a": {0}}; func Add() string { counts["a"][0]++; return fmt.Sprint(counts) }`

func TestKeptValuesAreCopiesAndOutlastCodeThatIgnoresThem(t *testing.T) {
	first, between, last := started(t, counts), started(t, "var counts map[string][]int"), started(t, counts)
	called(first, "Add")
	_, errBetween := between.Keep(first, true)
	_, errLast := last.Keep(between, true)
	called(first, "Add")
	got := called(last, "Add")
	if got != "map[a:[2]]" || errors.Join(errBetween, errLast) != nil {
		t.Errorf("got %s, %v, %v", got, errBetween, errLast)
	}
}

func TestKeepingAsksForItsMemory(t *testing.T) {
	full := errors.New("full")
	now := started(t, counts)
	now.hooks.Afford = func(int) error { return full }
	_, err := now.Keep(started(t, counts), true)
	if !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
}
