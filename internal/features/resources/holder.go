package resources

import (
	"iter"
	"slices"

	"github.com/gsl-sim/gsl/internal/kernel/process"
	"github.com/gsl-sim/gsl/internal/pool"
	"github.com/gsl-sim/gsl/internal/value"
)

// A holder is the part of a process that has units of resources, and its claim for more.
type holder struct {
	process  *process.Process
	claim    pool.Claim
	holdings []holding
	index    map[*resource]int // only if they are many
}

type holding struct {
	resource *resource
	units    int
}

const fewHoldings = 16

func holderOf(p *process.Process) *holder {
	own := process.Find[*holder](p)
	if own == nil {
		own = &holder{process: p}
		p.Attach(own)
	}
	return own
}

func (h *holder) Granted() {
	wanted, _ := h.process.Task().(*resource)
	wanted.grant(h)
	h.process.Wake(value.Bool(true))
}

func (h *holder) Release(*process.Process) {
	for _, held := range h.holdings {
		held.resource.give(held.units)
	}
	h.holdings = h.holdings[:0]
	h.index = nil
}

func (h *holder) Queues() iter.Seq[*pool.Pool] {
	return func(yield func(*pool.Pool) bool) {
		for _, held := range h.holdings {
			if !yield(&held.resource.pool) {
				return
			}
		}
	}
}

func (h *holder) find(r *resource) int {
	if h.index == nil {
		return slices.IndexFunc(h.holdings, func(held holding) bool { return held.resource == r })
	}
	if i, found := h.index[r]; found {
		return i
	}
	return -1
}

func (h *holder) units(r *resource) int {
	i := h.find(r)
	if i < 0 {
		return 0
	}
	return h.holdings[i].units
}

// add changes what is held of a resource, by units that may be negative.
func (h *holder) add(r *resource, units int) {
	i := h.find(r)
	if i < 0 {
		i = len(h.holdings)
		h.holdings = append(h.holdings, holding{resource: r})
		h.indexIfMany()
	}

	h.holdings[i].units += units
	if h.holdings[i].units == 0 {
		last := len(h.holdings) - 1
		h.holdings[i] = h.holdings[last]
		h.holdings = h.holdings[:last]
		delete(h.index, r)
	}
	if h.index != nil && i < len(h.holdings) {
		h.index[h.holdings[i].resource] = i
	}
}

func (h *holder) indexIfMany() {
	if h.index != nil || len(h.holdings) <= fewHoldings {
		return
	}
	h.index = map[*resource]int{}
	for i, held := range h.holdings {
		h.index[held.resource] = i
	}
}
