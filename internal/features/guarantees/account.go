package guarantees

import (
	"cmp"
	"slices"

	"github.com/gsl-sim/gsl/internal/features/transfers"
	"github.com/gsl-sim/gsl/netmodels"
)

// maxClasses bounds those that are counted apart, since rates may be drawn at random.
const maxClasses = 1000

// Counts say what became of some requests. ResUti and ResUtiOp are the measures of Munir et al.
type Counts struct {
	Requests, Rejected, Missed, Lost int64
	ResUti, ResUtiOp                 float64
}

// Blocking returns the share that was rejected.
func (c Counts) Blocking() float64 { return float64(c.Rejected) / float64(c.Requests) }

func (c Counts) plus(d Counts) Counts {
	return Counts{c.Requests + d.Requests, c.Rejected + d.Rejected, c.Missed + d.Missed, c.Lost + d.Lost, c.ResUti + d.ResUti, c.ResUtiOp + d.ResUtiOp}
}

// A Class is the requests with one name, or those with none that asked for one rate.
type Class struct {
	Name string
	Rate float64
}

// A Summary is an account in order.
type Summary struct {
	Counts
	Classes []ClassCounts
	// Links has what each is to blame for, if anything.
	Links map[*netmodels.Link]Counts
}

// ClassCounts are those of one class.
type ClassCounts struct {
	Class
	Counts
}

func (s Summary) of(chosen func(Class) bool) (sum Counts) {
	for _, class := range s.Classes {
		if chosen(class.Class) {
			sum = sum.plus(class.Counts)
		}
	}
	return sum
}

type account struct {
	overall Counts
	byClass map[Class]Counts
	byLink  map[*netmodels.Link]Counts
}

func (a *account) add(t *transfers.Transfer, change Counts) {
	if a.byClass == nil {
		a.byClass = map[Class]Counts{}
		a.byLink = map[*netmodels.Link]Counts{}
	}
	a.overall = a.overall.plus(change)

	class := a.classOf(t.Service())
	a.byClass[class] = a.byClass[class].plus(change)

	link := t.Booking().Link
	if link != nil && change.Rejected+change.Missed > 0 {
		a.byLink[link] = a.byLink[link].plus(change)
	}
}

func (a *account) classOf(service netmodels.Service) Class {
	class := Class{Name: service.Class}
	if class.Name == "" {
		class.Rate = service.Rate
	}
	if _, known := a.byClass[class]; !known && len(a.byClass) >= maxClasses {
		return Class{}
	}
	return class
}

func (a *account) summary() Summary {
	s := Summary{Counts: a.overall, Links: a.byLink}
	for class, counts := range a.byClass {
		s.Classes = append(s.Classes, ClassCounts{class, counts})
	}
	slices.SortFunc(s.Classes, func(a, b ClassCounts) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Rate, b.Rate)) })
	return s
}
