package planner

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"
)

func paperPath(capacity float64, classes int, load float64) (p Path) {
	p.Capacity = capacity
	for c := 1; c <= classes; c++ {
		p.Classes = append(p.Classes, Class{Rate: float64(c), Volume: load * capacity / 0.25, Arrivals: 0.25 / float64(classes)})
	}
	return p
}

// oracle lists the states, writes the generator from the paper's Equations 8 and 9, and eliminates with no subtraction (Grassmann, Taksar and Heyman).
func oracle(p Path) (blocking, jobs []float64, count int) {
	states, index := [][]int{make([]int, len(p.Classes))}, map[string]int{}
	spare := func(state []int) float64 {
		left := p.Capacity
		for c, n := range state {
			left -= float64(n) * p.Classes[c].Rate
		}
		return left
	}
	index[fmt.Sprint(states[0])] = 0
	rates := map[[2]int]float64{}
	for i := 0; i < len(states); i++ {
		for c, class := range p.Classes {
			above, total := append([]int(nil), states[i]...), 0
			above[c]++
			if spare(above) < -1e-9*p.Capacity {
				continue
			}

			j, known := index[fmt.Sprint(above)]
			if !known {
				j, index[fmt.Sprint(above)], states = len(states), len(states), append(states, above)
			}
			for _, n := range above {
				total += n
			}
			rates[[2]int{i, j}], rates[[2]int{j, i}] = class.Arrivals, float64(above[c])/class.Volume*(class.Rate+spare(above)/float64(total))
		}
	}
	n := len(states)
	q := make([][]float64, n)
	for i := range q {
		q[i] = make([]float64, n)
	}
	for at, rate := range rates {
		q[at[0]][at[1]] = rate
	}
	for k := n - 1; k > 0; k-- {
		out := 0.0
		for _, rate := range q[k][:k] {
			out += rate
		}
		for i := range k {
			q[i][k] /= out
			for j := 0; j < k && q[i][k] > 0; j++ {
				q[i][j] += q[i][k] * q[k][j]
			}
		}
	}
	pi, total := append([]float64{1}, make([]float64, n-1)...), 1.0
	for k := 1; k < n; k++ {
		for i := range k {
			pi[k] += pi[i] * q[i][k]
		}
		total += pi[k]
	}
	blocking, jobs = make([]float64, len(p.Classes)), make([]float64, len(p.Classes))
	for i, state := range states {
		for c, class := range p.Classes {
			jobs[c] += float64(state[c]) * pi[i] / total
			if spare(state)-class.Rate < -1e-9*p.Capacity {
				blocking[c] += pi[i] / total
			}
		}
	}
	return blocking, jobs, n
}

func randomPath(seed uint64) Path {
	random := rand.New(rand.NewPCG(seed, 7))
	spread := func(decades float64) float64 { return math.Pow(10, decades*(random.Float64()-0.5)) }
	p, classes, load := Path{Capacity: 1}, 1+random.IntN(6), spread(2)
	for range classes {
		volume := spread(3)
		p.Classes = append(p.Classes, Class{Rate: 0.02 * float64(classes) * spread(1.5), Volume: volume, Arrivals: load / float64(classes) / volume * spread(1)})
	}
	return p
}

func TestRandomChainsMatchAPlainOracle(t *testing.T) {
	iterated := 0
	for seed := range uint64(300) {
		p := randomPath(seed)
		c, err := newChain(p.Capacity, p.Classes, nil)
		if err != nil || c.states > 1500 {
			continue
		}

		got, err := p.Solve(t.Context())
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		blocking, jobs, states := oracle(p)
		for c := range jobs {
			if got.States != states || math.Abs(got.BlockingByClass[c]-blocking[c]) > 1e-7*blocking[c]+1e-15 || math.Abs(got.JobsByClass[c]-jobs[c]) > 1e-7*jobs[c]+1e-15 {
				t.Errorf("seed %d: %d states after %d iterations, blocking %v, jobs %v; want %d, %v, %v", seed, got.States, got.Iterations, got.BlockingByClass, got.JobsByClass, states, blocking, jobs)
				break
			}
		}
		iterated += min(1, got.Iterations)
	}
	if iterated < 30 {
		t.Errorf("only %d chains were large enough for the iteration", iterated)
	}
}

// Whatever the size, the path carries its whole capacity whenever it is not empty, and that is what the classes get through.
func TestLargeChainsConserveWork(t *testing.T) {
	paths := []Path{paperPath(400, 2, 1), paperPath(400, 2, 3), paperPath(100, 3, 0.05), paperPath(3e5, 1, 1.1), paperPath(35, 10, 5)}
	for seed := range uint64(30) {
		p := randomPath(seed)
		p.Capacity = 2.5
		c, err := newChain(p.Capacity, p.Classes, nil)
		if err == nil && c.states < 50_000 {
			paths = append(paths, p)
		}
	}
	for _, p := range paths {
		s, err := p.Solve(t.Context())
		if err != nil {
			t.Fatalf("%+v: %v", p, err)
		}
		carried := 0.0
		for c, class := range p.Classes {
			carried += class.Arrivals * class.Volume * (1 - s.BlockingByClass[c])
		}
		if math.Abs(carried/(p.Capacity*(1-s.Empty))-1) > 1e-7 || s.Residual > 1e-9 {
			t.Errorf("%+v: carries %v, while busy for %v; residual %v", p, carried, 1-s.Empty, s.Residual)
		}
	}
}

func TestCoresChangeNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var results [2]*Solution
	for i, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		results[i], _ = paperPath(36, 10, 0.9).Solve(t.Context())
	}
	if results[0].States < 4*statesPerTask || !reflect.DeepEqual(results[0], results[1]) {
		t.Errorf("blocking %v on one core, and %v on five", results[0].Blocking, results[1].Blocking)
	}
}

func TestLargeChainsAreCounted(t *testing.T) {
	uneven := Path{Capacity: 1e4, Classes: []Class{{Rate: 1}, {Rate: math.Pi}, {Rate: math.E}}}
	for _, c := range []struct {
		path            Path
		want, tolerance float64
	}{{paperPath(100, 10, 0.9), 81_963_928, 0}, {uneven, 1e12 / 6 / math.Pi / math.E, 0.03}, {paperPath(1e12, 1, 0.5), 1e12, 0.01}} {
		_, err := c.path.Solve(t.Context())
		large := new(TooLargeError)
		if !errors.As(err, &large) || math.Abs(large.states/c.want-1) > c.tolerance || large.exact != (c.tolerance == 0) {
			t.Errorf("got %v, want %v states", err, c.want)
		}
	}
}

func BenchmarkTenClasses(b *testing.B) {
	for b.Loop() {
		s, err := paperPath(60, 10, 0.9).Solve(b.Context())
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(s.Iterations), "iterations")
	}
}
