// Package stdlib gives the registry of all that scripts can declare and do, as gsl doc and the reference page read it.
package stdlib

import (
	"github.com/gsl-sim/gsl/internal/features"
	"github.com/gsl-sim/gsl/lang/vocab"
)

// Vocabulary returns a new copy of the registry.
func Vocabulary() *vocab.Vocabulary { return features.Registry(features.List()).Vocabulary }
