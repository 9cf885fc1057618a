// Package draws gives a run its random numbers. Each process and each other purpose has a stream of its own,
// so that a change to one leaves the draws of the rest as they were.
package draws

import "github.com/gsl-sim/gsl/engine"

// A Source is all the streams of one seed.
type Source struct {
	// Current is the stream that draws come from.
	Current *engine.Stream
	// Possible says that the script has something that draws, and Made that the seed may have had an effect by now.
	Possible, Made bool
	Seed           uint64
	root           engine.Stream
}

// New returns a source whose current stream is that of the declarations.
func New(seed uint64) *Source {
	s := &Source{Seed: seed, root: engine.NewStream(seed)}
	s.Current = s.For("declarations", 0)
	return s
}

// Named returns the stream of an activity.
func (s *Source) Named(activity string) engine.Stream { return s.root.Named(activity) }

// For returns a stream for draws that no process makes. No activity's name has a space, so none shares it.
func (s *Source) For(purpose string, number int) *engine.Stream {
	family := s.root.Named("for " + purpose)
	return new(family.Numbered(uint64(number)))
}

// Uniform draws a number above 0 and below 1.
func (s *Source) Uniform() float64 {
	s.Made = true
	return s.Current.Uniform()
}
