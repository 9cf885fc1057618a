package report

import (
	"fmt"
	"html/template"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// A shape is some boxes of one colour. In a page, its facts show under the pointer.
type shape struct {
	boxes  []box
	colour color.Color
	facts  string
	apart  bool // its boxes keep a thin gap to their neighbours, where they are large enough
}

type box struct{ from, to, low, high float64 }

// drawShapes is given where values lie.
func (s *sheet) drawShapes(shapes []shape, at func(x, y float64) vg.Point) {
	for _, one := range shapes {
		rectangles := make([]vg.Rectangle, len(one.boxes))
		for i, b := range one.boxes {
			r := vg.Rectangle{Min: at(b.from, b.low), Max: at(b.to, b.high)}
			if one.apart {
				r.Max = vg.Point{X: shortened(r.Min.X, r.Max.X), Y: shortened(r.Min.Y, r.Max.Y)}
			}
			rectangles[i] = r
		}

		if s.svg != nil {
			s.svg.addShape(one, rectangles)
			continue
		}
		var path vg.Path
		for _, r := range rectangles {
			path = append(path, r.Path()...)
		}
		s.SetColor(one.colour)
		s.Fill(path)
	}
}

// shortened returns where a side ends that leaves a gap. One of no length gets a little, so that it can be seen.
func shortened(from, to vg.Length) vg.Length {
	const gap, least = 0.4, 0.1
	if to-from > 5*gap {
		return to - gap
	}
	return max(to, from+least)
}

// addShape writes one path, which is far shorter than what vgsvg would write, and can have a title.
func (c *svgCanvas) addShape(one shape, rectangles []vg.Rectangle) {
	_, height := c.Size()
	round := func(x vg.Length) float64 { return math.Round(100*x.Points()) / 100 }
	red, green, blue, _ := one.colour.RGBA()

	fmt.Fprintf(&c.overlay, `<path fill="#%02x%02x%02x" d="`, red>>8, green>>8, blue>>8)
	for _, r := range rectangles {
		left := round(r.Min.X)
		fmt.Fprintf(&c.overlay, "M%g %gH%gV%gH%gz", left, round(height-r.Min.Y), round(r.Max.X), round(height-r.Max.Y), left)
	}
	if one.facts == "" {
		c.overlay.WriteString("\"/>\n")
		return
	}
	fmt.Fprintf(&c.overlay, "\"><title>%s</title></path>\n", template.HTMLEscapeString(one.facts))
}
