// Package testsize lets a long test take a part of its sample by default, and the whole where GSL_TEST_ALL is set, as in CI.
package testsize

import "os"

// Whole reports whether the tests are to leave nothing out.
func Whole() bool { return os.Getenv("GSL_TEST_ALL") != "" }

// Pick returns the sample that this run of the tests takes.
func Pick[T any](part, whole T) T {
	if Whole() {
		return whole
	}
	return part
}
