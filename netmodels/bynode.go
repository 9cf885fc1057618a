package netmodels

const nodesPerPage = 256

// ByNode holds a value for each node. A long run of like nodes repeats one page, so it takes next to no time or memory.
type ByNode[T any] struct {
	pages  []*nodePage[T]
	length int
}

type nodePage[T any] struct {
	values   [nodesPerPage]T
	repeated bool
}

// At returns a node's value.
func (t *ByNode[T]) At(n Node) T { return t.pages[uint(n)/nodesPerPage].values[uint(n)%nodesPerPage] }

// Set replaces a node's value.
func (t *ByNode[T]) Set(n Node, v T) {
	page := &t.pages[n/nodesPerPage]
	if (*page).repeated {
		*page = &nodePage[T]{values: (*page).values}
	}
	(*page).values[n%nodesPerPage] = v
}

// Append gives one value to so many more nodes.
func (t *ByNode[T]) Append(v T, count int) {
	var whole *nodePage[T]
	for count > 0 {
		at := t.length % nodesPerPage
		taken := min(count, nodesPerPage-at)
		t.length, count = t.length+taken, count-taken
		if whole != nil && taken == nodesPerPage {
			whole.repeated, t.pages = true, append(t.pages, whole)
			continue
		}
		if at == 0 {
			t.pages = append(t.pages, new(nodePage[T]))
		}
		page := t.pages[len(t.pages)-1]
		for i := range taken {
			page.values[at+i] = v
		}
		if taken == nodesPerPage {
			whole = page
		}
	}
}
