package grid_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/gsl-sim/gsl/stdlib/internal/gridtest"
)

// These tests use tiny figures, such as a host of 1 flop/s and a file of 10 bytes, so that each answer can be worked out by eye.
// Package gridtest has the grid.World that they run in.

func run(t *testing.T, w *gridtest.World) {
	t.Helper()
	err := w.Run()
	if err != nil {
		t.Fatal(err)
	}
}

// check compares two values, and allows for rounding.
func check[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	same := cmp.Equal(got, want, cmpopts.EquateApprox(1e-9, 0))
	if !same {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}
