// Package report draws report.html: one page of charts that needs no other file and no network.
package report

import (
	"bytes"
	"cmp"
	_ "embed" // for the page
	"encoding/base64"
	"fmt"
	"html/template"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

//go:embed page.html
var pageTemplate string

const (
	chartWidth, chartHeight vg.Length = 420, 230
	wideWidth               vg.Length = 868
	longestFact                       = 300
	mostFacts                         = 200
)

// A Subject is what a page is about.
type Subject struct {
	Version, Script string
	Params          map[string]any
	Units           map[string]string // of the params that are numbers
	Failure         error
	Warnings        []interp.Warning
}

type page struct {
	Title, Lead, Alarm string
	Warnings           []interp.Warning
	Facts              []fact
	Sections           []section
	Widgets            []*widget
}

type fact struct{ Name, Value string }

type section struct {
	Title, Note string
	Figures     []*figure
	Table       [][]string
	Text        string
	Widget      *widget
}

type figure struct {
	Title, Caption string
	Wide           bool
	height         vg.Length
	draw           func(*sheet)

	File string
	SVG  template.HTML
	PDF  template.URL
}

func (s Subject) page(kind string, facts ...fact) *page {
	p := &page{Title: kind + " " + s.Script, Facts: append([]fact{{"Version", "gsl " + s.Version}}, facts...)}
	for _, w := range s.Warnings {
		w.Message = label(w.Message, 2*longestFact)
		p.Warnings = append(p.Warnings, w)
	}
	if s.Failure != nil {
		p.Alarm = shorten(s.Failure.Error(), 10*longestFact)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Params)) {
		text := fmt.Sprint(s.Params[name])
		x, err := strconv.ParseFloat(text, 64)
		if err == nil && s.Units[name] != "" {
			text = withUnit(x, s.Units[name], 10)
		}
		p.Facts = append(p.Facts, fact{"param " + name, shorten(text, longestFact)})
	}
	p.Facts = p.Facts[:min(len(p.Facts), mostFacts)]
	return p
}

func withUnit(x float64, base string, digits int) string {
	unit, known := units.Lookup(base)
	switch {
	case base == "B/s":
		return units.Format(x, unit.Dim, digits) + " (" + units.FormatBits(x) + ")"
	case known:
		return units.Format(x, unit.Dim, digits)
	}
	return strings.TrimSpace(units.Format(x, units.Dim{}, digits) + " " + base)
}

func shorten(text string, most int) string {
	letters := []rune(text)
	if len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}

// label makes a user's text fit for a chart.
func label(text string, most int) string { return shorten(source.Printable(text), most) }

// add leaves out the figures that are nil, and a section with nothing in it.
func (p *page) add(s section) {
	s.Figures = slices.DeleteFunc(s.Figures, func(f *figure) bool { return f == nil })
	if len(s.Figures) > 0 || len(s.Table) > 1 || s.Text != "" || s.Widget != nil {
		p.Sections = append(p.Sections, s)
	}
}

func (p *page) render() ([]byte, error) {
	fonts, err := loadFonts()
	if err != nil {
		return nil, err
	}
	for _, s := range p.Sections {
		for _, f := range s.Figures {
			err := f.render(fonts)
			if err != nil {
				f.Caption = "This chart could not be drawn: " + err.Error()
			}
		}
	}
	err = p.loadWidgets()
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = template.Must(template.New("").Parse(pageTemplate)).Execute(&text, p)
	return text.Bytes(), err
}

// loadWidgets puts the page's own first, so that a section's style can build on it.
func (p *page) loadWidgets() error {
	p.Widgets = []*widget{{Name: "page", styles: []string{"theme.css", "page.css"}, scripts: []string{"save.js"}}}
	for _, s := range p.Sections {
		if s.Widget != nil {
			p.Widgets = append(p.Widgets, s.Widget)
		}
	}
	for _, w := range p.Widgets {
		err := w.load()
		if err != nil {
			return err
		}
	}
	return nil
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
	f.PDF = template.URL("data:application/pdf;base64," + base64.StdEncoding.EncodeToString(document.Bytes()))
	f.File = strings.Trim(regexp.MustCompile(`[^\pL\d]+`).ReplaceAllString(strings.ToLower(shorten(f.Title, 60)), "-"), "-")
	return nil
}
