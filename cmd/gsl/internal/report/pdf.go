package report

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pdfCanvas takes the place of plot's own, which puts a whole font into each file and knows only Latin-1.
// It keeps the transformation itself, and draws in the page's coordinates.
type pdfCanvas struct {
	document *fpdf.Fpdf
	height   vg.Length
	pen
	saved []pen
}

type pen struct {
	colour color.Color
	width  vg.Length
	dashes []float64
	// A point p, as a complex number, lies at origin + p * turn.
	origin, turn complex128
}

func newPDF(width, height vg.Length) *pdfCanvas {
	d := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	// The same results must give the same bytes.
	d.SetCatalogSort(true)
	d.SetCreationDate(time.Unix(0, 0).UTC())
	d.SetModificationDate(time.Unix(0, 0).UTC())
	d.AddUTF8FontFromBytes("sans", "", bytes.Clone(liberationsansregular.TTF))
	d.AddPage()
	d.SetLineJoinStyle("bevel")
	return &pdfCanvas{document: d, height: height, pen: pen{colour: color.Black, width: 1, turn: 1}}
}

func (c *pdfCanvas) SetLineWidth(width vg.Length) { c.width = width }
func (c *pdfCanvas) SetColor(colour color.Color)  { c.colour = colour }
func (c *pdfCanvas) Rotate(angle float64)         { c.turn *= complex(math.Cos(angle), math.Sin(angle)) }
func (c *pdfCanvas) Translate(p vg.Point)         { c.origin += complex(p.X.Points(), p.Y.Points()) * c.turn }
func (c *pdfCanvas) Push()                        { c.saved = append(c.saved, c.pen) }
func (c *pdfCanvas) Pop()                         { c.pen, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }
func (c *pdfCanvas) Scale(_, _ float64)           { c.document.SetErrorf("charts are not scaled") }
func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) {
	c.document.SetErrorf("charts hold no images")
}

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, _ vg.Length) {
	c.dashes = nil
	for _, length := range pattern {
		c.dashes = append(c.dashes, length.Points())
	}
}

func (c *pdfCanvas) place(p vg.Point) (x, y float64) {
	at := c.origin + complex(p.X.Points(), p.Y.Points())*c.turn
	return real(at), c.height.Points() - imag(at)
}

func (c *pdfCanvas) rgb() (r, g, b int) {
	if c.colour == nil {
		return 0, 0, 0
	}
	red, green, blue, _ := c.colour.RGBA()
	return int(red >> 8), int(green >> 8), int(blue >> 8)
}

func (c *pdfCanvas) Stroke(path vg.Path) {
	if c.width > 0 {
		c.document.SetDrawColor(c.rgb())
		c.document.SetLineWidth(c.width.Points())
		c.document.SetDashPattern(c.dashes, 0)
		c.trace(path, "D")
	}
}

func (c *pdfCanvas) Fill(path vg.Path) {
	c.document.SetFillColor(c.rgb())
	c.trace(path, "F")
}

func (c *pdfCanvas) trace(path vg.Path, style string) {
	const chords = 24
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.document.MoveTo(c.place(part.Pos))
		case vg.ArcComp:
			for i := range chords + 1 {
				sin, cos := math.Sincos(part.Start + part.Angle*float64(i)/chords)
				c.document.LineTo(c.place(part.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(part.Radius))))
			}
		case vg.CloseComp:
			c.document.ClosePath()
		default:
			c.document.LineTo(c.place(part.Pos))
		}
	}
	c.document.DrawPath(style)
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	x, y := c.place(at)
	c.document.SetFont("sans", "", face.Font.Size.Points())
	c.document.SetTextColor(c.rgb())
	c.document.SetFillColor(c.rgb())
	c.document.TransformBegin()
	c.document.TransformRotate(math.Atan2(imag(c.turn), real(c.turn))*180/math.Pi, x, y)
	c.document.Text(x, y, strings.Map(func(r rune) rune {
		if r > 0xffff { // beyond fpdf
			return '?'
		}
		return r
	}, text))
	c.document.TransformEnd()
}
