package value

// A Queue gives values back in the order that it got them.
type Queue struct {
	values []Value
	gone   int // from the front
}

// Items returns those that it holds, oldest first.
func (q *Queue) Items() []Value { return q.values[q.gone:] }

// Growth returns the bytes that Add takes.
func (q *Queue) Growth() int { return Growth(q.values) }

// Add adds one.
func (q *Queue) Add(v Value) { q.values = append(q.values, v) }

// Take removes the oldest, and moves the rest up once half are gone.
func (q *Queue) Take() Value {
	oldest := q.values[q.gone]
	q.values[q.gone] = Value{}
	q.gone++
	if 2*q.gone >= len(q.values) {
		left := copy(q.values, q.Items())
		clear(q.values[left:])
		q.values = q.values[:left]
		q.gone = 0
	}
	return oldest
}

// Clear empties it, and keeps its room.
func (q *Queue) Clear() {
	clear(q.values)
	q.values = q.values[:0]
	q.gone = 0
}
