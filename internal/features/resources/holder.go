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
	preempts bool      // for that claim
	wanted   *resource // by its latest acquire, unless that was granted

	holdings []*holding        // what it has acquired; past the end are spare ones
	index    map[*resource]int // only if they are many
	use      *use              // once it has made one
	notice   *notice           // once it has lost what it acquired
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
	if h.using() {
		h.use.granted()
		return
	}

	wanted := h.wanted
	h.wanted = nil
	wanted.countGrant(h.process.Since())
	h.holdingOf(wanted).grow(&h.claim)
	if h.process.Blocked() {
		h.process.Wake(value.Bool(true))
	}
}

func (h *holder) using() bool { return h.use != nil && h.use.resource != nil }

func (h *holder) Release(*process.Process) {
	for _, held := range h.holdings {
		held.resource.give(held.drop())
	}
	h.holdings = h.holdings[:0]
	h.index = nil
	if h.notice != nil {
		h.notice.cancel()
	}
}

// all gives the holdings that have units.
func (h *holder) all(yield func(*holding) bool) {
	for _, held := range h.holdings {
		if held.units > 0 && !yield(held) {
			return
		}
	}
	if h.using() && h.use.units > 0 {
		yield(&h.use.holding)
	}
}

func (h *holder) Queues() iter.Seq[*pool.Pool] {
	return func(yield func(*pool.Pool) bool) {
		for held := range h.all {
			if !yield(&held.resource.pool) {
				return
			}
		}
	}
}

func (h *holder) position(r *resource) int {
	if h.index == nil {
		return slices.IndexFunc(h.holdings, func(held *holding) bool { return held.resource == r })
	}
	if i, found := h.index[r]; found {
		return i
	}
	return -1
}

// find returns nil if it has neither acquired nor lost any of a resource.
func (h *holder) find(r *resource) *holding {
	i := h.position(r)
	if i < 0 {
		return nil
	}
	return h.holdings[i]
}

// holdingOf is find, but adds an empty one where there is none.
func (h *holder) holdingOf(r *resource) *holding {
	held := h.find(r)
	if held != nil {
		return held
	}

	i := len(h.holdings)
	h.holdings = slices.Grow(h.holdings, 1)[:i+1]
	if h.holdings[i] == nil {
		h.holdings[i] = &holding{holder: h}
	}
	held = h.holdings[i]
	held.resource = r
	held.lost = 0

	if h.index != nil {
		h.index[r] = i
	}
	h.indexIfMany()
	return held
}

// forget is for a holding that is empty.
func (h *holder) forget(i int) {
	r, last := h.holdings[i].resource, len(h.holdings)-1
	h.holdings[i], h.holdings[last] = h.holdings[last], h.holdings[i]
	if h.index != nil {
		h.index[h.holdings[i].resource] = i
		delete(h.index, r)
	}
	h.holdings = h.holdings[:last]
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
