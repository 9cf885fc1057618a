package report

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	mostLines        = 8
	xMargin, yMargin = 0.03, 0.05
)

// A chart is some lines over two axes, with their key above.
type chart struct {
	x, y   axis
	lines  []line
	bars   []bar
	shapes []shape
}

type line struct {
	name   string
	points []point
	fine   []stairs // what a zoom shows in place of the points
	style  style
	colour color.Color // by its place, if nil
}

type style uint8

const (
	joined style = 1 << iota
	dotted       // with a mark at each point
	dashed
	rule   // right across the chart, at the height of its one point
	block  // only a key, for bars
	peaks  // a long step has the highest of its short ones, not their mean
	rising // stairs that only rise, as those of a distribution
)

// styleNames are those by which the page's script knows the styles.
func styleNames() []string {
	return []string{"joined", "dotted", "dashed", "rule", "block", "peaks", "rising"}
}

// A point whose y is NaN breaks its line.
type point struct{ x, y, half float64 }

// A bar lies along the x axis.
type bar struct {
	from, to, y float64
	colour      color.Color
	facts       string
}

func (b bar) box() box { return box{from: b.from, to: b.to, low: b.y - 0.36, high: b.y + 0.36} }

// palette is Okabe and Ito's, which people with any colour vision can tell apart.
func palette(i int) color.Color {
	return rgb([]uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000, 0x888888}[i%mostLines])
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

// figure returns nil if there is nothing to draw.
func (c *chart) figure(title, caption string) *figure {
	for i := range c.lines {
		l := &c.lines[i]
		if l.colour == nil {
			l.colour = palette(i)
		}
		for _, p := range l.points {
			if l.style&rule == 0 {
				c.x.include(p.x)
			}
			c.y.include(p.y, p.y-p.half, p.y+p.half)
		}
	}
	for _, b := range c.bars {
		c.x.include(b.from, b.to)
		c.y.include(b.y)
	}
	for _, s := range c.shapes {
		for _, b := range s.boxes {
			c.x.include(b.from, b.to)
			c.y.include(b.low, b.high)
		}
	}
	if !c.x.seen || !c.y.seen {
		return nil
	}
	return &figure{Title: title, Caption: caption, draw: c.draw, chart: c}
}

func (c *chart) draw(s *sheet) {
	const tickLength = 4
	x, y := c.x.ruler(xMargin), c.y.ruler(yMargin)
	widest := vg.Length(0)
	for _, t := range y.ticks {
		widest = max(widest, s.style(0, 0).Width(t.text))
	}
	area := draw.Crop(s.Canvas, 28+widest, -12, 34, -6-c.drawKey(s))
	// Tenths of a point are enough, and keep the page small.
	at := func(u, v float64) vg.Point {
		return vg.Point{X: vg.Length(math.Round(10*area.X(x.share(u)).Points()) / 10), Y: vg.Length(math.Round(10*area.Y(y.share(v)).Points()) / 10)}
	}
	grid, frame := draw.LineStyle{Color: rgb(0xdde1e6), Width: 0.5}, draw.LineStyle{Color: color.Black, Width: 0.5}
	for _, t := range x.ticks {
		foot := at(t.at, y.low)
		if c.x.names == nil {
			s.StrokeLines(grid, []vg.Point{foot, at(t.at, y.high)})
		}
		s.StrokeLine2(frame, foot.X, foot.Y, foot.X, foot.Y-tickLength)
		s.FillText(s.style(draw.XCenter, draw.YTop), foot.Sub(vg.Point{Y: tickLength + 1}), t.text)
	}
	for _, t := range y.ticks {
		foot := at(x.low, t.at)
		if c.y.names == nil {
			s.StrokeLines(grid, []vg.Point{foot, at(x.high, t.at)})
		}
		s.StrokeLine2(frame, foot.X, foot.Y, foot.X-tickLength, foot.Y)
		s.FillText(s.style(draw.XRight, draw.YCenter), foot.Sub(vg.Point{X: tickLength + 3}), t.text)
	}
	s.StrokeLines(frame, []vg.Point{at(x.low, y.high), at(x.low, y.low), at(x.high, y.low)})
	title := s.style(draw.XCenter, draw.YCenter)
	title.Font.Size = 10
	s.FillText(title, vg.Point{X: area.Center().X, Y: s.Min.Y + 8}, x.title)
	title.Rotation = math.Pi / 2
	s.FillText(title, vg.Point{X: s.Min.X + 8, Y: area.Center().Y}, y.title)
	s.drawShapes(c.shapes, func(u, v float64) vg.Point { return vg.Point{X: area.X(x.share(u)), Y: area.Y(y.share(v))} })
	c.drawData(s.Canvas, at)
}

// drawKey fills rows from the top, and returns their height.
func (c *chart) drawKey(canvas *sheet) (height vg.Length) {
	const indent, row, sample = 40, 13, 16
	style, x := canvas.style(draw.XLeft, draw.YCenter), canvas.Max.X
	for _, l := range c.lines {
		name := label(l.name, 70)
		if name == "" {
			continue
		}
		if x+sample+style.Width(name)+8 > canvas.Max.X {
			x, height = canvas.Min.X+indent, height+row
		}
		y, stroke := canvas.Max.Y-height+row/2-2, l.stroke()
		if l.style&block != 0 {
			stroke.Width = 7
		}
		if l.style == dotted {
			mark(canvas.Canvas, l.colour, vg.Point{X: x + sample - 3, Y: y})
		} else {
			canvas.StrokeLine2(stroke, x, y, x+sample, y)
		}
		canvas.FillText(style, vg.Point{X: x + sample + 4, Y: y}, name)
		x += sample + style.Width(name) + 16
	}
	return height
}

func (l line) stroke() draw.LineStyle {
	stroke := draw.LineStyle{Color: l.colour, Width: 1.2}
	if l.style&dashed != 0 {
		stroke.Dashes = []vg.Length{4, 3}
	}
	return stroke
}

// drawData is given where values lie. Those beyond an axis lie at its end.
func (c *chart) drawData(canvas draw.Canvas, at func(x, y float64) vg.Point) {
	for _, b := range c.bars {
		from, to := at(b.from, b.box().low), at(b.to, b.box().high)
		to.X = max(to.X, from.X+0.5)
		canvas.FillPolygon(b.colour, []vg.Point{from, {X: to.X, Y: from.Y}, to, {X: from.X, Y: to.Y}})
	}
	for _, l := range c.lines {
		if l.style&rule != 0 && c.y.shows(l.points[0].y) {
			canvas.StrokeLines(l.stroke(), []vg.Point{at(math.Inf(-1), l.points[0].y), at(math.Inf(1), l.points[0].y)})
			continue
		}
		paths := [][]vg.Point{nil}
		var specks []vg.Point
		for _, q := range l.points {
			if !c.x.shows(q.x) || !c.y.shows(q.y) {
				paths = append(paths, nil)
				continue
			}
			paths[len(paths)-1] = extend(paths[len(paths)-1], at(q.x, q.y))
			if q.half > 0 && c.y.shows(q.y+q.half) {
				low, high, ear := at(q.x, q.y-q.half), at(q.x, q.y+q.half), vg.Point{X: 2.5}
				canvas.StrokeLines(draw.LineStyle{Color: l.colour, Width: 0.8}, []vg.Point{low.Sub(ear), low.Add(ear), low, high, high.Sub(ear), high.Add(ear)})
			}
			if l.style&dotted != 0 && len(l.points) > mostMarks {
				specks = append(specks, at(q.x, q.y))
			} else if l.style&dotted != 0 {
				mark(canvas, l.colour, at(q.x, q.y))
			}
		}
		if l.style&joined != 0 {
			canvas.StrokeLines(l.stroke(), paths...)
			speckle(canvas, l.colour, lonePoints(paths))
		}
		speckle(canvas, l.colour, specks)
	}
}

// lonePoints are those that have no neighbour to be joined to.
func lonePoints(paths [][]vg.Point) (lone []vg.Point) {
	for _, path := range paths {
		if len(path) == 1 {
			lone = append(lone, path[0])
		}
	}
	return lone
}

// speckle draws small marks as one path, which keeps a thousand of them light.
func speckle(canvas draw.Canvas, colour color.Color, spots []vg.Point) {
	const size = 2
	if len(spots) == 0 {
		return
	}
	var path vg.Path
	for _, spot := range spots {
		path.Move(spot.Sub(vg.Point{X: size / 2}))
		path.Line(spot.Add(vg.Point{X: size / 2}))
	}
	canvas.SetLineStyle(draw.LineStyle{Color: colour, Width: size})
	canvas.Stroke(path)
}

func mark(canvas draw.Canvas, colour color.Color, at vg.Point) {
	canvas.DrawGlyphNoClip(draw.GlyphStyle{Color: colour, Radius: 2.2, Shape: draw.CircleGlyph{}}, at)
}

// extend adds a point to a path, of whose level stretches it keeps only the ends.
func extend(path []vg.Point, p vg.Point) []vg.Point {
	n := len(path)
	if n > 1 && path[n-1].Y == p.Y && path[n-2].Y == p.Y {
		path = path[:n-1]
	}
	return append(path, p)
}
