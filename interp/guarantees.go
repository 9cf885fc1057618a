package interp

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/gsl-sim/gsl/internal/value"
	"github.com/gsl-sim/gsl/netmodels"
	"github.com/gsl-sim/gsl/stdlib/sim"
)

// maxGuaranteeClasses bounds the classes that are counted apart, since rates may be drawn at random.
const maxGuaranteeClasses = 1000

// Guarantees sums up the transfers that asked for one.
type Guarantees struct {
	GuaranteeCounts
	Classes []GuaranteeClass `json:"classes"`
	// Links holds those that caused a rejection or a miss.
	Links map[string]GuaranteeFaults `json:"links"`
}

// GuaranteeCounts says what became of some requests. ResUti and ResUtiOp are the measures of Munir et al.
type GuaranteeCounts struct {
	Requests int64   `json:"requests"`
	Rejected int64   `json:"rejected"`
	Blocking Number  `json:"blocking"`
	Missed   int64   `json:"missed"`
	ResUti   float64 `json:"res_uti"`
	ResUtiOp float64 `json:"res_uti_op"`
}

// A GuaranteeClass is the requests with one class, or those with none that asked for one rate.
type GuaranteeClass struct {
	Class string  `json:"class"`
	Rate  float64 `json:"rate"` // 0 for a class with a name, and for deadlines
	GuaranteeCounts
}

// GuaranteeFaults counts what one link is to blame for.
type GuaranteeFaults struct {
	Rejected int64 `json:"rejected"`
	Missed   int64 `json:"missed"`
}

type classKey struct {
	name string
	rate float64
}

// admissions is a run's account of its guarantees.
type admissions struct {
	admit   func(*netmodels.Transfer, *netmodels.Booking) bool
	overall GuaranteeCounts
	byClass map[classKey]GuaranteeCounts
	byLink  map[*netmodels.Link]GuaranteeFaults
}

func (r *Run) installAdmission(slot *policySlot) {
	r.admissions.admit = r.grid.AdmissionPolicy(policyFor(r, slot, func(decide sim.Admission, run guard) sim.Admission {
		return func(booking *sim.Booking) (admitted bool) {
			run(func() { admitted = decide(booking) })
			return admitted
		}
	}, map[string]sim.Admission{"if_fits": sim.IfFits}))
}

func (a *admissions) add(t *netmodels.Transfer, change GuaranteeCounts) {
	if a.byClass == nil {
		a.byClass, a.byLink = map[classKey]GuaranteeCounts{}, map[*netmodels.Link]GuaranteeFaults{}
	}
	key := classKey{name: t.Service().Class}
	if key.name == "" {
		key.rate = t.Service().Rate
	}
	if _, known := a.byClass[key]; !known && len(a.byClass) >= maxGuaranteeClasses {
		key = classKey{}
	}
	a.overall, a.byClass[key] = a.overall.plus(change), a.byClass[key].plus(change)
	if link := t.Booking().Link; link != nil && change.Rejected+change.Missed > 0 {
		a.byLink[link] = GuaranteeFaults{a.byLink[link].Rejected + change.Rejected, a.byLink[link].Missed + change.Missed}
	}
}

func (c GuaranteeCounts) plus(d GuaranteeCounts) GuaranteeCounts {
	requests, rejected := c.Requests+d.Requests, c.Rejected+d.Rejected
	return GuaranteeCounts{requests, rejected, Number(float64(rejected) / float64(requests)), c.Missed + d.Missed, c.ResUti + d.ResUti, c.ResUtiOp + d.ResUtiOp}
}

// countRequest notes a transfer that has just been decided about.
func (r *Run) countRequest(t *transfer) {
	switch b := t.Booking(); {
	case b == nil || t.start < r.warmup:
	case t.Failure.Rejects():
		r.admissions.add(&t.Transfer, GuaranteeCounts{Requests: 1, Rejected: 1})
	default:
		r.admissions.add(&t.Transfer, GuaranteeCounts{Requests: 1, ResUti: shareOf(b.Rate, b.Capacity)})
	}
}

// countEnd notes in an account how an admitted transfer has ended, or how it stands.
func (r *Run) countEnd(a *admissions, t *transfer, completed bool) {
	b, now := t.Booking(), r.clock.Now()
	if b == nil || t.start < r.warmup || t.Failure.Rejects() {
		return
	}
	var change GuaranteeCounts
	if !b.Forfeited && (b.Late(now) || t.Failure == netmodels.LinkDown || t.Failure == netmodels.PacketLost) {
		change.Missed = 1
	}
	if completed && now > b.Start {
		change.ResUtiOp = shareOf(t.Size/(now-b.Start), b.Capacity)
	}
	a.add(&t.Transfer, change)
}

func shareOf(rate, capacity float64) float64 {
	if capacity == 0 {
		return 0
	}
	return rate / capacity
}

// guarantees returns the account so far, in which a transfer that is overdue has missed.
func (r *Run) guarantees() Guarantees {
	a := admissions{overall: r.admissions.overall, byClass: maps.Clone(r.admissions.byClass), byLink: maps.Clone(r.admissions.byLink)}
	for _, live := range r.network.Live() {
		r.countEnd(&a, accounted(live), false)
	}
	g := Guarantees{GuaranteeCounts: a.overall.plus(GuaranteeCounts{}), Classes: []GuaranteeClass{}, Links: map[string]GuaranteeFaults{}}
	for key, counts := range a.byClass {
		g.Classes = append(g.Classes, GuaranteeClass{key.name, key.rate, counts})
	}
	slices.SortFunc(g.Classes, func(a, b GuaranteeClass) int {
		return cmp.Or(cmp.Compare(a.Class, b.Class), cmp.Compare(a.Rate, b.Rate))
	})
	for link, faults := range a.byLink {
		g.Links[link.Name()] = faults
	}
	return g
}

func (r *Run) guaranteeNatives() natives {
	table := natives{
		"network": query(func([]value.Value) value.Value { return value.Value{} }),
		"guarantees": query(func(args []value.Value) value.Value {
			g := r.guarantees()
			c := g.GuaranteeCounts
			if r.machine.Spend(len(r.network.Live()) + 20*len(g.Classes)); args[0].Given() || args[1].Given() {
				c = GuaranteeCounts{}.plus(GuaranteeCounts{})
			}
			for _, class := range g.Classes {
				if args[0].Given() && class.Class == args[0].Ref.Text || !args[0].Given() && math.Abs(class.Rate/args[1].Num-1) < 1e-12 {
					c = c.plus(class.GuaranteeCounts)
				}
			}
			return value.Value{Ref: &value.Object{Items: []value.Value{
				value.Number(c.Requests), value.Number(c.Rejected), goNumber(float64(c.Blocking)), value.Number(c.Missed), value.Number(c.ResUti), value.Number(c.ResUtiOp),
			}}}
		}),
	}
	addItemFields(table, "guarantees", "requests", "rejected", "blocking", "missed", "res_uti", "res_uti_op")
	return table
}

// addItemFields adds the natives of a kind of object whose items are its fields.
func addItemFields(table natives, kind string, names ...string) {
	for i, name := range names {
		table[kind+"."+name] = query(func(args []value.Value) value.Value { return args[0].Ref.Items[i] })
	}
}
