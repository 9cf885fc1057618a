package report

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gsl-sim/gsl/interp"
)

func topology(o interp.Outline) *figure {
	if len(o.Edges) == 0 || len(o.Places) < 3 && o.Edges[0].Load < negligible {
		return nil
	}
	caption := "A line has the load of its busiest link, in the busier direction. Circles are hosts, dots are routers, and squares stand for many nodes."
	if o.Omitted > 0 {
		caption += fmt.Sprintf(" %d quieter places are left out.", o.Omitted)
	}
	at := layout(o)
	return &figure{
		Title: "The platform, by load", Caption: caption, Wide: true, height: vg.Length(min(640, 80*math.Sqrt(float64(len(at))))),
		draw:       func(s *sheet) { s.drawOutline(o, at) },
		drawNarrow: func(s *sheet) { s.drawOutline(o, upright(at)) },
	}
}

// upright turns the longest extent down the page, with the first place at the top.
func upright(at []complex128) (turned []complex128) {
	for _, p := range at {
		turned = append(turned, p*-1i)
	}
	return turned
}

// heat runs from grey through blue and orange to dark red.
func heat(load float64) draw.LineStyle {
	stops := []color.RGBA{rgb(0xc3c9d1), rgb(0x56a4dc), rgb(0xe6b000), rgb(0xe06000), rgb(0x9e0f1e)}
	load = min(max(load, 0), 1)
	whole, part := math.Modf(load * 3.999)
	a, b := stops[int(whole)], stops[int(whole)+1]
	mix := func(x, y uint8) uint8 { return uint8(float64(x) + part*(float64(y)-float64(x))) }
	return draw.LineStyle{Color: color.RGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 0xff}, Width: vg.Length(1.2 + 2.8*load)}
}

func (s *sheet) drawOutline(o interp.Outline, at []complex128) {
	const loadsShown, dots = 8, 20
	spots, degree := s.fit(at), make([]int, len(at))
	s.drawScale()
	for _, e := range slices.Backward(o.Edges) {
		s.StrokeLines(heat(e.Load), []vg.Point{spots[e.A], spots[e.B]})
		for i := vg.Length(0); i < dots; i++ {
			s.inked = append(s.inked, spots[e.A].Add(spots[e.B].Sub(spots[e.A]).Scale(i/dots)))
		}
		degree[e.A], degree[e.B] = degree[e.A]+1, degree[e.B]+1
	}
	order := make([]int, len(at))
	for i, place := range o.Places {
		glyph := draw.GlyphStyle{Color: rgb(0x1c2430), Radius: 4, Shape: draw.CircleGlyph{}}
		order[i] = i
		if place.Folded {
			glyph.Radius, glyph.Shape = 6, draw.BoxGlyph{}
		} else if place.Hosts == 0 {
			glyph.Radius, glyph.Color = 2.5, rgb(0x566170)
		}

		s.DrawGlyph(glyph, spots[i])
		s.taken = append(s.taken, around(spots[i], 2*glyph.Radius, 2*glyph.Radius))
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(degree[b], degree[a]) })
	for _, i := range order {
		name := label(o.Places[i].Name, 36)
		if o.Places[i].Folded && o.Places[i].Hosts > 1 {
			name += fmt.Sprintf(" (%d hosts)", o.Places[i].Hosts)
		}
		s.write(name, color.Black, spots[i], openings(o, spots, i))
	}
	for _, e := range o.Edges[:min(len(o.Edges), loadsShown)] {
		across := angle(spots[e.A], spots[e.B]) + math.Pi/2
		if e.Load >= 0.02 {
			s.write(fmt.Sprintf("%.0f%%", 100*e.Load), rgb(0x9e0f1e), spots[e.A].Add(spots[e.B]).Scale(0.5), []float64{across, across + math.Pi})
		}
	}
}

// fit stretches the positions over the canvas, by at most a few times more one way than the other.
func (s *sheet) fit(at []complex128) (spots []vg.Point) {
	const mostStretch = 2.5
	left, right, bottom, top := -0.1, 0.1, -0.1, 0.1
	for _, p := range at {
		left, right, bottom, top = min(left, real(p)), max(right, real(p)), min(bottom, imag(p)), max(top, imag(p))
	}
	side := min(110, s.Size().X/6)
	area := draw.Crop(s.Canvas, side, -side, 50, -24)
	across, up := min(260, area.Size().X.Points()/(right-left)), area.Size().Y.Points()/(top-bottom)
	across, up = min(across, mostStretch*up), min(up, across*max(1, float64(area.Size().Y/area.Size().X)))
	for _, p := range at {
		spots = append(spots, area.Center().Add(vg.Point{X: vg.Length(across * (real(p) - (left+right)/2)), Y: vg.Length(up * (imag(p) - (bottom+top)/2))}))
	}
	return spots
}

func (s *sheet) drawScale() {
	style, at := s.style(draw.XLeft, draw.YCenter), s.Min.Add(vg.Point{X: 4, Y: 9})
	s.FillText(style, at, "bandwidth in use:")
	pitch := min(56, (s.Size().X-100)/5)
	for i := range 5 {
		x := at.X + 80 + pitch*vg.Length(i)
		s.StrokeLine2(heat(float64(i)/4), x, at.Y, x+pitch-30, at.Y)
		s.FillText(style, vg.Point{X: x + pitch - 27, Y: at.Y}, fmt.Sprint(25*i, "%"))
	}
}

func angle(from, to vg.Point) float64 { return math.Atan2(float64(to.Y-from.Y), float64(to.X-from.X)) }

// openings returns directions from a place, those furthest from its lines first.
func openings(o interp.Outline, spots []vg.Point, place int) []float64 {
	directions := []float64{2, 6, 0, 4, 1, 3, 5, 7}
	for i := range directions {
		directions[i] *= math.Pi / 4
	}
	crowding := func(direction float64) float64 {
		nearest := -1.0
		for _, e := range o.Edges {
			if e.A == place || e.B == place {
				nearest = max(nearest, math.Cos(direction-angle(spots[place], spots[e.A+e.B-place])))
			}
		}
		return nearest
	}
	slices.SortStableFunc(directions, func(a, b float64) int { return cmp.Compare(crowding(a), crowding(b)) })
	return directions
}

func around(centre vg.Point, width, height vg.Length) vg.Rectangle {
	half := vg.Point{X: width / 2, Y: height / 2}
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

// write puts a text beside a spot, in the first direction that has room, if any has.
func (s *sheet) write(name string, colour color.Color, spot vg.Point, directions []float64) {
	const height, gap = 10, 7
	style := s.style(draw.XCenter, draw.YCenter)
	style.Color = colour
	for try, direction := range slices.Concat(directions, directions) {
		sin, cos := math.Sincos(direction)
		reach := max(math.Abs(sin), math.Abs(cos))
		centre := spot.Add(vg.Point{X: vg.Length(cos/reach) * (gap + style.Width(name)/2), Y: vg.Length(sin/reach) * (gap + height/2)})
		box := around(centre, style.Width(name), height)
		overlaps := func(r vg.Rectangle) bool {
			return r.Min.X < box.Max.X && box.Min.X < r.Max.X && r.Min.Y < box.Max.Y && box.Min.Y < r.Max.Y
		}
		crossed := try < len(directions) && slices.ContainsFunc(s.inked, func(p vg.Point) bool { return overlaps(vg.Rectangle{Min: p, Max: p}) })
		if !crossed && s.Contains(box.Min) && s.Contains(box.Max) && !slices.ContainsFunc(s.taken, overlaps) {
			s.FillText(style, centre, name)
			s.taken = append(s.taken, box)
			return
		}
	}
}
