package heft

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// The graph and the costs are the paper's figure 3, the ranks its table 1, and the plan its figure 4a. Tasks and processors count from 0 here.
func TestThePapersExampleEndsAt80(t *testing.T) {
	costs := [][]float64{{14, 16, 9}, {13, 19, 18}, {11, 13, 19}, {13, 8, 17}, {12, 13, 10}, {13, 16, 9}, {7, 15, 11}, {5, 11, 14}, {18, 12, 20}, {21, 7, 16}}
	edges := [][]float64{{}, {18}, {12}, {9}, {11}, {14}, {23}, {19, 27, 15}, {16, 23, 13}, {17, 11, 13}}
	problem := Problem{
		Parents:  [][]int{{}, {0}, {0}, {0}, {0}, {0}, {2}, {1, 3, 5}, {1, 3, 4}, {6, 7, 8}},
		Needs:    []int{1, 1, 1, 1, 1, 1, 1, 1, 1, 1},
		Cores:    []int{1, 1, 1},
		Cost:     func(task, processor int) float64 { return costs[task][processor] },
		Transfer: func(task, k, _, _ int) float64 { return edges[task][k] },
	}
	want := []Booking{
		{0, 2, 0, 9}, {2, 2, 9, 28}, {3, 1, 18, 26}, {5, 1, 26, 42}, {1, 0, 27, 40},
		{4, 2, 28, 38}, {6, 2, 38, 49}, {8, 1, 56, 68}, {7, 0, 57, 62}, {9, 1, 73, 80},
	}
	difference := cmp.Diff(want, problem.Plan())
	if difference != "" {
		t.Error(difference)
	}

	ranks := problem.ranks([]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
	difference = cmp.Diff([]float64{108, 77, 80, 80, 69, 63.333, 42.667, 35.667, 44.333, 14.667}, ranks, cmpopts.EquateApprox(0, 0.0005))
	if difference != "" {
		t.Error(difference)
	}
}

// The wide task leaves one core idle for 4. The last task in rank fits that gap, and the one before it does not.
func TestATaskIsInsertedWhereItFits(t *testing.T) {
	costs := []float64{4, 10, 5, 3}
	problem := Problem{
		Parents: [][]int{{}, {0}, {}, {}},
		Needs:   []int{1, 2, 1, 1},
		Cores:   []int{2},
		Cost:    func(task, _ int) float64 { return costs[task] },
	}
	want := []Booking{{0, 0, 0, 4}, {3, 0, 0, 3}, {1, 0, 4, 14}, {2, 0, 14, 19}}
	difference := cmp.Diff(want, problem.Plan())
	if difference != "" {
		t.Error(difference)
	}
}
