package kernel

import (
	"bytes"
	"context"
	"errors"
	"io"
	"sync"

	"github.com/gsl-sim/gsl/internal/usage"
	"github.com/gsl-sim/gsl/internal/warning"
	"github.com/gsl-sim/gsl/lang/ir"
)

const defaultSeed = 1

// A Script is a checked tree with the language that it was checked against. It never changes, so runs may share it.
type Script struct {
	Registry *Registry
	Program  *ir.Program
	Loading  usage.Loading
	// Measures are the late inputs of the program that are to be worked out when a run has ended.
	Measures []*ir.Func

	once     sync.Once
	usage    *usage.Usage
	warnings []warning.Warning
}

// Usage says what its text uses.
func (s *Script) Usage() *usage.Usage {
	s.once.Do(s.inspect)
	return s.usage
}

func (s *Script) inspect() {
	s.usage = usage.Of(s.Program)
	inspection := &usage.Inspection{Usage: s.usage, Loading: s.Loading}
	for _, feature := range s.Registry.features {
		for _, inspect := range feature.entries.Inspections {
			inspect(inspection)
		}
	}
	s.warnings = append(s.usage.UnusedParams(s.Loading), inspection.Warnings()...)
}

// Options adjust one run.
type Options struct {
	Seed       *uint64 // in place of the script's
	Print      io.Writer
	OnRead     func(path string)
	OnProgress func(now, until float64, events int64)
	// Prepare, if set, is called before the declarations are made.
	Prepare func(*Run) error
}

// errReseed makes the declarations start again, since draws may have come before the script's seed.
var errReseed = errors.New("the script sets another seed")

// NewRun makes a script's declarations. An error means that its input was refused.
func (s *Script) NewRun(ctx context.Context, options Options) (*Run, error) {
	err := s.checkSize()
	if err != nil {
		return nil, err
	}

	var printed bytes.Buffer
	held := options
	held.Print = &printed
	r := s.Draft(ctx, held)
	err = r.setUp()
	if errors.Is(err, errReseed) {
		options.Seed = new(r.Draws.Seed)
		return s.NewRun(ctx, options)
	}

	r.Options.Print = options.Print
	if err == nil && options.Print != nil {
		_, err = io.Copy(options.Print, &printed)
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// Reseed is for the declaration that gives the script's seed, and returns the error for it to pass on.
func (r *Run) Reseed(seed uint64) error {
	if r.Options.Seed != nil || seed == r.Draws.Seed {
		return nil
	}
	r.Draws.Seed = seed
	return errReseed
}
