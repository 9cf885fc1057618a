package channels

import "math"

// roundoff is the share of an amount that may be the error of writing or computing it: a few units in the last place.
const roundoff = 0x1p-50

// A level is a sum that adds no rounding of its own, and knows how much its terms may have brought.
type level struct {
	amount float64
	rest   float64 // what amount is too coarse to show
	doubt  float64 // since it was last empty or full
}

// doubtOf takes whole numbers to be exact.
func doubtOf(amount float64) float64 {
	if amount == math.Trunc(amount) && amount <= 1<<53 {
		return 0
	}
	return roundoff * amount
}

func (l *level) has(amount float64) bool {
	return amount-l.amount <= l.doubt+doubtOf(amount)
}

// hasRoom keeps the level finite, even if the capacity is not.
func (l *level) hasRoom(amount, capacity float64) bool {
	capacity = min(capacity, math.MaxFloat64)
	return l.amount+amount-capacity <= l.doubt+doubtOf(amount)+doubtOf(capacity)
}

func (l *level) fill(amount, capacity float64) {
	l.add(amount)
	if capacity-l.amount <= l.doubt {
		*l = level{amount: capacity, doubt: doubtOf(capacity)}
	}
}

func (l *level) drain(amount float64) {
	l.add(-amount)
	if l.amount <= l.doubt {
		*l = level{}
	}
}

func (l *level) add(change float64) {
	sum, lost := twoSum(l.amount, change)
	l.amount, l.rest = twoSum(sum, l.rest+lost)
	l.doubt += doubtOf(math.Abs(change))
}

// twoSum returns a rounded sum, and exactly what the rounding has lost.
func twoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	ofB := sum - a
	return sum, (a - (sum - ofB)) + (b - ofB)
}
