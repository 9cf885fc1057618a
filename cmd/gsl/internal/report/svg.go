package report

import (
	"fmt"
	"html/template"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// An svgCanvas holds each text to the width that it was laid out with, whatever font the reader has.
type svgCanvas struct {
	*vgsvg.Canvas
	widths []vg.Length
	// overlay is markup that lies over the rest, with y running down.
	overlay strings.Builder
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	text = strings.Join(strings.Fields(text), " ") // as a browser shows it
	c.Canvas.FillString(face, at, text)
	c.widths = append(c.widths, face.Width(text))
}

// markup is safe in a page, since vgsvg escapes all text, and so does addShape.
func (c *svgCanvas) markup(title string) template.HTML {
	var written, made strings.Builder
	_, _ = c.WriteTo(&written) // a Builder never fails
	_, picture, _ := strings.Cut(written.String(), "<svg")
	fmt.Fprintf(&made, `<svg role="img" aria-label="%s" font-family="Liberation Sans,Arial,Helvetica,sans-serif"`, template.HTMLEscapeString(title))
	for i, part := range strings.Split(picture, "<text") {
		if i > 0 {
			fmt.Fprintf(&made, `<text textLength="%.1f" lengthAdjust="spacingAndGlyphs"`, c.widths[i-1].Points())
			part = strings.Replace(part, "font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;", "", 1)
		}
		made.WriteString(part)
	}
	drawn, _, _ := strings.Cut(made.String(), "</svg>")
	return template.HTML(drawn + c.overlay.String() + "</svg>")
}
