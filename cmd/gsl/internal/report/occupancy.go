package report

import (
	"fmt"
	"image/color"
	"sort"

	"github.com/gsl-sim/gsl/cmd/gsl/internal/summary"
	"github.com/gsl-sim/gsl/internal/observers/timeline"
)

// shades run from nearly idle to full.
func shades() []color.Color {
	return []color.Color{rgb(0xdeebf7), rgb(0xb0d2e8), rgb(0x6baed6), rgb(0x2b7bba), rgb(0x08306b)}
}

// occupancy is for a farm whose attempts are too many to draw.
func occupancy(farm *timeline.Farm, end float64) *figure {
	c := &chart{x: timeAxis(), y: hostAxis(farm, farm.Hosts)}
	c.x.include(end)
	bounds := []float64{0.25, 0.5, 0.75, 0.9, 1}
	for i, colour := range shades() {
		c.lines = append(c.lines, line{name: fmt.Sprintf("up to %.0f%%", 100*bounds[i]), colour: colour, style: block})
		c.shapes = append(c.shapes, shape{colour: colour})
	}

	bands, step := farm.Occupancy.Shares(end)
	inBand := farm.Occupancy.HostsInBand
	shade := func(share float64) int {
		if share == 0 {
			return -1
		}
		return sort.SearchFloat64s(bounds, min(share, 1)-1e-9)
	}
	for i, shares := range bands {
		b := box{low: float64(i * inBand), high: float64(min((i+1)*inBand, farm.Hosts))}
		for j, share := range shares {
			own := shade(share)
			if j+1 < len(shares) && shade(shares[j+1]) == own {
				continue
			}
			b.to = min(end, float64(j+1)*step)
			if own >= 0 {
				c.shapes[own].boxes = append(c.shapes[own].boxes, onAxis(b, farm.Hosts))
			}
			b.from = b.to
		}
	}

	caption := fmt.Sprintf("Its %d attempts are too many to draw. This is the share of cores in use, averaged over steps of %s", farm.Begun, summary.Roughly(step))
	if inBand > 1 {
		caption += fmt.Sprintf(" and bands of %d hosts", inBand)
	}
	return hostFigure(c, "How full the hosts of "+farm.Name+" were", caption+". Blank is idle.")
}
