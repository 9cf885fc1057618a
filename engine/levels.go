package engine

// A levelHeap gives the lowest level first. It does without container/heap, whose interface would allocate for each entry.
type levelHeap[T any] []atLevel[T]

type atLevel[T any] struct {
	level float64
	item  T
}

func (h levelHeap[T]) holdsBelow(level float64) bool { return len(h) > 0 && h[0].level < level }

func (h *levelHeap[T]) push(level float64, item T) {
	added := atLevel[T]{level, item}
	heap := append(*h, added)
	i := len(heap) - 1
	for ; i > 0 && level < heap[(i-1)/2].level; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = added
	*h = heap
}

func (h *levelHeap[T]) pop() (level float64, item T) {
	heap := *h
	top, last := heap[0], len(heap)-1
	moved, i := heap[last], 0
	for child := 1; child < last; child = 2*i + 1 {
		// Written so, the choice needs no branch, which would be mispredicted half of the time. The last entry is moved itself, and ends the loop.
		second := 0
		if heap[child+1].level < heap[child].level {
			second = 1
		}
		child += second
		if moved.level <= heap[child].level {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = moved
	*h = heap[:last]
	return top.level, top.item
}
