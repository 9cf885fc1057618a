package report

import (
	"slices"

	"github.com/gsl-sim/gsl/internal/observers/timeline"
)

// A placedAttempt has its boxes, whose heights count hosts from the top.
type placedAttempt struct {
	*timeline.Attempt
	boxes []box
}

// A lane is some neighbouring cores of a host, which a job has until a time. A run does not number cores, so only the picture has these.
type lane struct {
	host, low, high int
	until           float64
}

// A row is one host in the picture. A time-shared one may need more lanes than it has cores.
type row struct {
	taken  []lane // in order
	height int
}

// take gives a job the lowest lanes that are free.
func (r *row) take(host, cores int, a *timeline.Attempt) (given []lane) {
	r.taken = slices.DeleteFunc(r.taken, func(l lane) bool { return l.until <= a.Start })

	low := 0
	for i := 0; cores > 0; i++ {
		free := cores
		if i < len(r.taken) {
			free = min(cores, r.taken[i].low-low)
		}
		if free > 0 {
			own := lane{host: host, low: low, high: low + free, until: a.End}
			r.taken = slices.Insert(r.taken, i, own)
			given = append(given, own)
			cores -= free
		}
		low = r.taken[i].high
	}
	r.height = max(r.height, low)
	return given
}

// stack places a farm's first attempts, in at most so many boxes. None is missing that began before the time that it returns.
func stack(farm *timeline.Farm, most int) (placed []placedAttempt, until float64) {
	rows := map[int]*row{}
	lanes := make([][]lane, len(farm.Attempts))
	gaps := 0 // each costs a box
	for i, a := range farm.Attempts {
		for _, share := range a.Shares {
			if rows[share.Host] == nil {
				rows[share.Host] = &row{height: farm.HostCores(share.Host)}
			}
			lanes[i] = append(lanes[i], rows[share.Host].take(share.Host, share.Cores, a)...)
		}
		gaps += len(lanes[i]) - len(a.Shares)
		if gaps > most {
			break
		}
	}

	until = farm.Until
	for i, a := range farm.Attempts {
		boxes := boxesOf(a, lanes[i], rows)
		most -= len(boxes)
		if most < 0 {
			until = a.Start
			break
		}
		placed = append(placed, placedAttempt{a, boxes})
	}
	return slices.DeleteFunc(placed, func(p placedAttempt) bool { return p.Start >= until }), until
}

// boxesOf joins the lanes that touch, also from one host to the next.
func boxesOf(a *timeline.Attempt, lanes []lane, rows map[int]*row) (boxes []box) {
	for _, l := range lanes {
		height := float64(rows[l.host].height)
		low, high := float64(l.host)+float64(l.low)/height, float64(l.host)+float64(l.high)/height
		if len(boxes) > 0 && boxes[len(boxes)-1].high == low {
			boxes[len(boxes)-1].high = high
		} else {
			boxes = append(boxes, box{from: a.Start, to: a.End, low: low, high: high})
		}
	}
	return boxes
}
