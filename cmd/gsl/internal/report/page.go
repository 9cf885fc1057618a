// Package report draws report.html: one page of charts that needs no other file and no network.
package report

import (
	"bytes"
	_ "embed" // for the page
	"fmt"
	"html/template"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gsl-sim/gsl/interp"
	"github.com/gsl-sim/gsl/lang/source"
	"github.com/gsl-sim/gsl/lang/units"
)

//go:embed page.html
var pageTemplate string

const (
	longestFact = 300
	mostFacts   = 200
)

// A Subject is what a page is about.
type Subject struct {
	Version, Script string
	Params          map[string]any
	Units           map[string]string // of the params that are numbers
	Failure         error
	Warnings        []interp.Warning

	percentages map[string]bool // the params whose defaults are written so
}

type page struct {
	Title, Lead, Alarm string
	Warnings           []interp.Warning
	Facts              []fact
	Sections           []section
	Widgets            []*widget
	Answers            []answer
	Bottleneck         *bottleneck
	Summary            string  // as the command prints it
	end, warmup        float64 // of a run
}

type fact struct{ Name, Value string }

type section struct {
	Title, Note string
	Figures     []*figure
	Table       [][]string
	Text        string
	Widget      *widget
	foldAfter   int // so many figures, if it is set
}

// Open returns the figures that are not folded away.
func (s section) Open() []*figure {
	if s.foldAfter == 0 || len(s.Figures) <= s.foldAfter+1 {
		return s.Figures
	}
	return s.Figures[:s.foldAfter]
}

// Folded returns the others.
func (s section) Folded() []*figure { return s.Figures[len(s.Open()):] }

func (s Subject) page(kind string, facts ...fact) *page {
	folder, name := filepath.Split(s.Script)
	p := &page{Title: kind + " " + name, Facts: append([]fact{{"Version", "gsl " + s.Version}}, facts...)}
	if folder != "" {
		p.Facts = append(p.Facts, fact{"Script", shorten(s.Script, longestFact)})
	}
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
		} else if err == nil && s.percentages[name] {
			text = withUnit(100*x, "", 10) + "%"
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
	s.Figures = withoutNil(s.Figures)
	if len(s.Figures) > 0 || len(s.Table) > 1 || s.Text != "" || s.Widget != nil {
		p.Sections = append(p.Sections, s)
	}
}

func withoutNil(figures []*figure) []*figure {
	return slices.DeleteFunc(figures, func(f *figure) bool { return f == nil })
}

// FirstCharts is the section before which the buttons of the zoom stand.
func (p *page) FirstCharts() int {
	return slices.IndexFunc(p.Sections, func(s section) bool { return len(s.Figures) > 0 })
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

func (p *page) ownWidget() *widget {
	var charts []*liveChart // one for each figure, in their order
	for _, s := range p.Sections {
		for _, f := range s.Figures {
			charts = append(charts, f.live)
		}
	}
	return &widget{
		Name: "page", styles: []string{"theme.css", "page.css", "chart.css"},
		scripts: []string{"save.js", "scales.js", "stairs.js", "draw.js", "readout.js", "zoom.js", "pointer.js", "charts.js"},
		data:    map[string]any{"end": number(p.end), "warmup": number(p.warmup), "charts": charts},
	}
}

// loadWidgets puts the page's own first, so that a section's style can build on it.
func (p *page) loadWidgets() error {
	p.Widgets = []*widget{p.ownWidget()}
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
