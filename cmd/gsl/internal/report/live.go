package report

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"
)

// A liveChart is a chart as the page's script draws it: at the size of the screen, in its colours, and zoomed.
type liveChart struct {
	X      liveAxis    `json:"x"`
	Y      liveAxis    `json:"y"`
	Height float64     `json:"height"`
	Lines  []liveLine  `json:"lines,omitempty"`
	Shapes []liveShape `json:"shapes,omitempty"`
}

// A liveAxis has times in seconds, and all else in the unit that it shows.
type liveAxis struct {
	Name   string   `json:"name"`
	Unit   string   `json:"unit"`
	Low    number   `json:"low"`
	High   number   `json:"high"`
	Log    bool     `json:"log,omitempty"`
	Shared bool     `json:"shared,omitempty"`
	Names  []string `json:"names,omitempty"`
	size   float64
}

type liveLine struct {
	Name   string       `json:"name"`
	Colour string       `json:"colour"`
	Style  []string     `json:"style"`
	Points [][3]number  `json:"points,omitempty"` // x, y and half of the interval
	Stairs []liveStairs `json:"stairs,omitempty"`
}

type liveStairs struct {
	From   number  `json:"from"`
	Width  number  `json:"width"`
	Values repeats `json:"values"`
	Counts repeats `json:"counts,omitempty"`
}

type liveShape struct {
	Colour string      `json:"colour"`
	Boxes  [][4]number `json:"boxes"` // from, to, low and high
	Facts  string      `json:"facts,omitempty"`
	// Titled says that its facts are the next title in the picture, which saves storing them twice.
	Titled bool `json:"titled,omitempty"`
}

// A number is null in JSON if it cannot be drawn.
type number float64

func (n number) MarshalJSON() ([]byte, error) { return appendNumber(nil, float64(n), 8), nil }

func appendNumber(text []byte, x float64, digits int) []byte {
	if !(math.Abs(x) < largestShown) {
		return append(text, "null"...)
	}
	return strconv.AppendFloat(text, x, 'g', digits, 64)
}

// repeats are short in JSON: they have few digits, and [n, x] stands for x, n times over.
type repeats []float64

func (r repeats) MarshalJSON() ([]byte, error) {
	const digits = 4
	texts := make([]string, len(r))
	for i, x := range r {
		texts[i] = string(appendNumber(nil, x, digits))
	}

	list := []byte("[")
	for len(texts) > 0 {
		n := 1
		for n < len(texts) && texts[n] == texts[0] {
			n++
		}
		if n > 1 {
			list = fmt.Appendf(list, "[%d,%s]", n, texts[0])
		} else {
			list = append(list, texts[0]...)
		}
		texts = texts[n:]
		if len(texts) > 0 {
			list = append(list, ',')
		}
	}
	return append(list, ']'), nil
}

func (a *axis) live(margin float64) liveAxis {
	symbol, size := a.scale()
	if a.unit == "s" {
		symbol, size = "s", 1
	}
	if a.shared {
		margin = 0
	}
	r := a.ruler(margin)
	return liveAxis{Name: label(a.name, 40), Unit: symbol, Low: number(r.low / size), High: number(r.high / size), Log: a.log, Shared: a.shared, Names: a.names, size: size}
}

func (a liveAxis) of(x float64) number { return number(x / a.size) }

func (c *chart) live(height float64) *liveChart {
	live := &liveChart{X: c.x.live(xMargin), Y: c.y.live(yMargin), Height: height}
	for _, l := range c.lines {
		live.addLine(l)
	}
	for _, b := range c.bars {
		live.addShape(liveShape{Colour: themed(b.colour), Facts: b.facts}, b.box())
	}
	for _, s := range c.shapes {
		live.addShape(liveShape{Colour: themed(s.colour), Titled: s.facts != ""}, s.boxes...)
	}
	return live
}

func (c *liveChart) addLine(l line) {
	live := liveLine{Name: label(l.name, 70), Colour: themed(l.colour)}
	for i, name := range styleNames() {
		if l.style&(1<<i) != 0 {
			live.Style = append(live.Style, name)
		}
	}
	for _, s := range l.fine {
		values := make(repeats, len(s.values))
		for i, y := range s.values {
			values[i] = y / c.Y.size
		}
		live.Stairs = append(live.Stairs, liveStairs{number(s.from), number(s.width), values, s.counts})
	}
	if l.fine == nil {
		for _, p := range l.points {
			live.Points = append(live.Points, [3]number{c.X.of(p.x), c.Y.of(p.y), c.Y.of(p.half)})
		}
	}
	c.Lines = append(c.Lines, live)
}

func (c *liveChart) addShape(s liveShape, boxes ...box) {
	s.Boxes = make([][4]number, len(boxes))
	for i, b := range boxes {
		s.Boxes[i] = [4]number{c.X.of(b.from), c.X.of(b.to), c.Y.of(b.low), c.Y.of(b.high)}
	}
	c.Shapes = append(c.Shapes, s)
}

// themed names a colour by its variable in theme.css, if it has one.
func themed(colour color.Color) string {
	for i := range mostLines {
		if colour == palette(i) {
			return fmt.Sprintf("var(--palette-%d)", i)
		}
	}
	shade := slices.Index(shades(), colour)
	if shade >= 0 {
		return fmt.Sprintf("var(--shade-%d)", shade)
	}
	red, green, blue, _ := colour.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", red>>8, green>>8, blue>>8)
}
