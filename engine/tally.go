package engine

import (
	"math"
	"slices"
)

// A Tally summarises weighted samples in constant space. The zero Tally is
// empty, and its statistics are NaN.
type Tally struct {
	weight   sum
	total    sum
	mean     float64 // running, for squares
	squares  float64
	min, max float64
	octaves  []*octave // by exponent, in rising order of value
}

// Quantiles come from a histogram with 128 bins for each power of two. A bin
// answers with the mean of what fell in it, so a value that has a bin to itself
// comes back exactly and any other within 1/128.
const binBits = 7

type octave struct {
	exponent uint64
	bins     [1 << binBits]struct{ weight, mean float64 }
}

// Add enters a finite sample. One without weight is ignored.
func (t *Tally) Add(x, weight float64) {
	if weight <= 0 {
		return
	}
	if t.octaves == nil {
		t.min, t.max = x, x
	}
	t.min, t.max = min(t.min, x), max(t.max, x)
	t.weight.add(weight)
	t.total.add(x * weight)
	delta := x - t.mean
	t.mean += delta * (weight / t.weight.value())
	t.squares += weight * delta * (x - t.mean)

	key := math.Float64bits(x)
	if key>>63 == 1 {
		key = ^key
	} else {
		key |= 1 << 63
	}
	bin := &t.octave(key >> 52).bins[key>>(52-binBits)%(1<<binBits)]
	bin.weight += weight
	bin.mean += (x - bin.mean) * (weight / bin.weight)
}

func (t *Tally) octave(exponent uint64) *octave {
	at, found := slices.BinarySearchFunc(t.octaves, exponent, func(o *octave, exponent uint64) int {
		return int(o.exponent) - int(exponent)
	})
	if !found {
		t.octaves = slices.Insert(t.octaves, at, &octave{exponent: exponent})
	}
	return t.octaves[at]
}

// Weight returns the sum of the weights: the number of samples, if each weighs 1.
func (t *Tally) Weight() float64 { return t.weight.value() }

// Total returns the sum of sample times weight.
func (t *Tally) Total() float64 { return t.total.value() }

// Mean returns the weighted mean.
func (t *Tally) Mean() float64 { return t.Total() / t.Weight() }

// Variance returns the weighted mean of the squared distances from the mean.
func (t *Tally) Variance() float64 { return max(0, t.squares) / t.Weight() }

// Quantile returns the least value with at least the fraction q of the weight
// at or below it. It is exact for 0 and 1.
func (t *Tally) Quantile(q float64) float64 {
	if t.octaves == nil {
		return math.NaN()
	}
	if q <= 0 {
		return t.min
	}
	wanted := q * t.Weight() * (1 - 1e-12) // 0.07 * 100 is a little over 7
	for _, o := range t.octaves {
		for _, bin := range &o.bins {
			wanted -= bin.weight
			if wanted <= 0 && q < 1 {
				return bin.mean
			}
		}
	}
	return t.max
}

// An Integral accumulates a level over time, from a start time on.
type Integral struct {
	level, since float64
	area         sum
}

// Set changes the level at the time now.
func (i *Integral) Set(now, level float64) {
	i.area.add(i.level * (now - i.since))
	i.level, i.since = level, now
}

// Restart forgets the area before now.
func (i *Integral) Restart(now float64) { i.since, i.area = now, sum{} }

// Area returns the integral up to now.
func (i *Integral) Area(now float64) float64 { return i.area.value() + i.level*(now-i.since) }
