package report

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"html/template"
	"regexp"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	chartWidth, chartHeight vg.Length = 420, 230
	narrowWidth, wideWidth  vg.Length = 290, 868
)

// A figure is a picture with its title. Its SVG and its PDF are light, and need no script.
type figure struct {
	Title, Caption string
	Wide           bool
	height         vg.Length
	draw           func(*sheet)
	chart          *chart       // if it is one, the page's script draws it again to fit the screen
	drawNarrow     func(*sheet) // for a phone, if it is not
	live           *liveChart

	File           string
	SVG, NarrowSVG template.HTML
	PDF            template.URL
}

// render recovers, since a chart must not cost the results.
func (f *figure) render(fonts *font.Cache) (err error) {
	defer func() {
		fault := recover()
		if fault != nil {
			err = fmt.Errorf("%v", fault)
		}
	}()
	width, height := chartWidth, cmp.Or(f.height, chartHeight)
	if f.Wide {
		width = wideWidth
	}
	svg, pdf := &svgCanvas{Canvas: vgsvg.New(width, height)}, newPDF(width, height)
	f.draw(&sheet{Canvas: draw.New(svg), fonts: fonts, svg: svg})
	f.draw(&sheet{Canvas: draw.NewCanvas(pdf, width, height), fonts: fonts})

	var document bytes.Buffer
	err = pdf.document.Output(&document)
	if err != nil {
		return err
	}

	f.Title = label(f.Title, longestFact)
	f.SVG = svg.markup(f.Title)
	if f.chart != nil {
		f.live = f.chart.live(height.Points())
	}
	if f.drawNarrow != nil {
		narrow := &svgCanvas{Canvas: vgsvg.New(narrowWidth, 100+height)}
		f.drawNarrow(&sheet{Canvas: draw.New(narrow), fonts: fonts, svg: narrow})
		f.NarrowSVG = narrow.markup(f.Title)
	}
	f.PDF = template.URL("data:application/pdf;base64," + base64.StdEncoding.EncodeToString(document.Bytes()))
	f.File = strings.Trim(regexp.MustCompile(`[^\pL\d]+`).ReplaceAllString(strings.ToLower(shorten(f.Title, 60)), "-"), "-")
	return nil
}
