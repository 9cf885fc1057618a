package engine

// A bound is a level at which a resource fills or a group meets its cap.
type bound struct {
	level float64
	node  *node
	group *group
}

// levelHeap does without container/heap, whose interface would allocate for each entry.
type levelHeap []bound

func (h levelHeap) holdsBelow(level float64) bool { return len(h) > 0 && h[0].level < level }

func (h *levelHeap) push(b bound) {
	heap := append(*h, b)
	i := len(heap) - 1
	for ; i > 0 && b.level < heap[(i-1)/2].level; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = b
	*h = heap
}

func (h *levelHeap) pop() bound {
	heap := *h
	top, last := heap[0], len(heap)-1
	moved, i := heap[last], 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && heap[child+1].level < heap[child].level {
			child++
		}
		if moved.level <= heap[child].level {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = moved
	*h = heap[:last]
	return top
}
