package interp

import "slices"

// holdings are the units of resources that one process has. They get an index only if they are many.
type holdings struct {
	list  []holding
	index map[*resource]int
}

type holding struct {
	resource *resource
	units    int
}

const fewHoldings = 16

func (h *holdings) find(res *resource) int {
	if h.index == nil {
		return slices.IndexFunc(h.list, func(held holding) bool { return held.resource == res })
	}
	if i, found := h.index[res]; found {
		return i
	}
	return -1
}

func (h *holdings) units(res *resource) int {
	if i := h.find(res); i >= 0 {
		return h.list[i].units
	}
	return 0
}

// add changes what is held of a resource, by units that may be negative.
func (h *holdings) add(res *resource, units int) {
	i := h.find(res)
	if i < 0 {
		i, h.list = len(h.list), append(h.list, holding{resource: res})
		if h.index == nil && len(h.list) > fewHoldings {
			h.index = map[*resource]int{}
			for j, held := range h.list {
				h.index[held.resource] = j
			}
		}
	}
	if h.list[i].units += units; h.list[i].units == 0 {
		last := len(h.list) - 1
		h.list[i], h.list = h.list[last], h.list[:last]
		delete(h.index, res)
	}
	if h.index != nil && i < len(h.list) {
		h.index[h.list[i].resource] = i
	}
}
