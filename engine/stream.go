package engine

import (
	"hash/fnv"
	"math/rand/v2"
)

// A Stream is a source of random numbers with an identity. Streams derived from
// it depend on that identity alone, never on how much has been drawn.
type Stream struct {
	identity uint64
	source   rand.PCG
}

// NewStream returns the root stream of a seed.
func NewStream(seed uint64) Stream {
	s := Stream{identity: scramble(seed)}
	s.source.Seed(s.identity, scramble(s.identity))
	return s
}

// Numbered returns the n-th stream derived from s.
func (s *Stream) Numbered(n uint64) Stream { return NewStream(s.identity + scramble(n)) }

// Named returns the stream derived from s for a name.
func (s *Stream) Named(name string) Stream {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(name)) // a hash never fails
	return s.Numbered(hash.Sum64())
}

// Used reports whether anything has been drawn from s.
func (s *Stream) Used() bool { return s.source != *rand.NewPCG(s.identity, scramble(s.identity)) }

// Uniform returns a number strictly between 0 and 1.
func (s *Stream) Uniform() float64 { return (float64(s.source.Uint64()>>12) + 0.5) / (1 << 52) }

// scramble is the SplitMix64 step, which sends neighbouring numbers far apart.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
