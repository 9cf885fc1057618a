package timeline

import (
	"math"

	"github.com/gsl-sim/gsl/internal/backfill"
)

const (
	mostBands = 128
	mostSteps = 256
)

// An Occupancy has the cores that jobs held, on each band of neighbouring hosts in each step of time. Its steps double as the run goes on.
type Occupancy struct {
	// HostsInBand holds for all but the last band, which may have fewer.
	HostsInBand int

	step  float64 // 0 until time has passed
	bands []band
}

type band struct {
	capacity, held int
	since          float64
	areas          [mostSteps]float64
}

func newOccupancy(hosts int, coresOf func(host int) int) *Occupancy {
	o := &Occupancy{HostsInBand: (hosts + mostBands - 1) / mostBands}
	o.bands = make([]band, (hosts+o.HostsInBand-1)/o.HostsInBand)
	for host := range hosts {
		o.bands[host/o.HostsInBand].capacity += coresOf(host)
	}
	return o
}

func (o *Occupancy) change(now float64, shares []backfill.Share, sign int) {
	o.reach(now)
	for _, share := range shares {
		b := &o.bands[share.Host/o.HostsInBand]
		b.advance(now, o.step)
		b.held += sign * share.Cores
	}
}

// reach makes the steps long enough to cover a time. They are powers of two, so their edges are exact.
func (o *Occupancy) reach(now float64) {
	if o.step == 0 && now > 0 {
		_, exponent := math.Frexp(now)
		o.step = max(math.Ldexp(1.0/mostSteps, exponent), math.SmallestNonzeroFloat64)
	}
	for now > o.step*mostSteps {
		o.step *= 2
		for i := range o.bands {
			o.bands[i].halve()
		}
	}
}

func (b *band) halve() {
	const half = mostSteps / 2
	for i := range half {
		b.areas[i] = b.areas[2*i] + b.areas[2*i+1]
	}
	clear(b.areas[half:])
}

func (b *band) advance(now, step float64) {
	if b.held > 0 && now > b.since {
		for i := int(b.since / step); i < mostSteps && float64(i)*step < now; i++ {
			overlap := min(now, float64(i+1)*step) - max(b.since, float64(i)*step)
			b.areas[i] += overlap * float64(b.held)
		}
	}
	b.since = now
}

// Shares returns for each band the share of its cores in use in each step, up to the end of the run. That cuts the last step short.
func (o *Occupancy) Shares(end float64) (shares [][]float64, step float64) {
	o.reach(end)
	for i := range o.bands {
		b := &o.bands[i]
		b.advance(end, o.step)

		var row []float64
		for j := 0; j < mostSteps && float64(j)*o.step < end; j++ {
			length := min(o.step, end-float64(j)*o.step)
			row = append(row, b.areas[j]/length/float64(b.capacity))
		}
		shares = append(shares, row)
	}
	return shares, o.step
}
