package report

import (
	"bytes"
	"compress/gzip"
	_ "embed" // for the markup
	"encoding/json"
	"html/template"

	"github.com/gsl-sim/gsl/internal/kernel"
	"github.com/gsl-sim/gsl/internal/observers/outline"
	"github.com/gsl-sim/gsl/internal/observers/recording"
)

//go:embed web/viewer/viewer.html
var viewerMarkup string

// viewer is the section that shows a recording as a timeline, and plays it. It is empty if there is none.
func viewer(r *recording.Recording, run *kernel.Run) section {
	if r == nil || len(r.Rows) == 0 {
		return section{}
	}
	data := packRecording(r)
	data.viewerPlatform = packPlatform(outline.Of(run, r.Hosts...), r.Hosts)
	w := &widget{Name: "viewer", Markup: template.HTML(viewerMarkup), styles: []string{"viewer/viewer.css"}, data: gzipped{data}}

	// A class comes after the one that it extends, and main is last.
	for _, name := range []string{
		"trace", "words", "colours", "tracks", "traffic", "things", "view",
		"pens", "svg", "pdf", "bars", "arrows", "timeline", "overview", "spots", "flights", "stage", "legend", "facts",
		"screen", "player", "gestures", "keyboard", "controls", "files", "zoom", "main",
	} {
		w.scripts = append(w.scripts, "viewer/"+name+".js")
	}
	return section{Title: "Timeline", Note: label(r.Cut, 4*longestFact), Widget: w}
}

// gzipped is a value that JSON has as one text: its own JSON, compressed, in base 64.
type gzipped struct{ value any }

func (g gzipped) MarshalJSON() ([]byte, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	err := json.NewEncoder(compressor).Encode(g.value)
	if err != nil {
		return nil, err
	}
	err = compressor.Close()
	if err != nil {
		return nil, err
	}
	return json.Marshal(packed.Bytes())
}
